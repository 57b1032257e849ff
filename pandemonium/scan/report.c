/* Turns a record's candidates into hits. PCRE2 runs last, and only on candidates that are not sure
 * and that the mode still needs. */
#include <stdlib.h>

#include "scan/scratch.h"

enum {
    FEW_CANDIDATES = 48 /* nearly in order already, so insertion is fastest */
};

static uint64_t record_number(pan_scratch *scratch)
{
    pan_job *job = &scratch->job;
    size_t start = (size_t)(scratch->record.begin - job->data);
    job->records += scratch->set->kernel->count_byte(job->data + job->counted, start - job->counted,
                                                     (uint8_t)job->separator);
    job->counted = start;
    return job->records + 1;
}

pan_action pan_emit(pan_scratch *scratch, uint32_t pattern, const char *gave_up, size_t span_count)
{
    const pan_record *record = &scratch->record;
    const pan_job *job = &scratch->job;
    pan_hit hit = {.id = scratch->set->patterns.items[pattern].id,
                   .pattern = pattern,
                   .gave_up = gave_up,
                   .record = (const char *)record->begin,
                   .record_length = (size_t)(record->end - record->begin),
                   .record_offset = job->offset + (uint64_t)(record->begin - job->data),
                   .record_number = scratch->number_records ? record_number(scratch) : 0,
                   .spans = span_count > 0 ? scratch->spans.items : NULL,
                   .span_count = span_count};
    pan_action action = job->on_hit(job->context, &hit);
    if (action == PAN_STOP) {
        scratch->status = PAN_STOPPED;
        return PAN_NEXT_RECORD;
    }
    return action;
}

static int by_pattern(const void *a, const void *b)
{
    uint32_t left = ((const pan_candidate *)a)->pattern;
    uint32_t right = ((const pan_candidate *)b)->pattern;
    return (left > right) - (left < right);
}

static void sort_candidates(pan_candidate *candidates, size_t count)
{
    if (count > FEW_CANDIDATES) {
        qsort(candidates, count, sizeof *candidates, by_pattern);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        if (candidates[i - 1].pattern > candidates[i].pattern) {
            pan_candidate moved = candidates[i];
            size_t at = i;
            for (; at > 0 && candidates[at - 1].pattern > moved.pattern; at--) {
                candidates[at] = candidates[at - 1];
            }
            candidates[at] = moved;
        }
    }
}

static void report_without_spans(pan_scratch *scratch)
{
    pan_action action = PAN_CONTINUE;
    for (size_t i = 0;
         i < scratch->candidates.count && action != PAN_NEXT_RECORD && scratch->status == PAN_OK;
         i++) {
        const pan_candidate *candidate = &scratch->candidates.items[i];
        pan_search search;
        if (candidate->sure || (pan_begin_search(scratch, candidate, &search) &&
                                pan_search_from(scratch, &search, search.from, false, &action))) {
            scratch->states[candidate->pattern].counters[PAN_COUNTER_MATCHES]++;
            action = pan_emit(scratch, candidate->pattern, NULL, 0);
            action = scratch->job.mode == PAN_MODE_WHICH ? action : PAN_NEXT_RECORD;
        }
    }
}

void pan_report_record(pan_scratch *scratch)
{
    if (scratch->job.mode == PAN_MODE_ANY && scratch->record.cutoff == 0) {
        /* Nothing is added after the sure candidate that decided the record. */
        scratch->candidates.items[0] = scratch->candidates.items[scratch->candidates.count - 1];
        scratch->candidates.count = 1;
    } else if (scratch->record.odd) {
        pan_take_second_look(scratch);
    }
    sort_candidates(scratch->candidates.items, scratch->candidates.count);
    if (scratch->job.mode == PAN_MODE_ALL) {
        pan_report_all(scratch);
    } else if (scratch->job.mode == PAN_MODE_LEFTMOST_LONGEST) {
        pan_report_leftmost_longest(scratch);
    } else {
        report_without_spans(scratch);
    }
}
