/* The library hides the CR of a line by itself, but not that of a subject. Where rules differ in
 * what they name, the line is matched once for each view of it, and the hits are merged. */
#include "match/edges.h"

#include "encodings.h"
#include "rules/mentions.h"

#include <stdlib.h>

enum {
    MARK_BYTES = sizeof(PAN_UTF8_MARK) - 1,
    BATCH_RECORDS = 256
};

size_t mark_length(const char *text, size_t length, const options *settings)
{
    bool is_marked = length >= MARK_BYTES && memcmp(text, PAN_UTF8_MARK, MARK_BYTES) == 0;
    return is_marked && !settings->text.no_decode ? MARK_BYTES : 0;
}

const char *find_mark(const char *from, const char *end, const options *settings)
{
    for (const char *at = from; (at = memchr(at, *PAN_UTF8_MARK, (size_t)(end - at))) != NULL;
         at++) {
        if ((at == from || at[-1] == settings->separator) &&
            mark_length(at, (size_t)(end - at), settings) > 0) {
            return at;
        }
    }
    return NULL;
}

typedef struct {
    pan_hit hit;
    size_t first_span;
    size_t order; /* in which it came */
} kept_hit;

/* A line with edges, and the hits of all its views. */
typedef struct {
    const match_call *call;
    const char *text;
    size_t length;
    unsigned disputed; /* the edges that some rule names */
    unsigned shown;    /* those of them in the view being matched */
    size_t front;      /* the bytes before that view */
    ARRAY(kept_hit) hits;
    ARRAY(pan_span) spans;
} merger;

static bool is_whole_record(const match_call *call)
{
    return has_records(call->engine->search->settings) && call->purpose != MATCH_DELIMITING;
}

static unsigned edges_of(const match_call *call, const char *text, size_t length)
{
    const options *settings = call->engine->search->settings;
    bool ends_in_cr = is_whole_record(call) && length > 0 && text[length - 1] == '\r' &&
                      settings->separator == '\n' && !settings->keep_cr;
    return (mark_length(text, length, settings) > 0 ? MENTIONS_MARK : 0) |
           (ends_in_cr ? MENTIONS_CR : 0);
}

static void match_as_it_is(const match_call *call, const char *text, size_t length)
{
    if (is_whole_record(call) || length == 0) { /* an empty buffer has no lines to scan */
        matcher_match(call, (const void *[]){text}, &length, 1);
    } else {
        matcher_scan(call, text, length);
    }
}

static pan_action keep_hit(void *context, const pan_hit *hit)
{
    merger *merge = context;
    if ((rules_of_call(merge->call)->facts[hit->id].mentions & merge->disputed) != merge->shown) {
        return PAN_NEXT_PATTERN;
    }
    kept_hit kept = {*hit, merge->spans.count, merge->hits.count};
    kept.hit.record = merge->text;
    kept.hit.record_length = merge->length;
    kept.hit.gave_up = hit->gave_up == NULL ? NULL : copy_text(hit->gave_up, strlen(hit->gave_up));
    ARRAY_PUSH(merge->hits, kept);
    for (size_t i = 0; i < hit->span_count; i++) {
        size_t shift = hit->spans[i].start == PAN_UNSET ? 0 : merge->front;
        ARRAY_PUSH(merge->spans,
                   ((pan_span){hit->spans[i].start + shift, hit->spans[i].end + shift}));
    }
    return PAN_CONTINUE;
}

static int compare_numbers(size_t left, size_t right)
{
    return (left > right) - (left < right);
}

static int compare_by_rule(const void *left, const void *right)
{
    const kept_hit *a = left;
    const kept_hit *b = right;
    int by_rule = compare_numbers(a->hit.pattern, b->hit.pattern);
    return by_rule != 0 ? by_rule : compare_numbers(a->order, b->order);
}

static int compare_by_place(const void *left, const void *right)
{
    const pan_hit *a = &((const kept_hit *)left)->hit;
    const pan_hit *b = &((const kept_hit *)right)->hit;
    int order = compare_numbers(a->span_count > 0, b->span_count > 0);
    if (order == 0 && a->span_count > 0) {
        order = compare_numbers(a->spans->start, b->spans->start);
        order = order != 0 ? order : compare_numbers(b->spans->end, a->spans->end);
    }
    return order != 0 ? order : compare_by_rule(left, right);
}

/* False if the callback asked to stop. */
static bool deliver(merger *merge)
{
    const match_call *call = merge->call;
    for (size_t i = 0; i < merge->hits.count; i++) {
        kept_hit *kept = &merge->hits.items[i];
        kept->hit.spans = kept->hit.span_count == 0 ? NULL : &merge->spans.items[kept->first_span];
    }
    if (merge->disputed != 0 && merge->hits.count > 1) {
        qsort(merge->hits.items, merge->hits.count, sizeof(kept_hit),
              call->mode == PAN_MODE_LEFTMOST_LONGEST ? compare_by_place : compare_by_rule);
    }
    bool wants_one = call->mode == PAN_MODE_ANY || call->mode == PAN_MODE_FIRST;
    pan_action action = PAN_CONTINUE;
    for (size_t i = 0; i < merge->hits.count; i++) {
        const pan_hit *hit = &merge->hits.items[i].hit;
        if (action == PAN_CONTINUE) {
            action = call->on_hit(call->context, hit);
            action = action == PAN_CONTINUE && wants_one && hit->gave_up == NULL ? PAN_NEXT_RECORD
                                                                                 : action;
        }
        free((char *)hit->gave_up);
    }
    free(merge->hits.items);
    free(merge->spans.items);
    return action != PAN_STOP;
}

static bool match_views(const match_call *call, const char *text, size_t length, unsigned edges)
{
    merger merge = {.call = call,
                    .text = text,
                    .length = length,
                    .disputed = edges & rules_of_call(call)->mentions};
    match_call gather = {call->engine, call->purpose, call->mode, keep_hit, &merge};
    if (merge.disputed != 0) {
        gather.mode = call->mode == PAN_MODE_ALL || call->mode == PAN_MODE_LEFTMOST_LONGEST
                          ? PAN_MODE_ALL
                          : PAN_MODE_WHICH;
    }
    for (; merge.shown <= merge.disputed; merge.shown++) {
        if ((merge.shown & ~merge.disputed) == 0) {
            unsigned hidden = edges & ~merge.shown;
            merge.front = (hidden & MENTIONS_MARK) != 0 ? MARK_BYTES : 0;
            match_as_it_is(&gather, text + merge.front,
                           length - merge.front - ((hidden & MENTIONS_CR) != 0));
        }
    }
    return deliver(&merge);
}

void match_one(const match_call *call, const char *text, size_t length)
{
    unsigned edges = edges_of(call, text, length);
    if (edges == 0) {
        match_as_it_is(call, text, length);
    } else {
        match_views(call, text, length, edges);
    }
}

void match_lines(const match_call *call, const char *text, size_t length, bool has_marks)
{
    const options *settings = call->engine->search->settings;
    const char *end = text + length;
    for (const char *mark; has_marks && (mark = find_mark(text, end, settings)) != NULL;) {
        const char *line_end = memchr(mark, settings->separator, (size_t)(end - mark));
        if (!matcher_scan(call, text, (size_t)(mark - text)) ||
            !match_views(call, mark, (size_t)((line_end == NULL ? end : line_end) - mark),
                         MENTIONS_MARK)) {
            return;
        }
        text = line_end == NULL ? end : line_end + 1;
    }
    matcher_scan(call, text, (size_t)(end - text));
}

/* Records that every rule sees alike, and from their first byte. */
typedef struct {
    const match_call *call;
    const char *end; /* of the block */
    const void *subjects[BATCH_RECORDS];
    size_t lengths[BATCH_RECORDS];
    size_t count;
} batch;

static pan_action restore_cr(void *context, const pan_hit *hit)
{
    const batch *records = context;
    pan_hit whole = *hit;
    const char *after = hit->record + hit->record_length;
    whole.record_length += after < records->end && *after == '\r';
    return records->call->on_hit(records->call->context, &whole);
}

static bool flush(batch *records)
{
    const match_call *call = records->call;
    size_t count = records->count;
    records->count = 0;
    return matcher_match(
        &(match_call){call->engine, call->purpose, call->mode, restore_cr, records},
        records->subjects, records->lengths, count);
}

static void match_records(const match_call *call, const block *work)
{
    batch records = {.call = call, .end = work->text + work->input.length};
    unsigned awkward = MENTIONS_MARK | rules_of_call(call)->mentions;
    bool going = true;
    for (size_t i = 0; going && i < work->records.count; i++) {
        const char *text = work->records.items[i];
        const char *end = i + 1 < work->records.count ? work->records.items[i + 1] : records.end;
        size_t length =
            (size_t)(end - text) - (end[-1] == call->engine->search->settings->separator);
        unsigned edges = edges_of(call, text, length);
        if ((edges & awkward) != 0) {
            going = flush(&records) && match_views(call, text, length, edges);
            continue;
        }
        records.subjects[records.count] = text;
        records.lengths[records.count++] = length - (edges != 0);
        going = records.count < BATCH_RECORDS || flush(&records);
    }
    if (going) {
        flush(&records);
    }
}

void match_block(const match_call *call, const block *work)
{
    if (work->records.count > 0) {
        match_records(call, work);
    } else {
        match_lines(call, work->text, work->input.length, work->has_marks);
    }
}
