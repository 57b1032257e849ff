/* Runs of one byte in the input: where they end, and what they cannot hold. */
#ifndef BOUMA2_KERNELS_RUNS_H
#define BOUMA2_KERNELS_RUNS_H

#include "matcher.h"

/* So many hits at neighbouring lookups are worth a look for a run. */
#define B2_HITS_IN_A_RUN 8U

/* Most runs in text are too short for their byte's words. `last` is the input's last offset. */
B2_INLINE bool b2_run_may_hold_a_word(const bouma2_matcher *matcher, const uint8_t *data,
                                      size_t start, size_t last)
{
    size_t needed = matcher->run_reaches[data[start]];
    return (needed != 0) & (data[b2_min(start + needed, last)] == data[start]);
}

/* The first offset in (from, limit) with another byte than at `from`, or `limit`. */
size_t b2_run_end(const uint8_t *data, size_t from, size_t limit);

/* A tier's ascending hits, each of which stands for the offset (hit - origin) * scale. */
typedef struct {
    uint16_t *list;
    size_t count, origin, scale;
} b2_scaled_hits;

/* A motif such as two zeros hits all along a run, but its words can occur only near the ends. Drops
 * the other hits of long runs within data[0, length), and returns how many remain. */
size_t b2_drop_hits_in_runs(const bouma2_matcher *matcher, const b2_motif_map *map,
                            const uint8_t *data, size_t length, b2_scaled_hits hits);

#endif
