/* A panel is one machine of a screen: some of its members, read from left to right. */
#ifndef PAN_AUTOMATON_PANEL_H
#define PAN_AUTOMATON_PANEL_H

#include "automaton/machine.h"
#include "automaton/passed.h"

#define PAN_COST_OF_RECORD 20U /* in about nanoseconds, for each panel */
#define PAN_COST_OF_PLAIN_BYTE 2U

/* The members that passed on one record. */
typedef struct {
    pan_passed *items; /* with room for all */
    size_t count;
    uint64_t record; /* counts them */
    size_t length;
    bool one_is_enough, has_enough;
    uint64_t work; /* of plain reading and reports, in about nanoseconds */
} pan_tally;

typedef struct {
    uint32_t member;
    uint32_t end_step; /* the steps below this were made for it, or for earlier members */
    size_t sure_below; /* in shorter records, to pass is to match */
    uint64_t passed_record;
    uint64_t bytes_after_passing; /* in all records */
    uint64_t echo_cost;           /* of its reports after the first in a record */
} pan_seat;

/* How things stood at the last review of a panel, and what prompts the next. */
typedef struct {
    uint64_t bytes, building;
    uint64_t due_states, due_echo_cost;
} pan_review;

typedef struct {
    size_t count;
    size_t at;       /* in the record; the state there is the machine's `held` */
    size_t missing;  /* members that may still pass on this record */
    bool ends_early; /* usually; lanes would not */
    bool met_wide;   /* this record has a wide character */

    /* For races, valid while the machine has this era and its cells this capacity. */
    uint32_t ready_era, idle_row;
    size_t ready_capacity;

    /* Counted for the screen's reviews. */
    uint64_t records, bytes, echo_cost;
    pan_review review;

    pan_machine machine;
    const uint32_t *columns[256]; /* for races: each byte's cell in PAN_NO_ROW */
    pan_seat seats[];
} pan_panel;

typedef struct {
    pan_automata *automata;
    const pan_source *sources;
    size_t count;
} pan_roster;

/* `members` are numbers in the roster, and are all UTF or all not. NULL if memory runs out. */
pan_panel *pan_panel_new(const pan_roster *roster, const uint32_t *members, size_t count, bool utf);
void pan_panel_free(pan_panel *panel);

/* The rest return false if memory runs out. */

static inline bool pan_panel_begin(pan_panel *panel)
{
    pan_machine *machine = &panel->machine;
    panel->at = 0;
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

/* Reads on to `end`, or to the end of the character there, or until nothing is missing. */
bool pan_panel_read(pan_panel *panel, pan_subject text, size_t end, pan_tally *tally);

#endif
