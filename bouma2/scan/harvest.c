/* The fast path over one block: motifs for each tier, and runs of one byte. */
#include "scan/scratch.h"

/* Longer runs are rare enough that comparing further apart filters no better. */
#define MAX_RUN_REACH 15U

static size_t harvest_tier(bouma2_scratch *scratch, const b2_motif_map *map, const b2_block *block,
                           size_t span, uint16_t *hits)
{
    const b2_kernel *kernel = scratch->matcher->settings.kernel;
    size_t available = block->length - block->base;
    /* Lookups lie at multiples of the stride in the whole buffer, wherever a range starts. */
    size_t first = (map->stride - block->base % map->stride) % map->stride;
    if (available < first + map->width || first >= span) {
        return 0;
    }
    size_t end = b2_min(span, available - map->width + 1);
    size_t step_size = (size_t)B2_STEP_LOOKUPS * map->stride;
    size_t lookups = (end - first + map->stride - 1) / map->stride;
    size_t steps = (lookups + B2_STEP_LOOKUPS - 1) / B2_STEP_LOOKUPS;
    size_t in_place = steps;
    if (first + steps * step_size + B2_HARVEST_OVERREAD > available) {
        size_t unsafe = first + B2_HARVEST_OVERREAD;
        in_place = available > unsafe ? (available - unsafe) / step_size : 0;
    }
    const uint8_t *data = block->data + block->base;
    size_t count = in_place != 0 ? kernel->harvest(map, data + first, in_place, first, hits) : 0;
    if (in_place < steps) {
        first += in_place * step_size;
        memcpy(scratch->edge, data + first, available - first);
        count += kernel->harvest(map, scratch->edge, steps - in_place, first, hits + count);
    }
    while (count != 0 && hits[count - 1] >= end) {
        count--;
    }
    scratch->lookups += lookups;
    scratch->motif_hits += count;
    return count;
}

static size_t run_end(const uint8_t *data, size_t from, size_t limit)
{
    uint8_t byte = data[from];
    for (; from + 8 <= limit; from += 8) {
        uint64_t differing = b2_load8(data + from) ^ b2_each_byte(byte);
        if (differing != 0) {
            return from + (size_t)__builtin_ctzll(differing) / 8;
        }
    }
    while (from < limit && data[from] == byte) {
        from++;
    }
    return from;
}

b2_run b2_measure_run(const bouma2_matcher *matcher, const b2_block *block, size_t position,
                      size_t span)
{
    const uint8_t *data = block->data + block->base;
    const b2_word *shortest = matcher->words.list + matcher->run_words[data[position]];
    const b2_word *past = matcher->words.list + matcher->run_words[data[position] + 1];
    size_t reach = shortest != past ? past[-1].length - 1 : 0;
    size_t end = run_end(data, position, b2_min(span + reach, block->length - block->base));
    size_t stop = position;
    if (shortest != past && end - position >= shortest->length) {
        stop = b2_min(span, end - shortest->length + 1);
    }
    return (b2_run){(uint32_t)position, (uint32_t)stop, (uint32_t)end};
}

static size_t harvest_runs(const bouma2_matcher *matcher, const b2_block *block, size_t span,
                           b2_run *runs)
{
    size_t available = block->length - block->base;
    if (matcher->shortest_run == 0 || available < matcher->shortest_run) {
        return 0;
    }
    const uint8_t *data = block->data + block->base;
    size_t reach = b2_min(matcher->shortest_run - 1, MAX_RUN_REACH);
    size_t end = b2_min(span, available - matcher->shortest_run + 1);
    size_t count = 0;
    size_t at = 0;
    while ((at = matcher->settings.kernel->find_run(data, at, end, reach)) < end) {
        b2_run run = b2_measure_run(matcher, block, at, span);
        if (run.next < run.stop) {
            runs[count++] = run;
        }
        at = b2_min(run.end, end);
    }
    return count;
}

void b2_harvest_block(bouma2_scratch *scratch, const b2_block *block, size_t span,
                      b2_harvest *harvest)
{
    const bouma2_matcher *matcher = scratch->matcher;
    *harvest = (b2_harvest){.runs = scratch->runs};
    for (size_t i = 0; i < matcher->tier_count; i++) {
        uint16_t *hits = scratch->hits + i * B2_MAX_HITS;
        size_t count = harvest_tier(scratch, &matcher->tiers[i].map, block, span, hits);
        harvest->hits[i] = (b2_hits){hits, count};
    }
    harvest->run_count = harvest_runs(matcher, block, span, scratch->runs);
}
