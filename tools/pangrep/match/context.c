/* Invariant: no line is shown twice, and between blocks only the lines that -B may still need are
 * kept, so memory does not grow with the input. */
#include "match/context.h"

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

static void show(context_state *state, line shown)
{
    shown.after_gap = state->any_shown && shown.offset != state->shown_to;
    ARRAY_PUSH(state->merged, shown);
    state->any_shown = true;
    state->shown_to = shown.offset + shown.length + 1;
    state->next_number = shown.number + 1;
}

/* Shows at most `count` lines from `first.text` up to `limit`; returns how many. */
static uint64_t show_context(const merger *merge, line first, const char *limit, uint64_t count)
{
    uint64_t shown = 0;
    for (first.is_context = true; shown < count && first.text < limit; shown++) {
        const char *end = memchr(first.text, merge->separator, (size_t)(limit - first.text));
        first.length = (size_t)((end == NULL ? limit : end) - first.text);
        show(merge->state, first);
        first.text += first.length + 1;
        first.offset += first.length + 1;
        first.number++;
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

/* The start of the last `*count` lines of [floor, end); `*count` becomes how many there are. */
static const char *step_back(const char *floor, const char *end, char separator, uint64_t *count)
{
    uint64_t found = 0;
    for (; found < *count && end > floor; found++) {
        const char *previous = memrchr(floor, separator, (size_t)(end - 1 - floor));
        end = previous == NULL ? floor : previous + 1;
    }
    *count = found;
    return end;
}

/* The block takes the text, as it must last until the block is rendered. */
static void show_history(const merger *merge, uint64_t count)
{
    context_state *state = merge->state;
    block *work = merge->work;
    buffer taken = state->history;
    state->history = work->earlier;
    state->history.length = 0;
    state->history_lines = 0;
    work->earlier = taken;
    const char *end = taken.data + taken.length;
    const char *start = step_back(taken.data, end, merge->separator, &count);
    line first = {.text = start,
                  .offset = work->input.offset - (uint64_t)(end - start),
                  .number = work->first_number - count};
    show_context(merge, first, end, count);
}

static void show_before(const merger *merge, const line *selected, uint64_t wanted)
{
    uint64_t count = wanted;
    const char *floor = text_at(merge->work, merge->state->shown_to);
    const char *start = step_back(floor, selected->text, merge->separator, &count);
    if (count < wanted && merge->state->history_lines > 0 && merge->state->merged.count == 0) {
        show_history(merge, wanted - count);
    }
    line first = {.text = start,
                  .offset = selected->offset - (uint64_t)(selected->text - start),
                  .number = selected->number - count};
    show_context(merge, first, selected->text, count);
}

static void remember(const merger *merge, uint64_t wanted)
{
    context_state *state = merge->state;
    const char *end = merge->work->text + merge->work->input.length;
    uint64_t count = wanted;
    const char *start =
        step_back(text_at(merge->work, state->shown_to), end, merge->separator, &count);
    if (state->merged.count > 0 || count == wanted) {
        state->history.length = 0;
        state->history_lines = 0;
    }
    size_t dropped = 0;
    for (; state->history_lines > wanted - count; state->history_lines--) {
        const char *oldest = state->history.data + dropped;
        const char *its_end = memchr(oldest, merge->separator, state->history.length - dropped);
        dropped += its_end == NULL ? 0 : (size_t)(its_end - oldest) + 1;
    }
    buffer_drop_front(&state->history, dropped);
    buffer_add(&state->history, start, (size_t)(end - start));
    state->history_lines += count;
}

void context_add(context_state *state, block *work, uint64_t end, const options *settings)
{
    merger merge = {state, work, settings->separator};
    state->merged.count = 0;
    for (size_t i = 0; i < work->lines.count; i++) {
        const line *selected = &work->lines.items[i];
        show_after(&merge, selected->text);
        show_before(&merge, selected, settings->before);
        show(state, *selected);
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
    free(state->merged.items);
}
