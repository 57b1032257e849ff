/*
 * The short path: a line or a packet in one pass, where a block's set-up would cost more than its
 * loops. The input is copied once between margins, so nothing checks for its ends. Each tier makes
 * only the lookups that fit, and all tiers share one list of hits, since the end of every loop is
 * a mispredicted branch.
 */
#ifndef BOUMA2_KERNELS_SHORT_PATH_H
#define BOUMA2_KERNELS_SHORT_PATH_H

#include "kernels/fast_path.h"
#include "kernels/runs.h"
#include "kernels/slow_path.h"

_Static_assert(B2_MAX_TIERS *B2_SHORT_SIZE <= B2_BLOCK_SIZE, "all hits fit 16 bits and the queues");

/* Fewer hits than this cost less than a search for runs among them would, on average. */
#define B2_SHORT_HITS_FOR_RUNS 32U

B2_INLINE size_t b2_list_short_runs(const bouma2_matcher *matcher, const uint8_t *data,
                                    size_t length, uint16_t *starts)
{
    size_t last = matcher->run_map.width - 1;
    size_t count = 0;
    uint64_t before = 0;
    for (size_t at = 0; at + last < length; at += B2_STEP_LOOKUPS) {
        uint64_t mask =
            b2_run_starts(data + at, last, &before) & b2_wanted_lookups(length - last - at);
        for (; mask != 0; mask &= mask - 1) {
            size_t start = at + b2_lowest_bit(mask);
            starts[count] = (uint16_t)start;
            count += b2_run_may_hold_a_word(matcher, data, start, length - 1);
        }
    }
    return count;
}

B2_INLINE b2_queue_ends b2_queue_short_roots(const bouma2_matcher *matcher, b2_input input,
                                             const b2_short_pass *pass, const b2_queues *queues,
                                             bool checks)
{
    uint64_t kept = ~b2_each_byte(matcher->words.fold);
    b2_queue_ends ends = {queues->states, queues->terminals};
    for (const uint16_t *hit = pass->hits, *past = hit + pass->hit_count; hit != past; hit++) {
        const b2_tier *tier = &matcher->tiers[*hit >> B2_SHORT_BITS];
        __asm__("" : "+r"(tier)); /* or its address is worked out for each field */
        size_t position = (size_t)(*hit % B2_SHORT_SIZE) * tier->map.stride;
        b2_enqueue(&ends, b2_root_of_hit(tier, true, checks, kept, input, position), position);
    }
    return ends;
}

/* Apart from the lookups, so that each has the registers to itself. */
static __attribute__((noinline)) bool b2_resolve_short(const bouma2_matcher *matcher,
                                                       const b2_short_pass *pass, size_t length,
                                                       b2_queues *queues)
{
    b2_input input = {{pass->margined + B2_SHORT_MARGIN, length, 0}, true};
    return b2_descend(matcher, input, queues,
                      queues->skips_contours
                          ? b2_queue_short_roots(matcher, input, pass, queues, false)
                          : b2_queue_short_roots(matcher, input, pass, queues, true));
}

static bool b2_scan_short(const bouma2_matcher *matcher, const uint8_t *data, size_t length,
                          const size_t *ends, b2_short_pass *pass, b2_queues *queues)
{
    const uint8_t *copy = pass->margined + B2_SHORT_MARGIN;
    copy_input(pass->margined + B2_SHORT_MARGIN, data, length);
    uint16_t *past = pass->hits;
    size_t all_lookups = 0;
    for (size_t i = 0; i < matcher->tier_count; i++) {
        const b2_motif_map *map = &matcher->tiers[i].map;
        size_t end = b2_min(length, ends[i]);
        if (end >= map->width) {
            size_t lookups = b2_strides_in(map, end - map->width) + 1;
            b2_scaled_hits hits = {past, 0, i << B2_SHORT_BITS, map->stride};
            hits.count = (size_t)(list_motifs(map, copy, lookups, hits.origin, past) - past);
            past += B2_LIKELY(hits.count < B2_SHORT_HITS_FOR_RUNS)
                        ? hits.count
                        : b2_drop_hits_in_runs(matcher, map, copy, length, hits);
            all_lookups += lookups;
        }
    }
    pass->lookups = all_lookups;
    pass->hit_count = (size_t)(past - pass->hits);
    pass->run_count = matcher->shortest_run != 0
                          ? b2_list_short_runs(matcher, copy, b2_min(length, ends[B2_RUN_SOURCE]),
                                               pass->run_starts)
                          : 0;
    queues->descents = queues->visits = queues->matches = queues->pruned = 0;
    return past == pass->hits || b2_resolve_short(matcher, pass, length, queues);
}

#endif
