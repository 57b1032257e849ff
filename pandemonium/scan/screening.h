/* A screen over some of a plan's patterns, whose findings become candidates. */
#ifndef PAN_SCAN_SCREENING_H
#define PAN_SCAN_SCREENING_H

#include "scan/candidates.h"

/* Zeroed, it has no members. */
typedef struct {
    PAN_ARRAY(uint32_t) members;
    pan_screen *screen;    /* made on demand */
    unsigned traits;       /* that any member has */
    uint32_t least_length; /* of a record that passes */
    uint32_t horizon;      /* that its members were listed for; 0 until they are */
} pan_screening;

/* Lists the plan's screened patterns below `horizon`; `all` takes in the swept ones. It must have
 * no members yet. False if memory runs out. */
bool pan_list_members(pan_screening *screening, const pan_plan *plan, const pan_catalog *catalog,
                      bool all, uint32_t horizon);

/* Leaves it zeroed. */
void pan_screening_release(pan_screening *screening);

void pan_screen_record(pan_screening *screening, pan_machines *machines, const pan_record *record,
                       pan_candidates *candidates);

#endif
