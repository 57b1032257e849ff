/* A course is a plan with what one thread needs to follow it. */
#ifndef PAN_SCAN_COURSE_H
#define PAN_SCAN_COURSE_H

#include "scan/horizon.h"
#include "scan/screening.h"

/* Zeroed, it is unused. It must not be moved. */
typedef struct {
    const pan_plan *plan; /* the set's, or `own` */
    pan_plan own;
    bouma2_scratch *core;
    bouma2_scratch *second_core; /* for a second look, while the first is busy; made on demand */
    /* By whether they stop at a horizon, and whether they take in the swept patterns. */
    pan_screening screenings[2][2];
    pan_automaton_work retired; /* of the screens that are gone */
} pan_course;

/* False if memory runs out; the course must then be closed. */
bool pan_open_course(pan_course *course, const pan_plan *plan, const pan_catalog *catalog);
void pan_close_course(pan_course *course);
size_t pan_course_bytes(const pan_course *course, const pan_catalog *catalog);

/* Of its core and its screens; a running total. */
pan_automaton_work pan_course_work(const pan_course *course);

/* Of the screened patterns; `all` takes in the swept ones. */
static inline pan_screening *pan_whole_screening(pan_course *course, bool all)
{
    pan_screening *both = course->screenings[false];
    return &both[all && both[true].members.count > both[false].members.count];
}

/* The part of that below a horizon; NULL if it would spare too little, or memory runs out. */
pan_screening *pan_early_screening(pan_course *course, const pan_catalog *catalog, bool all,
                                   uint32_t horizon);

#endif
