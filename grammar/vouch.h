/*
 * Vouching for a pattern spares the cost of asking PCRE2 whether it is valid. The lexer notes
 * spellings that PCRE2 might refuse; this bounds the size of PCRE2's code, which has a limit too.
 */
#ifndef GRAMMAR_VOUCH_H
#define GRAMMAR_VOUCH_H

#include "tokens.h"

/* PCRE2 keeps something of each open group in a workspace of fixed size. */
#define VOUCHED_NESTING 32U

/* No fewer bytes than PCRE2 needs for the items so far. It stays at its largest value once it is
 * too large, or an item is not of the everyday kind. */
typedef uint32_t code_bound;

/* Adds an atom of `length` bytes that begins with `first`; for a group, only its parentheses. */
code_bound grammar_bound_atom(code_bound code, token_type first, size_t length, uint32_t options);

/* Repeats the atom that took the bound from `before` to `code`. */
code_bound grammar_bound_repeat(code_bound before, code_bound code, token_type first,
                                const pattern_token *quantifier);

bool grammar_can_vouch(const grammar_tree *tree, code_bound code);

#endif
