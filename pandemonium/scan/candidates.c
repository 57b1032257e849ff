/* A sparse set: nothing is cleared between records but a count. */
#include "scan/candidates.h"

#include <stdlib.h>

enum {
    FEW_CANDIDATES = 32, /* sorted fastest by comparing all, without a branch on the result */
    RANGE_GAP = 512      /* nearer sightings share a range */
};

bool pan_candidates_open(pan_candidates *candidates, size_t patterns)
{
    candidates->places = calloc(patterns + 1, sizeof *candidates->places);
    return candidates->places != NULL;
}

void pan_candidates_release(pan_candidates *candidates)
{
    free(candidates->places);
    free(candidates->list.items);
    free(candidates->order.items);
    free(candidates->ranges.items);
}

size_t pan_candidates_bytes(const pan_candidates *candidates, size_t patterns)
{
    return (patterns + 1) * sizeof *candidates->places + pan_array_bytes(&candidates->list) +
           pan_array_bytes(&candidates->order) + pan_array_bytes(&candidates->ranges);
}

bool pan_switch_pattern(pan_candidates *candidates, size_t pattern, bool on)
{
    if (pan_is_switched_off(candidates, pattern) != on) {
        return false;
    }
    candidates->places[pattern] = on ? 0 : PAN_SWITCHED_OFF;
    candidates->switched_off = on ? candidates->switched_off - 1 : candidates->switched_off + 1;
    return true;
}

static int ascending(const void *a, const void *b)
{
    uint64_t left = *(const uint64_t *)a;
    uint64_t right = *(const uint64_t *)b;
    return (left > right) - (left < right);
}

void pan_sort_candidates(pan_candidates *candidates)
{
    const pan_candidate *list = candidates->list.items;
    candidates->order.count = 0;
    if (!pan_reserve(&candidates->order, candidates->list.count)) {
        candidates->failed = true;
        return;
    }
    uint64_t *order = candidates->order.items;
    size_t count = 0;
    for (size_t i = 0; i < candidates->list.count; i++) {
        order[count] = (uint64_t)list[i].pattern << 32 | i;
        count += list[i].verdict != PAN_NO;
    }
    candidates->order.count = count;
    if (count > FEW_CANDIDATES) {
        qsort(order, count, sizeof *order, ascending);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        uint64_t largest = order[i];
        for (size_t j = 0; j < i; j++) {
            uint64_t other = order[j];
            order[j] = other < largest ? other : largest;
            largest = other < largest ? largest : other;
        }
        order[i] = largest;
    }
}

void pan_note_range(pan_candidates *candidates, pan_candidate *candidate, pan_range range)
{
    pan_ranges *ranges = &candidates->ranges;
    uint32_t last = candidate->last_range;
    if (last != 0 && range.from <= ranges->items[last - 1].until + RANGE_GAP) {
        ranges->items[last - 1].until = pan_max(range.until, ranges->items[last - 1].until);
        return;
    }
    if (ranges->count == UINT32_MAX || !pan_push(ranges, range)) {
        candidates->failed = true;
        return;
    }
    candidate->last_range = (uint32_t)ranges->count;
    *(last != 0 ? &ranges->items[last - 1].next : &candidate->first_range) = candidate->last_range;
}
