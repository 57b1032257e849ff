/* The fast path and the slow path as separate public calls, with hits packed into integers. */
#include "scan/scratch.h"

/* A hit, from the top: its offset, its source (a tier, or runs), and a run's starts less one. */
#define STARTS_BITS 12U
#define SOURCE_BITS 4U
#define OFFSET_SHIFT (STARTS_BITS + SOURCE_BITS)
#define MAX_SPAN (1U << STARTS_BITS)

/* Hits past the caller's capacity are harvested again, so a small capacity gets a small span. */
#define SPAN_PER_HIT 16U

uint64_t bouma2_hit_offset(bouma2_hit hit)
{
    return hit >> OFFSET_SHIFT;
}

static size_t hit_source(bouma2_hit hit)
{
    return (size_t)(hit >> STARTS_BITS) % (1U << SOURCE_BITS);
}

static bouma2_hit make_hit(size_t offset, size_t source, size_t starts)
{
    return (bouma2_hit)offset << OFFSET_SHIFT | source << STARTS_BITS | (starts - 1);
}

static size_t first_position(const b2_harvest *harvest, size_t span)
{
    size_t first = harvest->runs.count != 0 ? harvest->runs.list->next : span;
    for (size_t i = 0; i < B2_MAX_TIERS; i++) {
        if (harvest->hits[i].count != 0) {
            first = b2_min(first, harvest->hits[i].positions[0]);
        }
    }
    return first;
}

/* Merges the harvest into `hits` while they have room; returns the positions covered. */
static size_t pack_hits(b2_harvest *harvest, size_t base, size_t span, bouma2_hit *hits,
                        size_t capacity, size_t *count)
{
    size_t position = first_position(harvest, span);
    while (position < span && *count + B2_MAX_TIERS + 1 <= capacity) {
        for (size_t i = 0; i < B2_MAX_TIERS; i++) {
            b2_hits *tier = &harvest->hits[i];
            if (tier->count != 0 && tier->positions[0] == position) {
                hits[(*count)++] = make_hit(base + position, i, 1);
                tier->positions++;
                tier->count--;
            }
        }
        if (harvest->runs.count != 0 && harvest->runs.list->next == position) {
            /* A run's hit ends at the next motif's, so that any prefix of the hits is whole. */
            b2_run *run = harvest->runs.list++;
            harvest->runs.count--;
            run->next = (uint32_t)b2_min(run->stop, first_position(harvest, span));
            hits[(*count)++] = make_hit(base + position, B2_RUN_SOURCE, run->next - position);
            if (run->next < run->stop) {
                harvest->runs.list--;
                harvest->runs.count++;
            }
        }
        position = first_position(harvest, span);
    }
    return position;
}

static bouma2_status enter(bouma2_scratch *scratch, const void *data, size_t length)
{
    if (scratch != NULL && scratch->matcher->settings.leftmost_longest) {
        return BOUMA2_ERROR_UNSUPPORTED;
    }
    if ((uint64_t)length > UINT64_MAX >> OFFSET_SHIFT) {
        return BOUMA2_ERROR_LIMIT;
    }
    return b2_scratch_enter(scratch, data, length);
}

bouma2_status bouma2_harvest(bouma2_scratch *scratch, const void *data, size_t length, size_t *from,
                             size_t to, bouma2_hit *hits, size_t capacity, size_t *count)
{
    if (from == NULL || hits == NULL || count == NULL || *from > to || to > length ||
        capacity < BOUMA2_MIN_HARVEST) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    bouma2_status status = enter(scratch, data, length);
    if (status != BOUMA2_OK) {
        return status;
    }
    b2_gate *gate = b2_selector_open(&scratch->selector, NULL, NULL, 0).gate;
    size_t past = to;
    if (gate != NULL) {
        b2_gate_narrow(gate, scratch->harvester.ends, from, &past);
    }
    *count = 0;
    for (bool has_room = true; has_room && *from < past;) {
        b2_block block = {data, length, *from};
        size_t span =
            b2_min(past - *from, b2_min(capacity, MAX_SPAN / SPAN_PER_HIT) * SPAN_PER_HIT);
        b2_harvest harvest;
        b2_harvest_block(&scratch->harvester, &block, span, &harvest);
        size_t covered = pack_hits(&harvest, *from, span, hits, capacity, count);
        b2_scratch_observe(scratch, block.data + *from, covered);
        *from += covered;
        has_room = covered == span;
    }
    *from = *from == past ? to : *from;
    b2_scratch_leave(scratch);
    return BOUMA2_OK;
}

/* Unpacks the leading hits that ascend within one block, and returns their number. */
static size_t unpack_hits(bouma2_scratch *scratch, const b2_block *block, const bouma2_hit *hits,
                          size_t count, b2_harvest *harvest)
{
    *harvest = (b2_harvest){.runs.list = scratch->harvester.runs};
    for (size_t i = 0; i < scratch->matcher->tier_count; i++) {
        harvest->hits[i].positions = scratch->harvester.hits + i * B2_MAX_HITS;
    }
    size_t taken = 0;
    for (; taken < count && (taken == 0 || hits[taken] > hits[taken - 1]); taken++) {
        size_t position = (size_t)bouma2_hit_offset(hits[taken]) - block->base;
        size_t stop = position + (size_t)(hits[taken] % MAX_SPAN) + 1;
        size_t source = hit_source(hits[taken]);
        if (stop > B2_BLOCK_SIZE || harvest->runs.count == B2_MAX_RUNS) {
            break;
        }
        if (source != B2_RUN_SOURCE) {
            scratch->harvester.hits[source * B2_MAX_HITS + harvest->hits[source].count++] =
                (uint16_t)position;
            continue;
        }
        b2_run run = b2_measure_run(scratch->matcher, block, position, stop);
        harvest->runs.list[harvest->runs.count] = run;
        harvest->runs.count += run.next < run.stop;
    }
    return taken;
}

static bool is_valid_hit(const bouma2_matcher *matcher, bouma2_hit hit, size_t length)
{
    bool has_source = hit_source(hit) == B2_RUN_SOURCE
                          ? matcher->shortest_run != 0
                          : hit_source(hit) < matcher->tier_count && hit % MAX_SPAN == 0;
    return has_source && bouma2_hit_offset(hit) < length;
}

bouma2_status bouma2_resolve(bouma2_scratch *scratch, const void *data, size_t length,
                             const bouma2_hit *hits, size_t count, bouma2_match_fn on_match,
                             void *context)
{
    if (on_match == NULL || (hits == NULL && count != 0)) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    bouma2_status status = enter(scratch, data, length);
    if (status != BOUMA2_OK) {
        return status;
    }
    for (size_t i = 0; i < count && status == BOUMA2_OK; i++) {
        if (!is_valid_hit(scratch->matcher, hits[i], length)) {
            status = BOUMA2_ERROR_ARGUMENT;
        }
    }
    b2_sink sink = b2_selector_open(&scratch->selector, on_match, context, 0);
    scratch->resolver.queues.gate = sink.gate;
    for (size_t done = 0; done < count && status == BOUMA2_OK;) {
        b2_block block = {data, length, (size_t)bouma2_hit_offset(hits[done])};
        b2_harvest harvest;
        done += unpack_hits(scratch, &block, hits + done, count - done, &harvest);
        if (!b2_resolve_block(&scratch->resolver, &block, &harvest, &sink, NULL)) {
            status = BOUMA2_STOPPED;
        }
    }
    b2_gate_reset(&scratch->selector.gate);
    b2_scratch_leave(scratch);
    return status;
}
