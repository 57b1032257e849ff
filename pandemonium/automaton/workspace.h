/* Room to work on the steps of one graph at a time. It is sized beforehand, so work cannot fail. */
#ifndef PAN_AUTOMATON_WORKSPACE_H
#define PAN_AUTOMATON_WORKSPACE_H

#include "base/array.h"

typedef struct {
    uint32_t stamp; /* the value holds if this is the workspace's */
    uint32_t value;
} pan_note;

/* Zeroed, it is ready. Each array has room for one item a step, and one more. */
typedef struct {
    size_t capacity;
    uint32_t stamp;
    pan_note *notes;
    uint32_t *visits; /* stamps too */
    uint32_t *stack, *list;
    /* A set of steps, and which of its words are not 0. Both are empty between uses. */
    uint64_t *chosen, *chosen_words;
} pan_workspace;

/* False if memory runs out; it is then as before. */
bool pan_workspace_fit(pan_workspace *space, size_t steps);
size_t pan_workspace_bytes(const pan_workspace *space);
void pan_workspace_release(pan_workspace *space);

/* Voids all notes and visits. */
void pan_workspace_renew(pan_workspace *space);

/* Whether this is the first visit since the workspace was renewed. */
static inline bool pan_visit(pan_workspace *space, uint32_t step)
{
    bool first = space->visits[step] != space->stamp;
    space->visits[step] = space->stamp;
    return first;
}

static inline void pan_choose(pan_workspace *space, uint32_t step, bool chosen)
{
    space->chosen[step / 64] |= (uint64_t)chosen << (step % 64);
    space->chosen_words[step / (64 * 64)] |= (uint64_t)chosen << (step / 64 % 64);
}

/* Moves the chosen steps, all below `steps`, to `list` in ascending order; returns how many. */
size_t pan_list_chosen(pan_workspace *space, size_t steps);

#endif
