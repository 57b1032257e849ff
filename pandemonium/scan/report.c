/* A search runs last: for spans, or where no filter is sure. */
#include "scan/report.h"

/* PCRE2's work cannot be counted, so it is taken to grow with the record and the pattern. */
enum {
    SEARCH_WORK = 50,
    SOURCE_BYTES_PER_WORK = 8
};

static const pan_pattern *pattern_of(const pan_reporter *reporter, uint32_t number)
{
    return &reporter->judge->catalog->patterns.items[number];
}

static uint64_t *counters_of(const pan_reporter *reporter, uint32_t pattern)
{
    return reporter->judge->tally->patterns[pattern].counters;
}

void pan_number_record(pan_reporter *reporter)
{
    pan_job *job = reporter->job;
    size_t start = (size_t)((const uint8_t *)reporter->hit.record - job->data);
    job->records += reporter->kernel->count_byte(job->data + job->counted, start - job->counted,
                                                 (uint8_t)job->framing.separator);
    job->counted = start;
    reporter->hit.record_number = job->records + 1;
}

void pan_report_failure(pan_reporter *reporter, uint32_t pattern, pan_run_result result)
{
    if (result == PAN_RUN_NO_MEMORY) {
        reporter->job->status = PAN_ERROR_MEMORY;
    } else if (pan_record_may_match(reporter->judge, pattern)) {
        reporter->job->gave_up = true;
        counters_of(reporter, pattern)[PAN_COUNTER_GAVE_UP]++;
        pan_emit(reporter, pattern, pan_why_given_up(&reporter->searcher->confirmer), 0);
    }
}

static pan_run_result search_first(pan_reporter *reporter, const pan_candidate *candidate,
                                   pan_search *search, bool wants_spans)
{
    pan_give_margins(reporter->judge);
    search->pattern = candidate->pattern;
    search->where = candidate->where;
    search->wants_spans = wants_spans;
    search->range = candidate->first_range;
    if (!pan_begin_search(reporter->searcher, search)) {
        return PAN_RUN_NO_MEMORY;
    }
    uint64_t confirmed = reporter->searcher->confirmer.searches;
    pan_run_result result =
        wants_spans ? pan_search_from(reporter->searcher, search, search->where.least, false)
                    : pan_search_any(reporter->searcher, search);
    counters_of(reporter, search->pattern)[PAN_COUNTER_CONFIRMATIONS] +=
        reporter->searcher->confirmer.searches != confirmed;
    return result;
}

/* What a search took, if a screen could have spared it. */
static uint64_t avoidable_work(const pan_reporter *reporter, uint32_t number, bool needed)
{
    const pan_pattern *pattern = pattern_of(reporter, number);
    return needed ? 0
                  : SEARCH_WORK + pan_record_length(reporter->judge->record) +
                        pattern->source_length / SOURCE_BYTES_PER_WORK;
}

bool pan_decide(pan_reporter *reporter, pan_candidate *candidate, pan_search *search)
{
    pan_judge *judge = reporter->judge;
    uint32_t number = candidate->pattern;
    uint64_t started = pan_start_timer(judge->tally);
    bool known = pan_is_known_to_match(candidate);
    if (known) {
        counters_of(reporter, number)[PAN_COUNTER_CANDIDATES]++;
    } else {
        pan_filter(judge, candidate, search != NULL);
    }
    pan_run_result result = candidate->verdict == PAN_YES ? PAN_RUN_MATCH : PAN_RUN_NO_MATCH;
    uint64_t searching = 0;
    if (judge->candidates->failed) {
        result = PAN_RUN_NO_MEMORY;
    } else if (candidate->verdict == PAN_MAYBE || (result == PAN_RUN_MATCH && search != NULL)) {
        pan_search own;
        result = search_first(reporter, candidate, search != NULL ? search : &own, search != NULL);
        bool needed =
            result == PAN_RUN_MATCH &&
            (search != NULL || !(pattern_of(reporter, number)->traits & PAN_TRAIT_SCREENABLE));
        searching = avoidable_work(reporter, number, needed);
    }
    if (!known) {
        pan_learn(judge, candidate, result == PAN_RUN_MATCH, searching);
    }
    counters_of(reporter, number)[PAN_COUNTER_MATCHES] += result == PAN_RUN_MATCH;
    return pan_is_match(reporter, number, started, result);
}

bool pan_find_past(pan_reporter *reporter, pan_search *search, size_t offset)
{
    uint64_t started = pan_start_timer(reporter->judge->tally);
    return pan_is_match(reporter, search->pattern, started,
                        pan_search_past(reporter->searcher, search, offset));
}

bool pan_find_spans(pan_reporter *reporter, pan_search *search)
{
    uint64_t started = pan_start_timer(reporter->judge->tally);
    return pan_is_match(reporter, search->pattern, started,
                        pan_complete_match(reporter->searcher, search));
}
