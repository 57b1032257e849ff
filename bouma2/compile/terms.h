/* What scanning needs to know of the words' bounds, and of those that are reported once. */
#ifndef BOUMA2_COMPILE_TERMS_H
#define BOUMA2_COMPILE_TERMS_H

#include "matcher.h"

/* Must this word and all its twins end near the start of the input? */
bool b2_is_early(const b2_words *words, const b2_word *first);

/* Notes that this word and its twins are found by `source`. Nothing if the words have no terms. */
void b2_assign_source(bouma2_matcher *matcher, const b2_word *first, size_t source);

#endif
