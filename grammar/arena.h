/* Allocation from an arena, which frees everything at once. */
#ifndef GRAMMAR_ARENA_H
#define GRAMMAR_ARENA_H

#include "grammar.h"

struct grammar_arena {
    struct arena_block *newest;
    uint64_t *room; /* in the newest block */
    size_t room_words;
};

/* Makes a block with room for `words`. False if memory runs out. */
bool grammar_arena_extend(grammar_arena *arena, size_t words);

/* Uninitialised, and aligned for any node. NULL if memory runs out. */
static inline void *grammar_arena_take(grammar_arena *arena, size_t size)
{
    size_t words = (size + sizeof(uint64_t) - 1) / sizeof(uint64_t);
    if (words >= arena->room_words && !grammar_arena_extend(arena, words)) {
        return NULL;
    }
    arena->room += words;
    arena->room_words -= words;
    return arena->room - words;
}

#endif
