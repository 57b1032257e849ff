/* Candidates are taken in rule order, and only until the mode or the callback has had enough. */
#include "scan/modes.h"

/* One turn of PCRE2's global loop. */
static bool next_match(pan_reporter *reporter, pan_search *search)
{
    size_t end = search->match.end;
    if (search->match.start != end) {
        /* With \K in a lookaround, a match that is not empty may still make no headway. */
        return end > search->attempt ? pan_find_from(reporter, search, end, false)
                                     : pan_find_past(reporter, search, search->attempt);
    }
    const uint64_t *given_up =
        &reporter->judge->tally->patterns[search->pattern].counters[PAN_COUNTER_GAVE_UP];
    uint64_t before = *given_up;
    unsigned traits = reporter->judge->catalog->patterns.items[search->pattern].traits;
    if (end < pan_length_for(reporter->judge->record, traits) &&
        pan_find_from(reporter, search, end, true)) {
        return true;
    }
    return *given_up == before && reporter->job->status == PAN_OK &&
           pan_find_past(reporter, search, end);
}

/* Each is true if the candidate matches. */

static bool report_matches(pan_reporter *reporter, pan_candidate *candidate)
{
    pan_search search;
    if (!pan_decide(reporter, candidate, &search)) {
        return false;
    }
    do {
        pan_emit_match(reporter, &search);
    } while (reporter->job->mode == PAN_MODE_ALL && pan_record_goes_on(reporter) &&
             reporter->action != PAN_NEXT_PATTERN && next_match(reporter, &search));
    return true;
}

PAN_INLINE bool report_pattern(pan_reporter *reporter, pan_candidate *candidate)
{
    if (pan_is_known_to_match(candidate)) {
        uint64_t *counters = reporter->judge->tally->patterns[candidate->pattern].counters;
        counters[PAN_COUNTER_CANDIDATES]++;
        counters[PAN_COUNTER_MATCHES]++;
    } else if (!pan_decide(reporter, candidate, NULL)) {
        return false;
    }
    pan_emit(reporter, candidate->pattern, NULL, 0);
    return true;
}

static pan_candidate *sure_candidate(const pan_candidates *candidates)
{
    pan_candidate *candidate = candidates->list.items;
    while (candidate->verdict != PAN_YES) {
        candidate++;
    }
    return candidate;
}

uint32_t pan_report_first(pan_reporter *reporter, uint32_t from, uint32_t to)
{
    pan_candidates *candidates = reporter->judge->candidates;
    pan_sort_candidates(candidates);
    for (size_t i = 0; i < candidates->order.count && pan_record_goes_on(reporter); i++) {
        pan_candidate *candidate = pan_candidate_at(candidates, i);
        if (candidate->pattern >= pan_min(to, candidates->cutoff)) {
            break;
        }
        if (candidate->pattern >= from &&
            (reporter->job->mode == PAN_MODE_CLASSIFY ? report_matches(reporter, candidate)
                                                      : report_pattern(reporter, candidate))) {
            return candidate->pattern;
        }
    }
    return PAN_NO_PATTERN;
}

void pan_report_record(pan_reporter *reporter, pan_searches *searches)
{
    pan_candidates *candidates = reporter->judge->candidates;
    pan_mode mode = reporter->job->mode;
    if (candidates->cutoff == 0) {
        report_pattern(reporter, sure_candidate(candidates));
        return;
    }
    if (mode == PAN_MODE_ANY || pan_wants_first(mode)) {
        pan_report_first(reporter, 0, PAN_NO_PATTERN);
        return;
    }
    pan_sort_candidates(candidates);
    if (mode == PAN_MODE_LEFTMOST_LONGEST) {
        pan_report_leftmost(reporter, searches);
        return;
    }
    for (size_t i = 0; i < candidates->order.count && pan_record_goes_on(reporter); i++) {
        if (mode == PAN_MODE_ALL) {
            report_matches(reporter, pan_candidate_at(candidates, i));
        } else {
            report_pattern(reporter, pan_candidate_at(candidates, i));
        }
    }
}
