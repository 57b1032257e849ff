/* A list of blocks, newest first. Only the newest has room, and only it survives a reset. */
#include "arena.h"

#include <stdlib.h>

/* Holds the tree of any ordinary pattern, so that parse and reset in turn never call malloc. */
#define BLOCK_WORDS 8192U

typedef struct arena_block {
    struct arena_block *older;
    size_t capacity;
    uint64_t words[];
} block;

static void free_blocks(block *first)
{
    while (first != NULL) {
        block *older = first->older;
        free(first);
        first = older;
    }
}

grammar_arena *grammar_arena_new(void)
{
    return calloc(1, sizeof(grammar_arena));
}

void grammar_arena_reset(grammar_arena *arena)
{
    if (arena->newest != NULL) {
        free_blocks(arena->newest->older);
        arena->newest->older = NULL;
        arena->room = arena->newest->words;
        arena->room_words = arena->newest->capacity;
    }
}

void grammar_arena_free(grammar_arena *arena)
{
    if (arena != NULL) {
        free_blocks(arena->newest);
        free(arena);
    }
}

bool grammar_arena_extend(grammar_arena *arena, size_t words)
{
    size_t capacity = words > BLOCK_WORDS ? words : BLOCK_WORDS;
    block *added = malloc(sizeof(block) + capacity * sizeof(uint64_t));
    if (added == NULL) {
        return false;
    }
    *added = (block){.older = arena->newest, .capacity = capacity};
    *arena = (grammar_arena){.newest = added, .room = added->words, .room_words = capacity};
    return true;
}
