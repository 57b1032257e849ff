/* The modes with spans. Searches run in the text that PCRE2 sees; offsets go back to the original
 * bytes only as they are reported. */
#include "scan/scratch.h"

static size_t original_offset(const pan_scratch *scratch, const pan_search *search, size_t offset)
{
    return search->repaired && offset != PAN_UNSET ? pan_original_offset(&scratch->repair, offset)
                                                   : offset;
}

static pan_span original_span(const pan_scratch *scratch, const pan_search *search, pan_span span)
{
    return (pan_span){original_offset(scratch, search, span.start),
                      original_offset(scratch, search, span.end)};
}

/* If the pattern has groups, its search must be the last that PCRE2 ran. */
static pan_action emit_match(pan_scratch *scratch, const pan_search *search)
{
    size_t count = (size_t)scratch->set->patterns.items[search->pattern].groups + 1;
    if (!pan_reserve(&scratch->spans, count)) {
        scratch->status = PAN_ERROR_MEMORY;
        return PAN_NEXT_RECORD;
    }
    for (size_t group = 0; group < count; group++) {
        pan_span span = group == 0 ? search->match : pan_runner_span(scratch->runner, group);
        scratch->spans.items[group] = original_span(scratch, search, span);
    }
    return pan_emit(scratch, search->pattern, NULL, count);
}

/* Searches from one character after `offset`. */
static bool search_past(pan_scratch *scratch, pan_search *search, size_t offset, pan_action *action)
{
    const uint8_t *text = search->subject.text;
    if (offset >= search->subject.length) {
        search->match.start = PAN_UNSET;
        return false;
    }
    bool pair = text[offset] == '\r' && offset + 1 < search->subject.length &&
                text[offset + 1] == '\n' &&
                pan_regex_pairs_crlf(scratch->states[search->pattern].regex);
    return pan_search_from(scratch, search, offset + 1 + pair, false, action);
}

/* One turn of PCRE2's global loop. */
static bool next_match(pan_scratch *scratch, pan_search *search, pan_action *action)
{
    size_t end = search->match.end;
    if (search->match.start < search->match.end) {
        return pan_search_from(scratch, search, end, false, action);
    }
    const uint64_t *given_up = &scratch->states[search->pattern].counters[PAN_COUNTER_GAVE_UP];
    uint64_t before = *given_up;
    if (end < search->subject.length && pan_search_from(scratch, search, end, true, action)) {
        return true;
    }
    return *given_up == before && scratch->status == PAN_OK &&
           search_past(scratch, search, end, action);
}

static bool first_match(pan_scratch *scratch, size_t candidate, pan_search *search,
                        pan_action *action)
{
    if (!pan_begin_search(scratch, &scratch->candidates.items[candidate], search) ||
        !pan_search_from(scratch, search, search->from, false, action)) {
        return false;
    }
    scratch->states[search->pattern].counters[PAN_COUNTER_MATCHES]++;
    return true;
}

static bool goes_on(const pan_scratch *scratch, pan_action action)
{
    return action != PAN_NEXT_RECORD && scratch->status == PAN_OK;
}

void pan_report_all(pan_scratch *scratch)
{
    pan_action action = PAN_CONTINUE;
    for (size_t i = 0; i < scratch->candidates.count && goes_on(scratch, action); i++) {
        pan_search search;
        bool found = first_match(scratch, i, &search, &action);
        while (found) {
            action = emit_match(scratch, &search);
            found = goes_on(scratch, action) && action != PAN_NEXT_PATTERN &&
                    next_match(scratch, &search, &action);
        }
    }
}

static bool is_live(const pan_search *search)
{
    return search->match.start != PAN_UNSET;
}

/* Moves a search on to its first non-empty match that cannot overlap what was reported up to
 * `offset` of the record. True if \K has moved the start of that match. */
static bool catch_up(pan_scratch *scratch, pan_search *search, size_t offset, pan_action *action)
{
    if (is_live(search) && original_offset(scratch, search, search->attempt) < offset) {
        size_t from = search->repaired ? pan_repaired_offset(&scratch->repair, offset) : offset;
        search->match.start = PAN_UNSET;
        if (from <= search->subject.length) {
            pan_search_from(scratch, search, from, false, action);
        }
    }
    while (is_live(search) && search->match.start >= search->match.end) {
        search_past(scratch, search, search->match.end, action);
    }
    search->original = original_span(scratch, search, search->match);
    return is_live(search) && search->attempt != search->match.start;
}

/* The searches form a heap, with the leftmost, longest and first on top and finished ones last. */
static bool precedes(const pan_search *a, const pan_search *b)
{
    if (a->original.start != b->original.start) {
        return a->original.start < b->original.start;
    }
    return a->original.end != b->original.end ? a->original.end > b->original.end
                                              : a->pattern < b->pattern;
}

static void sift_down(pan_search *heap, size_t count, size_t at)
{
    for (size_t child = 0; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && precedes(&heap[child + 1], &heap[child]);
        if (!precedes(&heap[child], &heap[at])) {
            break;
        }
        pan_search parent = heap[at];
        heap[at] = heap[child];
        heap[child] = parent;
    }
}

/* An overtaken search can wait until it comes to the top, as its next match starts later still.
 * Not so if \K moved its start: the result says whether that holds for any. */
static bool order_afresh(pan_scratch *scratch, size_t offset, pan_action *action)
{
    bool keeps = false;
    for (size_t i = scratch->searches.count; i > 0 && goes_on(scratch, *action); i--) {
        keeps |= catch_up(scratch, &scratch->searches.items[i - 1], offset, action);
        sift_down(scratch->searches.items, scratch->searches.count, i - 1);
    }
    return keeps;
}

/* Other searches may have run since this one, and taken its captures. */
static pan_action emit_again(pan_scratch *scratch, pan_search *search)
{
    pan_action action = PAN_CONTINUE;
    bool has_groups = scratch->set->patterns.items[search->pattern].groups > 0;
    if (has_groups && !pan_search_from(scratch, search, search->from, false, &action)) {
        return action;
    }
    return emit_match(scratch, search);
}

void pan_report_leftmost_longest(pan_scratch *scratch)
{
    pan_action action = PAN_CONTINUE;
    scratch->searches.count = 0;
    for (size_t i = 0; i < scratch->candidates.count && goes_on(scratch, action); i++) {
        pan_search search;
        if (first_match(scratch, i, &search, &action) && !pan_push(&scratch->searches, search)) {
            scratch->status = PAN_ERROR_MEMORY;
        }
    }
    if (scratch->searches.count == 0) {
        return;
    }
    pan_search *heap = scratch->searches.items;
    pan_search earliest = heap[0];
    size_t count = scratch->searches.count;
    bool keeps = order_afresh(scratch, 0, &action);
    if (!is_live(heap) && goes_on(scratch, action)) {
        emit_again(scratch, &earliest);
    }
    for (size_t offset = 0; is_live(heap) && goes_on(scratch, action);) {
        if (original_offset(scratch, heap, heap->attempt) >= offset) {
            offset = pan_max(offset + 1, heap->original.end);
            action = emit_again(scratch, heap);
            heap->match.start = action == PAN_NEXT_PATTERN ? PAN_UNSET : heap->match.start;
        }
        if (keeps) {
            keeps = order_afresh(scratch, offset, &action);
        } else if (goes_on(scratch, action)) {
            keeps = catch_up(scratch, heap, offset, &action);
            sift_down(heap, count, 0);
        }
    }
}
