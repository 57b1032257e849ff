/* A course is a plan with what one thread needs to follow it. */
#ifndef PAN_SCAN_COURSE_H
#define PAN_SCAN_COURSE_H

#include "scan/candidates.h"

/* Zeroed, it is unused. It must not be moved. */
typedef struct {
    const pan_plan *plan; /* the set's, or `own` */
    pan_plan own;
    bouma2_scratch *core;
    bouma2_scratch *second_core; /* for a second look, while the first is busy; made on demand */
    pan_screen *screens[2]; /* on demand: of the screened patterns, and of the swept ones too */
    PAN_ARRAY(uint32_t) members; /* of the second; those of the first come first */
    unsigned member_traits;      /* that any of them has */
    uint32_t least_lengths[2];   /* of a record that passes each screen */
} pan_course;

/* False if memory runs out; the course must then be closed. */
bool pan_open_course(pan_course *course, const pan_plan *plan, const pan_catalog *catalog);
void pan_close_course(pan_course *course);
size_t pan_course_bytes(const pan_course *course, const pan_catalog *catalog);

/* Of its core and its screens; a running total. */
pan_automaton_work pan_course_work(const pan_course *course);

/* Makes candidates of the screened patterns that pass; `all` takes in the swept ones. */
void pan_screen_record(pan_course *course, bool all, pan_machines *machines,
                       const pan_record *record, pan_candidates *candidates);

#endif
