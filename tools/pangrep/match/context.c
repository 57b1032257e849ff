/* Invariant: no line is shown twice, and between blocks only the lines that -B may still need are
 * kept, so memory does not grow with the input. */
#include "match/context.h"

#include "match/census.h"

#include <stdlib.h>

typedef struct {
    context_state *state;
    block *work;
    char separator;
} merger;

static const char *text_at(const block *work, uint64_t offset)
{
    return work->text + (offset > work->input.offset ? offset - work->input.offset : 0);
}

/* How many of the input's own lines are in `count` of ours, which may be records. */
static uint64_t lines_in(const merger *merge, const char *text, size_t length, uint64_t count)
{
    return merge->work->records.count == 0 ? count
                                           : take_census(text, length, merge->separator).separators;
}

/* Returns the line after it, without a length. */
static line show(const merger *merge, line shown)
{
    context_state *state = merge->state;
    shown.after_gap = state->any_shown && shown.offset != state->shown_to;
    ARRAY_PUSH(state->merged, shown);
    state->any_shown = true;
    state->shown_to = shown.offset + shown.length + 1;
    state->next_number = shown.number + lines_in(merge, shown.text, shown.length, 0) + 1;
    return (line){.text = shown.text + shown.length + 1,
                  .offset = state->shown_to,
                  .number = state->next_number,
                  .is_context = true};
}

/* Shows at most `count` lines from `first.text` up to `limit`; returns how many. */
static uint64_t show_context(const merger *merge, line first, const char *limit, uint64_t count)
{
    uint64_t shown = 0;
    for (first.is_context = true; shown < count && first.text < limit; shown++) {
        first.length = block_line_length(merge->work, first.text, limit, merge->separator);
        first = show(merge, first);
    }
    return shown;
}

static void show_after(const merger *merge, const char *limit)
{
    context_state *state = merge->state;
    line first = {.text = text_at(merge->work, state->shown_to),
                  .offset = state->shown_to,
                  .number = state->next_number};
    state->after_left -= show_context(merge, first, limit, state->after_left);
}

/* The start of the last `*count` lines before `end` that are not shown yet; `*count` becomes how
 * many there are. */
static const char *step_back(const merger *merge, const char *end, uint64_t *count)
{
    const char *floor = text_at(merge->work, merge->state->shown_to);
    uint64_t found = 0;
    for (; found < *count && end > floor; found++) {
        end = block_line_before(merge->work, floor, end, merge->separator);
    }
    *count = found;
    return end;
}

static void keep_of_history(context_state *state, uint64_t count)
{
    size_t *lengths = state->history_lengths.items;
    size_t dropped =
        state->history_lengths.count > count ? state->history_lengths.count - (size_t)count : 0;
    size_t bytes = 0;
    for (size_t i = 0; i < dropped; i++) {
        bytes += lengths[i];
    }
    if (dropped > 0) {
        buffer_drop_front(&state->history, bytes);
        state->history_lengths.count -= dropped;
        memmove(lengths, lengths + dropped, state->history_lengths.count * sizeof(*lengths));
    }
}

/* The block takes the text, as it must last until the block is rendered. */
static void show_history(const merger *merge, uint64_t count)
{
    context_state *state = merge->state;
    block *work = merge->work;
    keep_of_history(state, count);
    buffer taken = state->history;
    state->history = work->earlier;
    state->history.length = 0;
    work->earlier = taken;
    line next = {.text = taken.data,
                 .offset = work->input.offset - taken.length,
                 .number = work->first_number -
                           lines_in(merge, taken.data, taken.length, state->history_lengths.count),
                 .is_context = true};
    for (size_t i = 0; i < state->history_lengths.count; i++) {
        next.length = state->history_lengths.items[i] - 1;
        next = show(merge, next);
    }
    state->history_lengths.count = 0;
}

static void show_before(const merger *merge, const line *selected, uint64_t wanted)
{
    uint64_t count = wanted;
    const char *start = step_back(merge, selected->text, &count);
    if (count < wanted && merge->state->history.length > 0 && merge->state->merged.count == 0) {
        show_history(merge, wanted - count);
    }
    line first = {.text = start,
                  .offset = selected->offset - (uint64_t)(selected->text - start),
                  .number = selected->number -
                            lines_in(merge, start, (size_t)(selected->text - start), count)};
    show_context(merge, first, selected->text, count);
}

static void remember(const merger *merge, uint64_t wanted)
{
    context_state *state = merge->state;
    const char *end = merge->work->text + merge->work->input.length;
    uint64_t count = wanted;
    const char *start = step_back(merge, end, &count);
    keep_of_history(state, state->merged.count > 0 ? 0 : wanted - count);
    buffer_add(&state->history, start, (size_t)(end - start));
    for (size_t length = 0; start < end; start += length) {
        length = block_line_length(merge->work, start, end, merge->separator) + 1;
        ARRAY_PUSH(state->history_lengths, length);
    }
}

void context_add(context_state *state, block *work, uint64_t end, const options *settings)
{
    merger merge = {state, work, settings->separator};
    state->merged.count = 0;
    for (size_t i = 0; i < work->lines.count; i++) {
        const line *selected = &work->lines.items[i];
        show_after(&merge, selected->text);
        show_before(&merge, selected, settings->before);
        show(&merge, *selected);
        state->after_left = settings->after;
    }
    show_after(&merge, text_at(work, end));
    remember(&merge, settings->before);
    line_array selected = work->lines;
    work->lines = state->merged;
    state->merged = selected;
}

void context_free(context_state *state)
{
    buffer_free(&state->history);
    free(state->history_lengths.items);
    free(state->merged.items);
}
