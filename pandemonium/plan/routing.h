/* Chooses each pattern's route. */
#ifndef PAN_PLAN_ROUTING_H
#define PAN_PLAN_ROUTING_H

#include "plan/plan.h"

/* What a scratch has counted for one pattern, for each byte of input; 0 where nothing is known. */
typedef struct {
    float walking;  /* with the fragments of `signature` */
    float matching; /* the part of that which any fragments would cost */
    float sweeping; /* in blocks */
    uint32_t signature;
} pan_experience;

/* What is known of the input. Zeroed: nothing. */
typedef struct {
    pan_subject sample;
    const pan_experience *experience; /* by pattern, or NULL */
} pan_evidence;

/* Fills a zeroed plan, which must be released even after a failure. */
pan_status pan_make_plan(const pan_catalog *catalog, const pan_options *options,
                         pan_evidence evidence, pan_plan *plan);

#endif
