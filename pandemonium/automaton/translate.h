/* Syntax trees to steps. Failure shows in the graph's `failed`. */
#ifndef PAN_AUTOMATON_TRANSLATE_H
#define PAN_AUTOMATON_TRANSLATE_H

#include "automaton/graph.h"

/* The first step of a regular pattern, whose paths are PCRE2's, in its order of preference. No
 * circle is without a TAKE. Group g is saved in slots 2g and 2g + 1, and \K in slot 0. */
uint32_t pan_translate_exactly(pan_graph *graph, const pan_charset_origin *pattern);

/* The first step of any pattern written backwards, to learn only whether a record has a match.
 * Records of `*sure_below` bytes or more may pass without one. `loosely` allows large counts to be
 * read as open ones, which need far fewer states in the company of other patterns. */
uint32_t pan_translate_reversed(pan_graph *graph, const pan_charset_origin *pattern, bool loosely,
                                size_t *sure_below);

#endif
