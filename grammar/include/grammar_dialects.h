/* Spellings that PCRE2 accepts, but that mean something else in another dialect. */
#ifndef GRAMMAR_DIALECTS_H
#define GRAMMAR_DIALECTS_H

#include "grammar.h"

/* The bytes [start, end) of a pattern; empty if there is no such spelling. */
typedef struct {
    uint32_t start, end;
} grammar_place;

/* The first of each kind. */
typedef struct {
    grammar_place text_braces;    /* a repeat only under GRAMMAR_LOOSE_BRACES, which is not given */
    grammar_place byte_escapes;   /* in UTF mode, escapes that the same bytes would not match */
    grammar_place basic_operator; /* \|, \<, \> or the \{ of a count */
    bool ignores_first_lf;        /* extended mode is on there, and takes it as space */
} grammar_dialect_signs;

/* False if memory runs out. */
bool grammar_find_dialect_signs(grammar_arena *arena, const void *pattern, size_t length,
                                uint32_t options, grammar_dialect_signs *signs);

#endif
