/* The states that a machine has met, and its table of moves.
 *
 * A state is known by its row: the offset of its cells, one for each symbol, which hold the rows
 * that follow. Ordinary rows are odd, so one test finds all that needs a closer look: a state that
 * reports, one that is dead, and PAN_NO_ROW, the move not yet learnt, whose own cells lead to it.
 */
#ifndef PAN_AUTOMATON_STATES_H
#define PAN_AUTOMATON_STATES_H

#include "base/array.h"

#define PAN_NO_ROW 0U

/* What makes a state. */
typedef struct {
    const uint32_t *items; /* the steps that do not fail, ascending; see values.h */
    uint32_t count;
    uint32_t context; /* of the last symbol read; see alphabet.h */
} pan_state_key;

typedef struct {
    uint32_t first_item, count, context;
    uint32_t hash, row;
} pan_state;

/* Zeroed but for `columns`, it is ready. */
typedef struct {
    uint32_t columns; /* even */
    uint64_t made;    /* forgotten ones included */
    PAN_ARRAY(uint32_t) cells;
    PAN_ARRAY(pan_state) list;
    PAN_ARRAY(uint32_t) items;
    uint32_t *slots; /* numbers in `list`, plus 1; at most half are taken */
    size_t slot_count;
} pan_states;

/* The row of the state, which is added if it is new; PAN_NO_ROW if memory runs out. The key's items
 * must not be those of a state. */
uint32_t pan_states_find(pan_states *states, pan_state_key key, bool ordinary);

size_t pan_states_bytes(const pan_states *states);

/* Leaves it empty and ready. */
void pan_states_release(pan_states *states);

static inline bool pan_is_ordinary(uint32_t row)
{
    return row & 1;
}

static inline pan_state_key pan_key_of(const pan_states *states, const pan_state *state)
{
    return (pan_state_key){states->items.items + state->first_item, state->count, state->context};
}

/* A state's number lies just before its row. */
static inline pan_state_key pan_key_at(const pan_states *states, uint32_t row)
{
    return pan_key_of(states, &states->list.items[states->cells.items[row - 1]]);
}

/* A row that is not ordinary has a cell for its machine's owner, which starts as 0. */
static inline uint32_t pan_spare_cell(uint32_t row)
{
    return row - 2;
}

/* The row in which a cell lies. */
static inline uint32_t pan_row_around(const pan_states *states, uint32_t cell)
{
    return states->list.items[cell / (states->columns + 2) - 1].row;
}

#endif
