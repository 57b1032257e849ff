/* Cuts a failing trial down: each step takes something away, and is kept if it still fails. */
#include <stdlib.h>
#include <string.h>

#include "trial.h"

/* Keeps the report of a failure within seconds. */
#define MAX_STEPS 4000U
#define MAX_PRINTED 12U

/* All subjects belong to the first case, so that patterns and subjects can go separately. */
typedef struct {
    pattern_case *cases;
    size_t count;
    text_list subjects;
    trial_setup setup;
    size_t steps;
} suspect;

static bool passes(suspect *state, FILE *report)
{
    if (state->count == 0) {
        return true;
    }
    state->cases[0].subjects = state->subjects;
    bool passed =
        trial_passes(&(trial){state->cases, state->count, state->setup}, &(trial_tally){0}, report);
    state->cases[0].subjects = (text_list){0};
    return passed;
}

static bool still_fails(suspect *state)
{
    return state->steps++ < MAX_STEPS && !passes(state, NULL);
}

static void rotate(char *bytes, size_t length, size_t first)
{
    text moved = {0};
    text_add(&moved, bytes, first);
    memmove(bytes, bytes + first, length - first);
    memcpy(bytes + length - first, moved.bytes, first);
    text_free(&moved);
}

/* Drops ever smaller spans of an array. What is dropped moves past its end, to be freed later. */
static void shrink_array(suspect *state, void *items, size_t *count, size_t item_size)
{
    for (size_t span = *count; span > 0; span = span > 6 ? span / 2 : span - 1) {
        for (size_t start = 0; start + span <= *count && state->steps < MAX_STEPS;) {
            char *rest = (char *)items + start * item_size;
            size_t length = (*count - start) * item_size;
            rotate(rest, length, span * item_size);
            *count -= span;
            if (!still_fails(state)) {
                *count += span;
                rotate(rest, length, length - span * item_size);
                start += span > 6 ? span : 1;
            }
        }
    }
}

static void shrink_setup(suspect *state)
{
    trial_setup plain = default_setup();
    for (unsigned step = 0; step < 13; step++) {
        trial_setup before = state->setup;
        trial_setup *setup = &state->setup;
        setup->scan_length = step == 0 ? plain.scan_length : setup->scan_length;
        setup->shuffle = step == 1 ? plain.shuffle : setup->shuffle;
        setup->kernel = step == 2 ? plain.kernel : setup->kernel;
        setup->sampled = step == 3 ? plain.sampled : setup->sampled;
        setup->jit = step == 4 ? plain.jit : setup->jit;
        setup->crlf = step == 5 ? plain.crlf : setup->crlf;
        setup->separator = (char)(step == 6 ? plain.separator : setup->separator);
        setup->starved = step == 7 ? plain.starved : setup->starved;
        setup->inflated = step == 8 ? plain.inflated : setup->inflated;
        setup->retuning = step == 9 ? plain.retuning : setup->retuning;
        setup->tuning = step == 10 ? plain.tuning : setup->tuning;
        setup->effort = step == 11 ? plain.effort : setup->effort;
        setup->call_length = step == 12 ? plain.call_length : setup->call_length;
        if (!still_fails(state)) {
            state->setup = before;
        }
    }
}

static void shrink_case(suspect *state, pattern_case *shrunk)
{
    for (unsigned flag = 1; flag <= shrunk->flags; flag <<= 1) {
        unsigned before = shrunk->flags;
        shrunk->flags &= ~flag;
        if (shrunk->flags != before && !still_fails(state)) {
            shrunk->flags = before;
        }
    }
    shrink_array(state, shrunk->pattern.bytes, &shrunk->pattern.length, 1);
}

static void shrink(suspect *state)
{
    shrink_setup(state);
    shrink_array(state, state->cases, &state->count, sizeof(pattern_case));
    shrink_array(state, state->subjects.items, &state->subjects.count, sizeof(text));
    for (size_t i = 0; i < state->count; i++) {
        shrink_case(state, &state->cases[i]);
    }
    for (size_t i = 0; i < state->subjects.count; i++) {
        shrink_array(state, state->subjects.items[i].bytes, &state->subjects.items[i].length, 1);
    }
}

static void print_suspect(suspect *state)
{
    passes(state, stderr);
    for (size_t i = 0; i < state->count && i < MAX_PRINTED; i++) {
        fprintf(stderr, "  pattern %zu of %zu: ", i + 1, state->count);
        print_quoted(stderr, state->cases[i].pattern.bytes, state->cases[i].pattern.length);
        print_flags(stderr, state->cases[i].flags);
        fputc('\n', stderr);
    }
    for (size_t i = 0; i < state->subjects.count && i < MAX_PRINTED; i++) {
        fprintf(stderr, "  subject %zu of %zu: ", i + 1, state->subjects.count);
        print_quoted(stderr, state->subjects.items[i].bytes, state->subjects.items[i].length);
        fputc('\n', stderr);
    }
}

bool trial_passes_or_shrinks(const trial *tried, trial_tally *tally)
{
    if (trial_passes(tried, tally, NULL)) {
        return true;
    }
    case_list copies = {0};
    suspect state = {.count = tried->count, .setup = tried->setup};
    for (size_t i = 0; i < tried->count; i++) {
        const pattern_case *source = &tried->cases[i];
        case_list_add(&copies, source->pattern.bytes, source->pattern.length, source->flags);
        for (size_t j = 0; j < source->subjects.count; j++) {
            const text *subject = &source->subjects.items[j];
            text_add(text_list_add(&state.subjects), subject->bytes, subject->length);
        }
    }
    state.cases = copies.items;
    shrink(&state);
    shrink(&state);
    print_suspect(&state);
    text_list_free(&state.subjects);
    case_list_free(&copies);
    return false;
}
