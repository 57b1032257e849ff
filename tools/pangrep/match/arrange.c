/* GNU grep takes a file as binary from the piece of SOURCE_CHUNK bytes in which it first meets NUL.
 * That is reckoned here from offsets, so it does not depend on how the input was cut or scanned. */
#include "match/arrange.h"

#include "match/scan.h"

#include <stdlib.h>

arranger arranger_new(const options *settings, uint64_t *rule_counts)
{
    return (arranger){.settings = settings, .rule_counts = rule_counts, .binary_from = NO_OFFSET};
}

void arranger_finish(arranger *state, uint64_t *totals)
{
    for (size_t i = 0; i < state->counted_rules.count; i++) {
        uint32_t index = state->counted_rules.items[i];
        totals[index] += state->selected > 0 ? state->rule_counts[index] : 0;
        state->rule_counts[index] = 0;
    }
    free(state->counted_rules.items);
    context_free(&state->context);
}

static uint64_t end_of(const line *listed)
{
    return listed->offset + listed->length + 1;
}

/* The offset after the last line of the block that is wholly before the binary part. */
static uint64_t end_of_text(const arranger *state, const block *work)
{
    const chunk *in = &work->input;
    if (state->binary_from >= in->offset + in->length) {
        return in->offset + in->length;
    }
    size_t length = state->binary_from > in->offset ? (size_t)(state->binary_from - in->offset) : 0;
    const char *last = memrchr(work->text, state->settings->separator, length);
    return in->offset + (last == NULL ? 0 : (uint64_t)(last - work->text) + 1);
}

static size_t count_lines_before(const line_array *lines, uint64_t offset)
{
    size_t count = lines->count;
    while (count > 0 && lines->items[count - 1].offset >= offset) {
        count--;
    }
    return count;
}

static void keep_failures_before(block *work, uint64_t offset)
{
    while (work->failures.count > 0 &&
           work->failures.items[work->failures.count - 1].offset >= offset) {
        free(work->failures.items[--work->failures.count].reason);
    }
}

static void take_selected(arranger *state, block *work)
{
    for (size_t i = 0; i < work->lines.count; i++) {
        line *selected = &work->lines.items[i];
        selected->number += work->first_number;
        state->selected_to = end_of(selected);
        for (size_t k = 0; state->rule_counts != NULL && k < selected->rule_count; k++) {
            uint32_t index = work->rules.items[selected->first_rule + k];
            if (state->rule_counts[index]++ == 0) {
                ARRAY_PUSH(state->counted_rules, index);
            }
        }
    }
    state->selected += work->lines.count + work->unlisted;
}

void arrange_block(arranger *state, block *work)
{
    const options *settings = state->settings;
    work->first_number = state->lines_seen + 1;
    state->lines_seen += work->separators;
    if (settings->binary != BINARY_AS_TEXT && state->binary_from == NO_OFFSET &&
        work->first_nul != NO_OFFSET) {
        state->binary_from = work->first_nul - work->first_nul % SOURCE_CHUNK;
    }
    uint64_t room = selection_limit(settings) - state->selected;
    work->lines.count = work->lines.count < room ? work->lines.count : (size_t)room;

    uint64_t text_end = end_of_text(state, work);
    size_t text_lines = count_lines_before(&work->lines, text_end);
    bool skipped = settings->binary == BINARY_SKIP && state->binary_from != NO_OFFSET;
    state->binary_matched = settings->binary == BINARY_REPORT && settings->report == REPORT_LINES &&
                            text_lines < work->lines.count;
    if (skipped || state->binary_matched) {
        work->lines.count = text_lines;
    }
    take_selected(state, work);

    bool full = state->selected == selection_limit(settings);
    if (full || skipped) {
        keep_failures_before(work, full ? state->selected_to : text_end);
    }
    if (settings->context) {
        context_add(&state->context, work, text_end, settings);
    }
    if (skipped && !full) {
        state->selected = 0;
    }
    state->selected += state->binary_matched;
    bool owes_context = state->context.after_left > 0 && state->binary_from == NO_OFFSET;
    state->finished = skipped || state->binary_matched || (full && !owes_context);
}
