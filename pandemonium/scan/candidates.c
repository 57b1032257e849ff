/* A sparse set: nothing is cleared between records but a count. */
#include "scan/candidates.h"

#include <stdlib.h>

enum {
    FEW_CANDIDATES = 10,
    RANGE_GAP = 512 /* nearer sightings share a range */
};

bool pan_candidates_open(pan_candidates *candidates, size_t patterns)
{
    candidates->places = calloc(patterns + 1, sizeof *candidates->places);
    candidates->marks = calloc(patterns / 64 + 1, sizeof *candidates->marks);
    return candidates->places != NULL && candidates->marks != NULL;
}

void pan_candidates_release(pan_candidates *candidates)
{
    free(candidates->places);
    free(candidates->marks);
    free(candidates->list.items);
    free(candidates->order.items);
    free(candidates->ranges.items);
}

size_t pan_candidates_bytes(const pan_candidates *candidates, size_t patterns)
{
    return (patterns + 1) * sizeof *candidates->places +
           (patterns / 64 + 1) * sizeof *candidates->marks + pan_array_bytes(&candidates->list) +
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

void pan_relist_candidates(pan_candidates *candidates)
{
    for (uint32_t i = 0; i < candidates->list.count; i++) {
        pan_candidate *candidate = &candidates->list.items[i];
        if (pan_is_switched_off(candidates, candidate->pattern)) {
            candidate->verdict = PAN_NO;
        } else {
            candidates->places[candidate->pattern] = i;
        }
    }
}

/* Fastest for few, as it does not branch on what it compares. */
static void sort_by_comparing(uint64_t *order, size_t count)
{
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

static void sort_by_marking(pan_candidates *candidates, uint64_t *order, size_t count)
{
    uint64_t *marks = candidates->marks;
    size_t word = SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        size_t pattern = order[i] >> 32;
        marks[pattern / 64] |= UINT64_C(1) << pattern % 64;
        word = pan_min(word, pattern / 64);
    }
    for (size_t done = 0; done < count; word++) {
        for (; marks[word] != 0; marks[word] &= marks[word] - 1) {
            uint64_t pattern = 64 * word + (size_t)__builtin_ctzll(marks[word]);
            order[done++] = pattern << 32 | candidates->places[pattern];
        }
    }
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
        sort_by_marking(candidates, order, count);
    } else {
        sort_by_comparing(order, count);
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
