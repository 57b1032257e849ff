#include "scan/harvest.h"

#include "kernels/runs.h"

static size_t hit_bytes(const bouma2_matcher *matcher)
{
    return (matcher->tier_count + 1) * B2_MAX_HITS * sizeof(uint16_t);
}

static size_t run_bytes(const bouma2_matcher *matcher)
{
    return (matcher->shortest_run != 0 ? B2_MAX_RUNS : 1) * sizeof(b2_run);
}

bool b2_harvester_init(b2_harvester *harvester, const bouma2_matcher *matcher)
{
    harvester->matcher = matcher;
    for (size_t source = 0; source < B2_SOURCES; source++) {
        harvester->ends[source] = SIZE_MAX;
    }
    harvester->hits = malloc(hit_bytes(matcher));
    harvester->runs = malloc(run_bytes(matcher));
    return harvester->hits != NULL && harvester->runs != NULL;
}

void b2_harvester_release(b2_harvester *harvester)
{
    free(harvester->hits);
    free(harvester->runs);
}

size_t b2_harvester_bytes(const b2_harvester *harvester)
{
    return hit_bytes(harvester->matcher) + run_bytes(harvester->matcher);
}

/* Lookups lie at multiples of the stride in the whole buffer, wherever a range starts. */
static size_t count_lookups(const b2_motif_map *map, const b2_block *block, size_t span,
                            size_t source_end)
{
    size_t available = b2_max(b2_min(block->length, source_end), block->base) - block->base;
    size_t end = b2_min(span, available - b2_min(available, map->width - 1));
    return b2_strides_in(map, end + map->stride - 1 - b2_to_next_lookup(map, block->base));
}

static size_t harvest_with(b2_harvest_fn look_up, b2_harvester *harvester, const b2_motif_map *map,
                           const b2_block *block, size_t lookups, uint16_t *hits)
{
    size_t available = block->length - block->base;
    size_t first = b2_to_next_lookup(map, block->base);
    size_t end = first + lookups * map->stride;
    size_t step_size = (size_t)B2_STEP_LOOKUPS * map->stride;
    size_t steps = (lookups + B2_STEP_LOOKUPS - 1) / B2_STEP_LOOKUPS;
    size_t in_place = steps;
    while (in_place != 0 && first + in_place * step_size + B2_HARVEST_OVERREAD > available) {
        in_place--;
    }
    const uint8_t *data = block->data + block->base;
    size_t count = in_place != 0 ? look_up(map, data + first, in_place, first, hits) : 0;
    if (in_place < steps) {
        first += in_place * step_size;
        memcpy(harvester->edge, data + first, available - first);
        count += look_up(map, harvester->edge, steps - in_place, first, hits + count);
    }
    while (count != 0 && hits[count - 1] >= end) {
        count--;
    }
    return count;
}

b2_run b2_measure_run(const bouma2_matcher *matcher, const b2_block *block, size_t position,
                      size_t span)
{
    const uint8_t *data = block->data + block->base;
    const b2_word *shortest = matcher->words.list + matcher->run_words[data[position]];
    const b2_word *past = matcher->words.list + matcher->run_words[data[position] + 1];
    size_t reach = shortest != past ? past[-1].length - 1 : 0;
    size_t end = b2_run_end(data, position, b2_min(span + reach, block->length - block->base));
    size_t stop = position;
    if (shortest != past && end - position >= shortest->length) {
        stop = b2_min(span, end - shortest->length + 1);
    }
    return (b2_run){(uint32_t)position, (uint32_t)stop, (uint32_t)end};
}

b2_runs b2_measure_runs(b2_harvester *harvester, const b2_block *block, b2_hits starts, size_t span)
{
    b2_runs runs = {harvester->runs, 0};
    for (size_t i = 0, measured = 0; i < starts.count; i++) {
        if (starts.positions[i] >= measured) {
            b2_run run = b2_measure_run(harvester->matcher, block, starts.positions[i], span);
            runs.list[runs.count] = run;
            runs.count += run.next < run.stop;
            measured = run.end;
        }
    }
    return runs;
}

static b2_runs harvest_runs(b2_harvester *harvester, const b2_block *block, size_t span)
{
    const bouma2_matcher *matcher = harvester->matcher;
    const b2_motif_map *map = &matcher->run_map;
    uint16_t *starts = harvester->hits + matcher->tier_count * B2_MAX_HITS;
    size_t found =
        harvest_with(matcher->settings.kernel->harvest_runs, harvester, map, block,
                     count_lookups(map, block, span, harvester->ends[B2_RUN_SOURCE]), starts);
    const uint8_t *data = block->data + block->base;
    size_t last = block->length - block->base - 1;
    size_t kept = 0;
    for (size_t i = 0; i < found; i++) {
        size_t start = starts[i];
        starts[kept] = (uint16_t)start;
        kept += b2_run_may_hold_a_word(matcher, data, start, last);
    }
    return b2_measure_runs(harvester, block, (b2_hits){starts, kept}, span);
}

void b2_harvest_block(b2_harvester *harvester, const b2_block *block, size_t span,
                      b2_harvest *harvest)
{
    const bouma2_matcher *matcher = harvester->matcher;
    *harvest = (b2_harvest){0};
    for (size_t i = 0; i < matcher->tier_count; i++) {
        const b2_motif_map *map = &matcher->tiers[i].map;
        uint16_t *hits = harvester->hits + i * B2_MAX_HITS;
        size_t lookups = count_lookups(map, block, span, harvester->ends[i]);
        size_t count =
            harvest_with(matcher->settings.kernel->harvest, harvester, map, block, lookups, hits);
        if (count >= B2_HITS_IN_A_RUN) {
            count = b2_drop_hits_in_runs(matcher, map, block->data + block->base,
                                         block->length - block->base,
                                         (b2_scaled_hits){hits, count, 0, 1});
        }
        harvest->hits[i] = (b2_hits){hits, count};
        harvester->lookups += lookups;
        harvester->hit_count += count;
    }
    if (matcher->shortest_run != 0) {
        harvest->runs = harvest_runs(harvester, block, span);
    }
}
