/* The searches form a heap, with the leftmost, longest and first on top and finished ones last. An
 * open end counts as the longest, so it is looked for only when its match starts leftmost: a match
 * that is overtaken has cost nothing for its length. */
#include "scan/leftmost.h"

static bool is_live(const pan_search *search)
{
    return search->match.start != PAN_UNSET;
}

/* Moves a search on to its first non-empty match that cannot overlap what was reported up to
 * `offset`. True if \K has moved the start of that match. */
static bool catch_up(pan_reporter *reporter, pan_search *search, size_t offset)
{
    if (is_live(search) && search->attempt < offset) {
        pan_waste_match(reporter->searcher, search, offset);
        pan_find_from(reporter, search, offset, false);
    }
    while (is_live(search) && search->match.start >= search->match.end) {
        pan_find_past(reporter, search, pan_max(search->match.end, search->attempt));
    }
    return is_live(search) && search->attempt != search->match.start;
}

static bool precedes(const pan_search *a, const pan_search *b)
{
    if (a->match.start != b->match.start) {
        return a->match.start < b->match.start;
    }
    return a->match.end != b->match.end ? a->match.end > b->match.end : a->pattern < b->pattern;
}

static void sift_down(pan_searches *searches, size_t at)
{
    pan_search *heap = searches->items;
    for (size_t child = 0; (child = 2 * at + 1) < searches->count; at = child) {
        child += child + 1 < searches->count && precedes(&heap[child + 1], &heap[child]);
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
static bool order_afresh(pan_reporter *reporter, pan_searches *searches, size_t offset)
{
    bool keeps = false;
    for (size_t i = searches->count; i > 0 && pan_record_goes_on(reporter); i--) {
        keeps |= catch_up(reporter, &searches->items[i - 1], offset);
        sift_down(searches, i - 1);
    }
    return keeps;
}

static void begin_searches(pan_reporter *reporter, pan_searches *searches)
{
    const pan_candidates *candidates = reporter->judge->candidates;
    searches->count = 0;
    for (size_t i = 0; i < candidates->order.count && pan_record_goes_on(reporter); i++) {
        if (!pan_reserve(searches, 1)) {
            reporter->job->status = PAN_ERROR_MEMORY;
        } else if (pan_decide(reporter, pan_candidate_at(candidates, i),
                              &searches->items[searches->count])) {
            searches->count++;
        }
    }
}

void pan_report_leftmost(pan_reporter *reporter, pan_searches *searches)
{
    begin_searches(reporter, searches);
    if (searches->count == 0) {
        return;
    }
    pan_search *top = searches->items;
    pan_search earliest = *top;
    size_t offset = 0;
    bool keeps = order_afresh(reporter, searches, 0);
    while (is_live(top) && pan_record_goes_on(reporter)) {
        if (top->attempt >= offset && top->match.end == PAN_OPEN_END) {
            pan_find_spans(reporter, top);
        } else if (top->attempt >= offset) {
            offset = pan_max(top->attempt + 1, top->match.end);
            pan_emit_match(reporter, top);
            if (reporter->action == PAN_NEXT_PATTERN) {
                top->match = (pan_span){PAN_UNSET, PAN_UNSET};
            }
        }
        if (keeps) {
            keeps = order_afresh(reporter, searches, offset);
        } else if (pan_record_goes_on(reporter)) {
            keeps = catch_up(reporter, top, offset);
            sift_down(searches, 0);
        }
    }
    if (offset == 0 && pan_record_goes_on(reporter)) {
        pan_emit_match(reporter, &earliest);
    }
}
