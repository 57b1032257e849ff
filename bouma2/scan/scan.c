/*
 * Scans of a buffer or a range of it, block by block. When hits and trie visits that come to
 * nothing cost more than an automaton would, the automaton takes over for a stretch, and only the
 * places that it points out are scanned.
 */
#include "scan/scan.h"

/* The automaton gives way when words may end more often than once in this many bytes. */
#define BYTES_PER_STOP 64U
#define FREE_STOPS 16U

B2_INLINE void watch_for_flood(bouma2_scratch *scratch, size_t bytes, size_t hits, size_t visits,
                               size_t matches)
{
    if (B2_UNLIKELY(b2_watch_add(&scratch->flood, bytes, hits, visits, matches))) {
        b2_verdict verdict = b2_watch_judge(&scratch->flood);
        scratch->resolver.queues.skips_contours = verdict.skips_contours;
        scratch->automaton.credit += verdict.credit;
    }
}

static bool scan_block(bouma2_scratch *scratch, b2_block *block, size_t to, const b2_sink *sink)
{
    size_t span = b2_min(to - block->base, B2_BLOCK_SIZE);
    b2_harvest harvest;
    b2_harvest_block(&scratch->harvester, block, span, &harvest);
    bool finished = b2_resolve_block(&scratch->resolver, block, &harvest, sink, &span);
    block->base += span;
    return finished;
}

/* Moves the block's base past motifs that the automaton has cleared or had scanned. */
static bool scan_flood(bouma2_scratch *scratch, b2_block *block, size_t to, const b2_sink *sink)
{
    b2_automaton *automaton = &scratch->automaton;
    size_t from = block->base;
    size_t limit = from + b2_min(to - from, scratch->flood.remaining);
    size_t paid_until = from;
    size_t at = from - b2_min(from, B2_MAX_LEAD);
    b2_automaton_restart(automaton);
    bool gave_up = false;
    for (size_t stops = 0; at < limit && !gave_up;) {
        b2_automaton_result result =
            b2_automaton_run(automaton, block->data, &at, at + b2_min(limit - at, B2_BLOCK_SIZE));
        bool all_clear = result == B2_REACHED_LIMIT && at == block->length;
        block->base = b2_max(block->base, all_clear ? at : at - b2_automaton_depth(automaton));
        automaton->credit += b2_watch_credit(&scratch->flood, block->base - paid_until);
        while (result == B2_WORD_MAY_END && block->base < at) {
            if (!scan_block(scratch, block, at, sink)) {
                return false;
            }
        }
        paid_until = block->base;
        stops += result == B2_WORD_MAY_END;
        gave_up =
            result == B2_GAVE_UP || stops > FREE_STOPS + (block->base - from) / BYTES_PER_STOP;
    }
    scratch->flood.remaining = gave_up ? 0 : scratch->flood.remaining - (limit - from);
    return true;
}

static bool scan_blocks(bouma2_scratch *scratch, const uint8_t *data, size_t length, size_t from,
                        size_t to, const b2_sink *sink)
{
    b2_block block = {data, length, from};
    while (block.base < to) {
        if (sink->gate != NULL) {
            b2_gate_narrow(sink->gate, scratch->harvester.ends, &block.base, &to);
        }
        if (scratch->flood.remaining != 0 && block.base < to &&
            !scan_flood(scratch, &block, to, sink)) {
            return false;
        }
        size_t start = block.base;
        uint64_t hits = scratch->harvester.hit_count;
        uint64_t visits = scratch->resolver.visits;
        uint64_t matches = scratch->resolver.matches;
        if (start < to && !scan_block(scratch, &block, to, sink)) {
            return false;
        }
        if (scratch->flood.remaining == 0) {
            watch_for_flood(scratch, block.base - start,
                            (size_t)(scratch->harvester.hit_count - hits),
                            (size_t)(scratch->resolver.visits - visits),
                            (size_t)(scratch->resolver.matches - matches));
        }
    }
    return true;
}

B2_INLINE bool scan_any(bouma2_scratch *scratch, const uint8_t *data, size_t length, size_t from,
                        size_t to, const b2_sink *sink)
{
    if (to - from != length || length - 1 >= B2_SHORT_SIZE || scratch->flood.remaining != 0) {
        return scan_blocks(scratch, data, length, from, to, sink);
    }
    const bouma2_matcher *matcher = scratch->matcher;
    b2_short_pass *pass = &scratch->short_pass;
    b2_queues *queues = &scratch->resolver.queues;
    bool fits = matcher->settings.kernel->scan_short(matcher, data, length, scratch->harvester.ends,
                                                     pass, queues);
    scratch->harvester.lookups += pass->lookups;
    scratch->harvester.hit_count += pass->hit_count;
    scratch->resolver.descents += queues->descents;
    scratch->resolver.visits += queues->visits;
    watch_for_flood(scratch, length, pass->hit_count, queues->visits,
                    queues->matches + queues->pruned);
    if (B2_UNLIKELY(!fits)) {
        return scan_blocks(scratch, data, length, from, to, sink);
    }
    if ((queues->matches | pass->run_count) == 0) {
        return true;
    }
    b2_block block = {data, length, 0};
    b2_runs runs = {0};
    if (pass->run_count != 0) {
        runs = b2_measure_runs(&scratch->harvester, &block,
                               (b2_hits){pass->run_starts, pass->run_count}, length);
    }
    return b2_report_matches(matcher, &block, queues, &runs, sink) &&
           (runs.count == 0 || b2_report_runs(matcher, &block, &runs, length, sink));
}

bool b2_scan(bouma2_scratch *scratch, const uint8_t *data, size_t length, size_t from, size_t to,
             const b2_sink *sink)
{
    b2_gate *gate = sink->gate;
    scratch->resolver.queues.gate = gate;
    if (gate != NULL) {
        gate->origin = sink->origin;
        gate->whole = to - from == length ? data : NULL;
        size_t first = from;
        size_t past = to;
        b2_gate_narrow(gate, scratch->harvester.ends, &first, &past);
        if (first == past) {
            return true;
        }
    }
    return scan_any(scratch, data, length, from, to, sink);
}

static bool scan_and_select(bouma2_scratch *scratch, const uint8_t *data, size_t length,
                            size_t from, size_t to, bouma2_match_fn on_match, void *context)
{
    b2_sink sink = b2_selector_open(&scratch->selector, on_match, context, 0);
    return b2_selector_close(&scratch->selector, b2_scan(scratch, data, length, from, to, &sink));
}

B2_INLINE bouma2_status scan(bouma2_scratch *scratch, const uint8_t *data, size_t length,
                             size_t from, size_t to, bouma2_match_fn on_match, void *context)
{
    if (scratch == NULL || on_match == NULL || from > to || to > length) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    bouma2_status status = b2_scratch_enter(scratch, data, length);
    if (status != BOUMA2_OK) {
        return status;
    }
    if (from < to) {
        b2_scratch_observe(scratch, data + from, to - from);
        bool finished =
            b2_selects(scratch->matcher)
                ? scan_and_select(scratch, data, length, from, to, on_match, context)
                : scan_any(scratch, data, length, from, to, &(b2_sink){on_match, context, 0, NULL});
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
