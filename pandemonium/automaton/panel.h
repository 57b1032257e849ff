/* A panel is one machine of a screen: some of its members, read from left to right. */
#ifndef PAN_AUTOMATON_PANEL_H
#define PAN_AUTOMATON_PANEL_H

#include "automaton/machine.h"
#include "automaton/screen.h"

/* The members that passed on one record. */
typedef struct {
    pan_passed *items; /* with room for all */
    size_t count;
    uint64_t record; /* counts them */
    bool one_is_enough, has_enough;
} pan_tally;

typedef struct {
    pan_passed verdict;
    uint32_t end_step; /* the steps below this were made for it, or for earlier members */
    uint64_t passed_record;
} pan_seat;

typedef struct {
    pan_machine machine; /* its `held` is the state reached in the record */
    uint32_t idle_row, idle_era;
    size_t missing; /* members that may still pass on this record */
    bool met_wide;  /* this record has a wide character */
    uint64_t bytes_read, work_reviewed, bytes_reviewed;
    size_t count;
    pan_seat seats[];
} pan_panel;

/* `members` are numbers in `sources`, and are all UTF or all not. NULL if memory runs out. */
pan_panel *pan_panel_new(pan_automata *automata, const pan_source *sources, const uint32_t *members,
                         size_t count, bool utf);
void pan_panel_free(pan_panel *panel);

/* Of the state at a row that is not ordinary. */
void pan_panel_report(pan_panel *panel, uint32_t row, pan_tally *tally);

/* The rest return false if memory runs out. */

static inline bool pan_panel_begin(pan_panel *panel)
{
    pan_machine *machine = &panel->machine;
    panel->missing = panel->count;
    machine->held =
        machine->first_row != PAN_NO_ROW ? machine->first_row : pan_machine_first_row(machine);
    return machine->held != PAN_NO_ROW;
}

bool pan_panel_take_slowly(pan_panel *panel, uint32_t symbol, pan_tally *tally);

static inline bool pan_panel_take(pan_panel *panel, uint32_t symbol, pan_tally *tally)
{
    pan_machine *machine = &panel->machine;
    uint32_t next =
        machine->held != PAN_NO_ROW ? machine->states.cells.items[machine->held + symbol] : 0;
    if (!pan_is_ordinary(next)) {
        return pan_panel_take_slowly(panel, symbol, tally);
    }
    machine->held = next;
    return true;
}

/* Reads from `*at` to `end`, or to the end of the character there, or until nothing is missing. */
bool pan_panel_read(pan_panel *panel, pan_subject text, size_t *at, size_t end, pan_tally *tally);

#endif
