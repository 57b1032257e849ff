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
    const uint8_t *record; /* where the caller has it */
    pan_action action;     /* the callback's last answer in this record; never PAN_STOP */
} pan_reporter;

static inline bool pan_record_goes_on(const pan_reporter *reporter)
{
    return reporter->action != PAN_NEXT_RECORD && reporter->job->status == PAN_OK;
}

/* Whether the candidate matches. Given a `search`, that then has the first match. Here and below,
 * giving up is reported, and lack of memory ends the job. */
bool pan_decide(pan_reporter *reporter, pan_candidate *candidate, pan_search *search);

/* As their namesakes in search.h, and true for a match. */
bool pan_find_from(pan_reporter *reporter, pan_search *search, size_t from, bool after_empty);
bool pan_find_past(pan_reporter *reporter, pan_search *search, size_t offset);
bool pan_find_spans(pan_reporter *reporter, pan_search *search);

/* `span_count` of the searcher's spans go with it. */
void pan_emit(pan_reporter *reporter, uint32_t pattern, const char *gave_up, size_t span_count);

/* Completes the search's match, and emits it. */
void pan_emit_match(pan_reporter *reporter, pan_search *search);

#endif
