/* Estimates of what each route costs. All work, estimated or counted, is in nanoseconds of a fast
 * processor; only ratios matter. */
#ifndef PAN_PLAN_COSTS_H
#define PAN_PLAN_COSTS_H

#include "outline/pattern.h"
#include "plan/rates.h"

#define PAN_SIGHTING_WORK 20U  /* the core's report, and the guards */
#define PAN_CANDIDATE_WORK 30U /* taking a pattern up for a record */
#define PAN_STEP_WORK 4U       /* of a walk */
#define PAN_SCREEN_CALL_WORK 30U
#define PAN_SCREEN_BYTE_WORK 1.25

/* One operation on the bitmaps of a block. */
#define PAN_OPERATION_WORK 6.0
#define PAN_OPERATION_BYTE_WORK 0.0025

static inline uint64_t pan_operations_work(uint64_t operations, size_t block_length)
{
    return (uint64_t)((double)operations *
                      (PAN_OPERATION_WORK + PAN_OPERATION_BYTE_WORK * (double)block_length));
}

/* For one sighting; `choice` is PAN_NO_NODE, or a choice of the top list that it lies in. */
double pan_walk_cost(const pan_outlines *outlines, uint32_t first, uint32_t choice);

/* On the bitmaps of one block of this length. */
double pan_sweep_operations(const pan_outlines *outlines, const pan_rates *rates,
                            const pan_pattern *pattern, double block_length);

/* For each byte: what the pattern adds to a screen that runs anyway. */
double pan_screening_cost(const pan_outlines *outlines, const pan_pattern *pattern);

#endif
