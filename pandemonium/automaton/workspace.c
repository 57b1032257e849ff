/* All arrays lie in one block, which starts with `chosen`. */
#include "automaton/workspace.h"

#include <stdlib.h>

static size_t words_for(size_t bits)
{
    return bits / 64 + 1;
}

static size_t bytes_for(size_t capacity)
{
    return (words_for(capacity) + words_for(words_for(capacity))) * sizeof(uint64_t) +
           capacity * (sizeof(pan_note) + 3 * sizeof(uint32_t));
}

bool pan_workspace_fit(pan_workspace *space, size_t steps)
{
    if (steps < space->capacity) {
        return true;
    }
    size_t capacity = pan_max(steps + 1, space->capacity + space->capacity / 2);
    uint64_t *block = calloc(1, bytes_for(capacity));
    if (block == NULL) {
        return false;
    }
    pan_workspace_release(space);
    *space = (pan_workspace){.capacity = capacity, .chosen = block};
    space->chosen_words = block + words_for(capacity);
    space->notes = (pan_note *)(space->chosen_words + words_for(words_for(capacity)));
    space->visits = (uint32_t *)(space->notes + capacity);
    space->stack = space->visits + capacity;
    space->list = space->stack + capacity;
    return true;
}

size_t pan_workspace_bytes(const pan_workspace *space)
{
    return bytes_for(space->capacity);
}

void pan_workspace_release(pan_workspace *space)
{
    free(space->chosen);
}

void pan_workspace_renew(pan_workspace *space)
{
    if (++space->stamp == 0) {
        memset(space->notes, 0, space->capacity * sizeof *space->notes);
        memset(space->visits, 0, space->capacity * sizeof *space->visits);
        space->stamp = 1;
    }
}

size_t pan_list_chosen(pan_workspace *space, size_t steps)
{
    uint32_t *out = space->list;
    for (size_t i = 0; i <= steps / (64 * 64); i++) {
        for (uint64_t words = space->chosen_words[i]; words != 0; words &= words - 1) {
            size_t word = i * 64 + (size_t)__builtin_ctzll(words);
            for (uint64_t bits = space->chosen[word]; bits != 0; bits &= bits - 1) {
                *out++ = (uint32_t)(word * 64) + (uint32_t)__builtin_ctzll(bits);
            }
            space->chosen[word] = 0;
        }
        space->chosen_words[i] = 0;
    }
    return (size_t)(out - space->list);
}
