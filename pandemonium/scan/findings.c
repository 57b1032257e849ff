/* Sweeps a block pattern by pattern, and files the results record by record. Patterns are swept
 * last to first and each finding goes to the front, so a record's list is in rule order. */
#include <stdlib.h>
#include <string.h>

#include "scan/scratch.h"
#include "match/sweep.h"

/* A sweep goes the way that has lately been cheaper, and tries the other once in this many blocks.
 */
enum {
    TRIAL_PERIOD = 32
};

/* A block with more findings than this, beyond one for each pattern, is cut and swept again. */
enum {
    MOST_FINDINGS = 1 << 20
};

static bool is_long(const pan_findings *found)
{
    return found->length > PAN_BLOCK_BYTES;
}

static size_t words_in_use(const pan_findings *found)
{
    return is_long(found) ? 1 : found->length / 64 + 1;
}

static bool open_findings(pan_findings *found)
{
    if (found->records == NULL) {
        found->records = malloc(pan_bitmap_words(PAN_BLOCK_BYTES) * sizeof *found->records);
    }
    if (found->first == NULL) {
        found->first = malloc((PAN_BLOCK_BYTES + 1) * sizeof *found->first);
    }
    if (found->records == NULL || found->first == NULL) {
        return false;
    }
    memset(found->records, 0, words_in_use(found) * sizeof *found->records);
    return true;
}

static void file_records(pan_scratch *scratch, pan_bits ends, uint32_t pattern, bool sure)
{
    static const uint64_t only_record = 1;
    pan_findings *found = &scratch->found;
    if (ends == NULL || scratch->block.failed) {
        return;
    }
    if ((found->findings.count == 0 && !open_findings(found)) ||
        !pan_reserve(&found->findings, 64 * words_in_use(found))) {
        scratch->status = PAN_ERROR_MEMORY;
        return;
    }
    ends = is_long(found) ? &only_record : ends;
    uint32_t count = (uint32_t)found->findings.count;
    for (size_t word = 0, words = words_in_use(found); word < words; word++) {
        for (uint64_t bits = ends[word]; bits != 0; bits &= bits - 1) {
            uint32_t *first = &found->first[64 * word + (size_t)__builtin_ctzll(bits)];
            bool listed = (found->records[word] & bits & (0 - bits)) != 0;
            found->findings.items[count] = (pan_finding){2 * pattern + sure, listed ? *first : 0};
            *first = ++count;
        }
        found->records[word] |= ends[word];
    }
    found->findings.count = count;
}

static bool block_satisfies(pan_scratch *scratch, const pan_node *query)
{
    return pan_block_satisfies(&scratch->block, query);
}

static void sweep_pattern(pan_scratch *scratch, uint32_t number)
{
    const pan_pattern *pattern = &scratch->set->patterns.items[number];
    pan_pattern_state *state = &scratch->states[number];
    if (state->disabled || !pan_block_has_length(&scratch->block, pattern->min_length)) {
        return;
    }
    uint64_t started = pan_start_timer(scratch);
    uint64_t work_before = scratch->block.work;
    bool asks = (state->work[true] <= state->work[false]) !=
                ((scratch->found.blocks + number) % TRIAL_PERIOD == 0);
    if (!asks || pan_ask_queries(scratch, number, block_satisfies)) {
        pan_swept swept = pan_sweep(&scratch->block, pattern);
        file_records(scratch, swept.sure, number, true);
        file_records(scratch, swept.likely, number, false);
    }
    uint64_t work = scratch->block.work - work_before;
    scratch->tuning.sweep_work += work;
    state->work[asks] = (uint8_t)pan_min((3U * state->work[asks] + work + 2) / 4, UINT8_MAX);
    pan_stop_timer(scratch, state, started);
}

static size_t next_end(const pan_findings *found, size_t word)
{
    for (size_t words = words_in_use(found); word < words; word++) {
        if (found->records[word] != 0) {
            return is_long(found) ? found->length
                                  : 64 * word + (size_t)__builtin_ctzll(found->records[word]);
        }
    }
    return SIZE_MAX;
}

bool pan_sweep_block(pan_scratch *scratch, pan_subject block)
{
    const pan_routing *routing = scratch->tuning.routing;
    pan_findings *found = &scratch->found;
    found->findings.count = 0;
    found->length = block.length;
    found->blocks++;
    if (!pan_block_open(&scratch->block, scratch->set, block, scratch->job.separator)) {
        scratch->status = PAN_ERROR_MEMORY;
        return false;
    }
    for (size_t i = routing->swept.count; i > 0 && scratch->status == PAN_OK; i--) {
        sweep_pattern(scratch, routing->swept.items[i - 1]);
        if (found->findings.count > MOST_FINDINGS + routing->swept.count) {
            found->block_bytes = block.length / 2;
            return false;
        }
    }
    file_records(scratch, pan_records_with_strays(&scratch->block),
                 PAN_ODD_RECORD + PAN_TRAIT_STRAYS, false);
    file_records(scratch, pan_records_with_rare_cases(&scratch->block),
                 PAN_ODD_RECORD + PAN_TRAIT_RARE_CASES, false);
    if (scratch->block.failed) {
        scratch->status = PAN_ERROR_MEMORY;
    }
    found->next_end = found->findings.count == 0 ? SIZE_MAX : next_end(found, 0);
    return scratch->status == PAN_OK;
}

void pan_take_findings(pan_scratch *scratch)
{
    pan_findings *found = &scratch->found;
    size_t end = is_long(found) ? 0 : found->next_end;
    for (uint32_t at = found->first[end]; at != 0 && scratch->record.cutoff != 0;) {
        pan_finding finding = found->findings.items[at - 1];
        uint32_t pattern = finding.pattern_and_sure / 2;
        if (pattern >= PAN_ODD_RECORD) {
            scratch->record.odd |= pattern - PAN_ODD_RECORD;
        } else {
            scratch->states[pattern].counters[PAN_COUNTER_CANDIDATES]++;
            pan_add_candidate(
                scratch, (pan_candidate){.pattern = pattern, .sure = finding.pattern_and_sure % 2});
        }
        at = finding.next;
    }
    found->records[end / 64] &= found->records[end / 64] - 1;
    found->next_end = next_end(found, end / 64);
}
