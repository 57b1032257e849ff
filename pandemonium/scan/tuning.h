/* A scratch starts with the set's routing, keeps a sample of all that it scans, and routes afresh
 * from that once doing so is likely to pay. */
#ifndef PAN_SCAN_TUNING_H
#define PAN_SCAN_TUNING_H

#include "set.h"

typedef struct {
    const pan_routing *routing; /* the set's, or `own` */
    pan_routing own;
    bouma2_scratch *core;
    bouma2_scratch *second_core; /* for a second look, while the first is busy; made on demand */
    pan_bytes sample;
    size_t stride;  /* bytes of input for each piece of the sample */
    size_t skip;    /* before the next piece */
    uint64_t bytes; /* scanned, and fragments hit, since the last routing */
    uint64_t hits;
    uint64_t vain_steps; /* of walks that found no match */
    uint64_t sweep_work;
    double patience; /* the avoidable work, in nanoseconds, at which to route again */
} pan_tuning;

/* `tuning` starts zeroed, and must be released even after this fails for lack of memory. */
bool pan_tuning_open(pan_tuning *tuning, const pan_set *set);
void pan_tuning_release(pan_tuning *tuning);

/* Call between blocks. Short of memory it keeps the routing that it has. */
void pan_tune(pan_tuning *tuning, const pan_set *set, pan_subject scanned);

#endif
