/* What a scratch counts: for its caller, and the work by which it tunes itself. */
#ifndef PAN_SCAN_TALLY_H
#define PAN_SCAN_TALLY_H

#include "base/array.h"
#include "pandemonium.h"

#define PAN_COUNTERS (PAN_COUNTER_NANOSECONDS + 1)

typedef struct {
    uint64_t counters[PAN_COUNTERS];
    /* Since the plan was taken up: work that another route might save. */
    uint64_t work;
    uint64_t matching_work; /* the part spent on records that matched */
} pan_pattern_tally;

typedef struct {
    pan_pattern_tally *patterns;
    uint64_t work; /* of all patterns; a running total, as are the next two */
    uint64_t matching_work;
    uint64_t sightings;
    bool timed;
} pan_tally;

static inline void pan_charge(pan_tally *tally, uint32_t pattern, uint64_t work, bool matched)
{
    tally->work += work;
    tally->matching_work += matched ? work : 0;
    tally->patterns[pattern].work += work;
    tally->patterns[pattern].matching_work += matched ? work : 0;
}

/* Nanoseconds from some fixed time. */
uint64_t pan_now(void);

static inline uint64_t pan_start_timer(const pan_tally *tally)
{
    return tally->timed ? pan_now() : 0;
}

static inline void pan_stop_timer(const pan_tally *tally, uint32_t pattern, uint64_t started)
{
    if (tally->timed) {
        tally->patterns[pattern].counters[PAN_COUNTER_NANOSECONDS] += pan_now() - started;
    }
}

#endif
