/* A workload's patterns in Bouma2 or in Pandemonium, through their public interfaces. */
#ifndef PAN_BENCH_OWN_SETS_H
#define PAN_BENCH_OWN_SETS_H

#include <bouma2.h>
#include <pandemonium.h>

#include "workload.h"

/* All zero is the library's defaults. */
typedef struct {
    bouma2_kernel kernel;
    bouma2_cost cost;
    bool as_in_paper;
    bool learns; /* from the first third of the input, as the paper does */
} bouma2_settings;

bouma2_status build_own_matcher(const workload *work, const bouma2_settings *settings,
                                bouma2_matcher **matcher);

/* Leaves out the patterns that are refused, and marks them in `fates` unless that is NULL. */
pan_status build_own_set(const workload *work, pan_kernel kernel, pattern_fate *fates,
                         pan_set **set);

/* For the probes, which have nothing to show without them: these exit with a message on failure. */
pan_set *require_own_set(const workload *work);
pan_scratch *require_scratch(const pan_set *set);

#endif
