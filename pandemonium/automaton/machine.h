/* A deterministic automaton that is built as text asks for it. It reads against the paths of its
 * graph, and a state is the set of steps from which the text read so far holds the rest of a match.
 *
 * A peek needs the next symbol too, so a REPORT shows in the state after that symbol, and a record
 * ends with the edge's. */
#ifndef PAN_AUTOMATON_MACHINE_H
#define PAN_AUTOMATON_MACHINE_H

#include "automaton/states.h"
#include "automaton/values.h"

typedef struct pan_automata pan_automata;
typedef struct pan_machine pan_machine;

/* Owners make the graph, and then start the machine, which must not move from then on. */
struct pan_machine {
    pan_states states;
    uint32_t first_row; /* before any text; PAN_NO_ROW until asked for */
    uint32_t era;       /* changes when the states are forgotten, and with them all rows */
    /* The owner's. One state outlasts forgetting: `held` becomes PAN_NO_ROW, and can be resumed. */
    uint32_t held;
    bool pinned;        /* no other machine makes this one forget */
    size_t owner_bytes; /* to be counted with the machine's */

    pan_alphabet alphabet;
    pan_graph graph;
    pan_reach *reaches; /* if the graph is exact */
    PAN_ARRAY(uint32_t) atomic_ends;
    bool anchored; /* every path starts at the first edge */
    uint64_t work; /* of building, in about nanoseconds */

    uint32_t *kept_items; /* those of `kept`, the state that was held */
    pan_state_key kept;
    pan_automata *automata;
    pan_machine *previous, *next;
};

struct pan_automata {
    pan_workspace space;
    pan_prober prober;
    grammar_arena *arena;
    pan_machine *machines;
    size_t machine_count;
    size_t bound, state_bytes;
    size_t full_at; /* the bound; more only while what cannot be forgotten takes over half of it */
};

/* Links the graph. False if memory runs out; it must be released all the same. */
bool pan_machine_start(pan_machine *machine, pan_automata *automata, const uint32_t *entries,
                       size_t count, bool exact);
void pan_machine_release(pan_machine *machine);
size_t pan_machine_bytes(const pan_machine *machine);

/* These give a row, or PAN_NO_ROW if memory runs out. They may move the cells, but keep all rows.
 */
uint32_t pan_machine_row(pan_machine *machine, pan_state_key key);
uint32_t pan_machine_first_row(pan_machine *machine);
uint32_t pan_machine_resume(pan_machine *machine);
uint32_t pan_machine_learn(pan_machine *machine, uint32_t row, uint32_t symbol);

/* The symbol of a wide character. If the rows have no column for it, the states are forgotten.
 * PAN_NO_SYMBOL if memory runs out. */
uint32_t pan_machine_learn_symbol(pan_machine *machine, uint32_t character);

void pan_machine_forget(pan_machine *machine);

static inline bool pan_automata_are_full(const pan_automata *automata)
{
    return automata->state_bytes > automata->full_at;
}

/* Makes the larger machines forget: `asking` too, even if it is pinned. */
void pan_machine_make_room(pan_machine *asking);

/* The place between the text that led to `row`, and `symbol`. Renews the workspace. */
pan_place pan_machine_place(pan_machine *machine, uint32_t row, uint32_t symbol);

static inline bool pan_machine_is_dead(const pan_machine *machine, pan_state_key key)
{
    return machine->anchored && key.count == 0 &&
           key.context != pan_context_of(&machine->alphabet, machine->alphabet.edge);
}

#endif
