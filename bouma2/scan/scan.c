/* Scans of a buffer or a range of it, block by block. */
#include "scan/scratch.h"

/* Hits and trie nodes in a block, none a match, that make it worth looking for a period. */
#define FLOOD_WORK (B2_BLOCK_SIZE / 2)

/* A flood with no period is looked at ever less often, down to one block in this many. */
#define MAX_FLOOD_PATIENCE 64U

bool b2_scan(bouma2_scratch *scratch, const uint8_t *data, size_t length, size_t from, size_t to,
             const b2_sink *sink)
{
    size_t floods = 0;
    size_t patience = 1;
    while (from < to) {
        b2_block block = {data, length, from};
        size_t span = b2_min(to - from, B2_BLOCK_SIZE);
        uint64_t work = scratch->motif_hits + scratch->visits;
        uint64_t matches = scratch->matches;
        b2_harvest harvest;
        b2_harvest_block(scratch, &block, span, &harvest);
        bool has_runs = harvest.run_count != 0;
        if (!b2_resolve_block(scratch, &block, &harvest, sink)) {
            return false;
        }
        from += span;
        bool flooded = scratch->motif_hits + scratch->visits - work >= FLOOD_WORK &&
                       scratch->matches == matches && !has_runs;
        if (flooded && from < to && ++floods >= patience) {
            size_t resumed = b2_skip_repetition(scratch, &block, to);
            patience = resumed > from ? 1 : b2_min(2 * patience, MAX_FLOOD_PATIENCE);
            floods = 0;
            from = resumed;
        }
    }
    return true;
}

static bool scan_leftmost(bouma2_scratch *scratch, const uint8_t *data, size_t length,
                          bouma2_match_fn on_match, void *context)
{
    b2_leftmost *leftmost = &scratch->leftmost;
    b2_leftmost_deliver_to(leftmost, on_match, context);
    b2_sink sink = {b2_leftmost_offer, leftmost, 0};
    bool finished =
        b2_scan(scratch, data, length, 0, length, &sink) && b2_leftmost_finish(leftmost);
    b2_leftmost_reset(leftmost);
    return finished;
}

static bouma2_status scan(bouma2_scratch *scratch, const uint8_t *data, size_t length, size_t from,
                          size_t to, bouma2_match_fn on_match, void *context)
{
    if (on_match == NULL || from > to || to > length) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    bouma2_status status = b2_scratch_enter(scratch, data, length);
    if (status != BOUMA2_OK) {
        return status;
    }
    if (from < to) {
        b2_scratch_observe(scratch, data + from, to - from);
        bool finished =
            scratch->matcher->settings.leftmost_longest
                ? scan_leftmost(scratch, data, length, on_match, context)
                : b2_scan(scratch, data, length, from, to, &(b2_sink){on_match, context, 0});
        status = finished ? BOUMA2_OK : BOUMA2_STOPPED;
    }
    b2_scratch_leave(scratch);
    return status;
}

bouma2_status bouma2_scan(bouma2_scratch *scratch, const void *data, size_t length,
                          bouma2_match_fn on_match, void *context)
{
    return scan(scratch, data, length, 0, length, on_match, context);
}

bouma2_status bouma2_scan_range(bouma2_scratch *scratch, const void *data, size_t length,
                                size_t from, size_t to, bouma2_match_fn on_match, void *context)
{
    if (scratch != NULL && scratch->matcher->settings.leftmost_longest) {
        return BOUMA2_ERROR_UNSUPPORTED;
    }
    return scan(scratch, data, length, from, to, on_match, context);
}
