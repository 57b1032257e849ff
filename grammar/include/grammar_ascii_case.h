/* Respells a pattern so that only ASCII letters have another case, whatever the mode. */
#ifndef GRAMMAR_ASCII_CASE_H
#define GRAMMAR_ASCII_CASE_H

#include "grammar.h"

typedef void (*grammar_write_fn)(void *context, const void *bytes, size_t length);

/* Writes a pattern, with the same groups, for the same options less GRAMMAR_CASELESS and
 * GRAMMAR_PLAIN_TEXT. The given one must get a tree. Unicode properties then have no other case. A
 * back reference and a (?[...]) cannot be respelt, and keep all of theirs. False if memory runs
 * out.
 */
bool grammar_spell_ascii_case(grammar_arena *arena, const void *pattern, size_t length,
                              uint32_t options, grammar_write_fn write, void *context);

#endif
