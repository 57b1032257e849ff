/* A list of blocks, newest first. Only the newest has room, and only it survives a reset. */
#include "arena.h"

#include <stdlib.h>

/* Holds the tree of any ordinary pattern, so that parse and reset in turn never call malloc. */
#define BLOCK_WORDS 8192U

typedef struct block {
    struct block *older;
    size_t used, capacity;
    uint64_t words[];
} block;

struct grammar_arena {
    block *newest;
};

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
        arena->newest->used = 0;
    }
}

void grammar_arena_free(grammar_arena *arena)
{
    if (arena != NULL) {
        free_blocks(arena->newest);
        free(arena);
    }
}

void *grammar_arena_take(grammar_arena *arena, size_t size)
{
    size_t words = (size + sizeof(uint64_t) - 1) / sizeof(uint64_t);
    block *current = arena->newest;
    if (current == NULL || current->capacity - current->used < words) {
        size_t capacity = words > BLOCK_WORDS ? words : BLOCK_WORDS;
        current = malloc(sizeof(block) + capacity * sizeof(uint64_t));
        if (current == NULL) {
            return NULL;
        }
        *current = (block){.older = arena->newest, .capacity = capacity};
        arena->newest = current;
    }
    current->used += words;
    return current->words + current->used - words;
}
