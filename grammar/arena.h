/* Allocation from an arena, which frees everything at once. */
#ifndef GRAMMAR_ARENA_H
#define GRAMMAR_ARENA_H

#include "grammar.h"

/* Uninitialised, and aligned for any node. NULL if memory runs out. */
void *grammar_arena_take(grammar_arena *arena, size_t size);

#endif
