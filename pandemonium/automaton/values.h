/* How far a match gets from each step, at one place between two characters.
 *
 * A value of 0 is failure. Within d atomic groups, d + 1 is a match, and the values between say how
 * many of those groups are left before failing: a group that was left is never tried again. So
 * MATCH is 1, a split has its preferred value unless that is 0, the end of an atomic group adds 1,
 * and its start takes 1 away. */
#ifndef PAN_AUTOMATON_VALUES_H
#define PAN_AUTOMATON_VALUES_H

#include "automaton/alphabet.h"
#include "automaton/workspace.h"

/* With atomic groups, an item is a step shifted by this much, plus its value; else just a step. */
#define PAN_VALUE_BITS 10U

/* The lowest and highest TAKE that a step may lead to first. */
typedef struct {
    uint32_t low, high;
} pan_reach;

/* For each step of a graph that was translated exactly. NULL if memory runs out. */
pan_reach *pan_reaches_of(const pan_graph *graph);

typedef struct {
    const pan_graph *graph;
    const pan_reach *reaches;
    pan_workspace *space;  /* renewed for this place; its notes and stack are used */
    const uint32_t *items; /* the TAKE steps that do not fail here, ascending */
    size_t item_count;
    const uint64_t *behind, *ahead; /* signatures */
    bool may_end;
} pan_place;

uint32_t pan_value_at(const pan_place *place, uint32_t step);

#endif
