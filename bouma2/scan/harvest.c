/* The fast path over one block: motifs for each tier, and runs of one byte. */
#include "scan/scratch.h"

static size_t harvest_with(b2_harvest_fn look_up, bouma2_scratch *scratch, const b2_motif_map *map,
                           const b2_block *block, size_t span, uint16_t *hits)
{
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
    size_t count = in_place != 0 ? look_up(map, data + first, in_place, first, hits) : 0;
    if (in_place < steps) {
        first += in_place * step_size;
        memcpy(scratch->edge, data + first, available - first);
        count += look_up(map, scratch->edge, steps - in_place, first, hits + count);
    }
    while (count != 0 && hits[count - 1] >= end) {
        count--;
    }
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

static size_t harvest_runs(bouma2_scratch *scratch, const b2_block *block, size_t span)
{
    const bouma2_matcher *matcher = scratch->matcher;
    b2_motif_map map = {.width = (uint32_t)b2_min(matcher->shortest_run, BOUMA2_MAX_MOTIF_WIDTH),
                        .stride = 1};
    uint16_t *starts = scratch->hits + matcher->tier_count * B2_MAX_HITS;
    size_t found =
        harvest_with(matcher->settings.kernel->harvest_runs, scratch, &map, block, span, starts);
    /* Most runs in text are too short for their byte's words, and are dropped without a branch. */
    const uint8_t *data = block->data + block->base;
    size_t last = block->length - block->base - 1;
    size_t kept = 0;
    for (size_t i = 0; i < found; i++) {
        size_t start = starts[i];
        size_t needed = matcher->run_reaches[data[start]];
        starts[kept] = (uint16_t)start;
        kept += (needed != 0) & (data[b2_min(start + needed, last)] == data[start]);
    }
    size_t count = 0;
    for (size_t i = 0, measured = 0; i < kept; i++) {
        if (starts[i] >= measured) {
            b2_run run = b2_measure_run(matcher, block, starts[i], span);
            scratch->runs[count] = run;
            count += run.next < run.stop;
            measured = run.end;
        }
    }
    return count;
}

void b2_harvest_block(bouma2_scratch *scratch, const b2_block *block, size_t span,
                      b2_harvest *harvest)
{
    const bouma2_matcher *matcher = scratch->matcher;
    *harvest = (b2_harvest){.runs = scratch->runs};
    for (size_t i = 0; i < matcher->tier_count; i++) {
        const b2_motif_map *map = &matcher->tiers[i].map;
        uint16_t *hits = scratch->hits + i * B2_MAX_HITS;
        size_t count =
            harvest_with(matcher->settings.kernel->harvest, scratch, map, block, span, hits);
        harvest->hits[i] = (b2_hits){hits, count};
        scratch->lookups += (block->base % map->stride + span) / map->stride;
        scratch->motif_hits += count;
    }
    harvest->run_count = matcher->shortest_run != 0 ? harvest_runs(scratch, block, span) : 0;
}
