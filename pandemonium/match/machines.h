/* A scratch's automata, each made when it is first needed. */
#ifndef PAN_MATCH_MACHINES_H
#define PAN_MATCH_MACHINES_H

#include "automaton/finder.h"
#include "automaton/screen.h"
#include "match/record.h"
#include "outline/catalog.h"

typedef struct {
    pan_screen *screen; /* of this pattern alone */
    pan_finder *finder;
} pan_own_machines;

/* Zeroed but for its first two members, it is ready. */
typedef struct {
    const pan_catalog *catalog;
    size_t state_bytes;
    pan_automata *automata;
    pan_own_machines *own; /* by pattern */
} pan_machines;

/* After the screens that pan_make_screen gave. */
void pan_machines_release(pan_machines *machines);
size_t pan_machines_bytes(const pan_machines *machines);

/* The next three give NULL, or leave the pattern undecided, if memory runs out. */

/* The caller's to free. Member i is patterns[i]. */
pan_screen *pan_make_screen(pan_machines *machines, const uint32_t *patterns, size_t count);

pan_finder *pan_finder_of(pan_machines *machines, uint32_t pattern);

/* Runs the pattern's own screen over the record, and adds what that took to *work. */
pan_verdict pan_screen_alone(pan_machines *machines, uint32_t pattern, const pan_record *record,
                             pan_automaton_work *work);

#endif
