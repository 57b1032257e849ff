/* Decides one candidate, and gives hits to the caller. The modes are made of these steps. */
#ifndef PAN_SCAN_REPORT_H
#define PAN_SCAN_REPORT_H

#include "scan/job.h"
#include "scan/judge.h"

typedef struct {
    pan_judge *judge;
    pan_searcher *searcher;
    const pan_kernel_calls *kernel;
    bool number_records;
    pan_job *job;
    pan_hit hit;       /* its record is the open one, where the caller has it */
    pan_action action; /* the callback's last answer in this record; never PAN_STOP */
} pan_reporter;

static inline void pan_begin_report(pan_reporter *reporter, const uint8_t *record)
{
    const pan_job *job = reporter->job;
    reporter->hit.record = (const char *)record;
    reporter->hit.record_length = pan_record_length(reporter->judge->record);
    reporter->hit.record_offset = job->offset + (uint64_t)(record - job->data);
    reporter->hit.record_number = 0;
    reporter->action = PAN_CONTINUE;
}

static inline bool pan_record_goes_on(const pan_reporter *reporter)
{
    return reporter->action != PAN_NEXT_RECORD && reporter->job->status == PAN_OK;
}

/* Whether the candidate matches. Given a `search`, that then has the first match. Here and below,
 * giving up is reported, and lack of memory ends the job. */
bool pan_decide(pan_reporter *reporter, pan_candidate *candidate, pan_search *search);

/* For the functions below alone. */
void pan_report_failure(pan_reporter *reporter, uint32_t pattern, pan_run_result result);
void pan_number_record(pan_reporter *reporter);

/* Ends a step whose timer was `started`. */
PAN_INLINE bool pan_is_match(pan_reporter *reporter, uint32_t pattern, uint64_t started,
                             pan_run_result result)
{
    pan_stop_timer(reporter->judge->tally, pattern, started);
    if (result != PAN_RUN_MATCH && result != PAN_RUN_NO_MATCH) {
        pan_report_failure(reporter, pattern, result);
    }
    return result == PAN_RUN_MATCH;
}

/* As their namesakes in search.h, and true for a match. */
bool pan_find_past(pan_reporter *reporter, pan_search *search, size_t offset);
bool pan_find_spans(pan_reporter *reporter, pan_search *search);

static inline bool pan_find_from(pan_reporter *reporter, pan_search *search, size_t from,
                                 bool after_empty)
{
    uint64_t started = pan_start_timer(reporter->judge->tally);
    return pan_is_match(reporter, search->pattern, started,
                        pan_search_from(reporter->searcher, search, from, after_empty));
}

/* `span_count` of the searcher's spans go with it. */
PAN_INLINE void pan_emit(pan_reporter *reporter, uint32_t pattern, const char *gave_up,
                         size_t span_count)
{
    pan_hit *hit = &reporter->hit;
    hit->id = reporter->judge->catalog->patterns.items[pattern].id;
    hit->pattern = pattern;
    hit->gave_up = gave_up;
    hit->spans = span_count > 0 ? reporter->searcher->spans.items : NULL;
    hit->span_count = span_count;
    if (reporter->number_records && hit->record_number == 0) {
        pan_number_record(reporter);
    }
    reporter->action = reporter->job->on_hit(reporter->job->context, hit);
    if (reporter->action == PAN_STOP) {
        reporter->job->status = PAN_STOPPED;
        reporter->action = PAN_NEXT_RECORD;
    }
}

/* Completes the search's match, and emits it. */
PAN_INLINE void pan_emit_match(pan_reporter *reporter, pan_search *search)
{
    if (pan_match_is_complete(reporter->searcher, search) || pan_find_spans(reporter, search)) {
        pan_emit(reporter, search->pattern, NULL, pan_span_count(reporter->searcher, search));
    }
}

#endif
