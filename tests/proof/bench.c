#include "bench.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* It first ends any quoting or comment. PCRE2 copies the group for each count. */
#define HUGE_BRANCH "\\E(?x)\n|(?:[%&~]){2000}\\A"
#define MOST_INFLATED 8U

FILE *bench_fail(bench *state, const char *what)
{
    FILE *report = state->failed ? NULL : state->report;
    const trial_setup *setup = &state->tried->setup;
    state->failed = true;
    if (report != NULL) {
        fprintf(report,
                "%s\n  kernel %d, separator %d, crlf %d, jit %d, sampled %d, starved %d, shuffle "
                "%" PRIu64 ", scan length %zu\n  inflated %d, retuning %d, tuning %d, effort %u, "
                "call length %zu\n",
                what, setup->kernel, setup->separator, setup->crlf, setup->jit, setup->sampled,
                setup->starved, setup->shuffle, setup->scan_length, setup->inflated,
                setup->retuning, setup->tuning, setup->effort, setup->call_length);
    }
    return report;
}

const char *bench_fence(bench *state, const char *bytes, size_t length)
{
    return fence_copy(&state->fenced, bytes, length, random_below(&state->random, 4) != 0);
}

static void add_line(bench *state, size_t record)
{
    state->lines =
        grow_array(state->lines, &state->line_capacity, state->line_count + 1, sizeof(size_t));
    state->lines[state->line_count++] = record;
}

static void add_lines_of(bench *state, size_t subject)
{
    text whole = state->records.items[subject];
    char separator = state->tried->setup.separator;
    if (memchr(whole.bytes, separator, whole.length) == NULL &&
        memchr(whole.bytes, '\r', whole.length) == NULL) {
        add_line(state, subject);
        return;
    }
    size_t record = state->records.count;
    text_list_split(&state->records, whole.bytes, whole.length, separator);
    while (record < state->records.count) {
        add_line(state, record++);
    }
}

static void read_records(bench *state)
{
    const trial *tried = state->tried;
    for (size_t i = 0; i < tried->count; i++) {
        for (size_t j = 0; j < tried->cases[i].subjects.count; j++) {
            const text *subject = &tried->cases[i].subjects.items[j];
            text_add(text_list_add(&state->records), subject->bytes, subject->length);
        }
    }
    state->subject_count = state->records.count;
    for (size_t i = 0; i < state->subject_count; i++) {
        add_lines_of(state, i);
    }
    state->known = zeroed_array(state->records.count, sizeof(expectation));
    state->approved = zeroed_array(state->records.count, sizeof(hit_list));
    bool hide_cr = tried->setup.crlf && tried->setup.separator == '\n';
    for (size_t i = 0; i < state->records.count; i++) {
        state->known[i].record =
            reading_of(&state->records.items[i], hide_cr && i >= state->subject_count);
    }
}

/* Each line once in order, and then bursts of lines, so that what is common keeps changing. */
static void fill_buffer(bench *state)
{
    size_t lines = state->line_count;
    size_t favourite = 0;
    text_clear(&state->buffer);
    for (size_t i = 0;
         i < lines || (lines > 0 && state->buffer.length < state->tried->setup.scan_length); i++) {
        size_t line = i < lines ? i : random_below(&state->random, lines);
        favourite = i % 512 == 0 ? line : favourite;
        line = i >= lines && random_below(&state->random, 2) ? favourite : line;
        state->order = grow_array(state->order, &state->order_capacity, i + 1, sizeof(size_t));
        state->order[state->order_count++] = state->lines[line];
        const text *record = &state->records.items[state->lines[line]];
        text_add(&state->buffer, record->bytes, record->length);
        text_add(&state->buffer, &state->tried->setup.separator, 1);
    }
    if (lines > 0 && state->records.items[state->order[state->order_count - 1]].length > 0) {
        state->buffer.length -= random_below(&state->random, 2);
    }
}

/* False, with no match of this pattern left behind, if PCRE2 gives up on any record. */
static bool learn_matches(bench *state, oracle *judge)
{
    size_t *before = zeroed_array(state->records.count, sizeof(size_t));
    size_t done = 0;
    bool answered = true;
    for (; answered && done < state->records.count; done++) {
        expectation *known = &state->known[done];
        before[done] = known->matches.count;
        answered = oracle_all_matches(judge, ORACLE_INTERPRETER, &known->record, &known->matches);
    }
    for (size_t i = 0; !answered && i < done; i++) {
        state->known[i].matches.count = before[i];
    }
    free(before);
    return answered;
}

static void add_pattern(bench *state, pan_builder *builder, const pattern_case *source)
{
    size_t number = state->judges.count;
    oracle *judge = oracle_new(source, number);
    if (judge != NULL && !learn_matches(state, judge)) {
        oracle_free(judge);
        return;
    }
    text given = {0};
    text_add(&given, source->pattern.bytes, source->pattern.length);
    if (state->tried->setup.inflated && judge != NULL && oracle_is_plainly_regular(judge) &&
        !(source->flags & PAN_LITERAL) && number < MOST_INFLATED) {
        text_add_string(&given, HUGE_BRANCH);
    }
    const char *pattern = bench_fence(state, given.bytes, given.length);
    pan_status status =
        pan_builder_add(builder, pattern, given.length, ID_OF(number), source->flags, NULL);
    text_free(&given);
    if (status != (judge != NULL ? PAN_OK : PAN_ERROR_PATTERN)) {
        bench_fail(state, "the library and PCRE2 differ on whether a pattern is valid");
    }
    if (judge != NULL) {
        state->judges.oracles[number] = judge;
        state->judges.enabled[number] = true;
        state->judges.count++;
        state->tally->patterns++;
    }
}

/* In half the trials, patterns pass through a second builder, which is merged now and then. */
static pan_builder *add_patterns(bench *state)
{
    pan_builder *builder = NULL;
    pan_builder *part = NULL;
    if (pan_builder_new(&builder) != PAN_OK || pan_builder_new(&part) != PAN_OK) {
        abort();
    }
    state->judges.oracles = zeroed_array(state->tried->count, sizeof(oracle *));
    state->judges.enabled = zeroed_array(state->tried->count, sizeof(bool));
    size_t count = state->tried->count;
    bool merging = random_below(&state->random, 2);
    for (size_t i = 0; i < count; i++) {
        add_pattern(state, merging ? part : builder, &state->tried->cases[i]);
        if (merging && (i + 1 == count || random_below(&state->random, count) < 2) &&
            pan_builder_merge(builder, part) != PAN_OK) {
            bench_fail(state, "builders do not merge");
        }
    }
    pan_builder_free(part);
    return builder;
}

static void open_scratch(bench *state, pan_status built)
{
    pan_status status = built == PAN_OK ? pan_scratch_new(state->set, &state->scratch) : built;
    if (status == PAN_OK) {
        status = pan_scratch_set(state->scratch, PAN_SCRATCH_RETUNE, state->tried->setup.retuning);
    }
    if (status != PAN_OK) {
        bench_fail(state, pan_status_text(status));
    }
    for (size_t i = 0; i < state->judges.count && !state->failed; i++) {
        if (!oracle_agrees_on_groups(state->judges.oracles[i], state->set)) {
            bench_fail(state, "the number or names of groups differ");
        }
    }
}

static void build_set(bench *state)
{
    const trial_setup *setup = &state->tried->setup;
    pan_builder *builder = add_patterns(state);
    pan_builder_set(builder, PAN_OPTION_SEPARATOR, (uint8_t)setup->separator);
    pan_builder_set(builder, PAN_OPTION_CRLF, setup->crlf);
    pan_builder_set(builder, PAN_OPTION_JIT, setup->jit);
    pan_builder_set(builder, PAN_OPTION_SHUFFLE, setup->shuffle);
    pan_builder_set(builder, PAN_OPTION_KERNEL, setup->kernel);
    pan_builder_set(builder, PAN_OPTION_CALL_LENGTH, setup->call_length);
    pan_builder_set(builder, PAN_OPTION_SOLVER_EFFORT, setup->effort);
    if (setup->starved) {
        pan_builder_set(builder, PAN_OPTION_MATCH_LIMIT, 1 + random_below(&state->random, 40));
        pan_builder_set(builder, PAN_OPTION_MEMORY_LIMIT, 1 << (10 + setup->seed / 8 % 10));
    }
    if (setup->sampled) {
        pan_builder_sample(builder, state->buffer.bytes, state->buffer.length);
    }
    pan_status status = pan_build(builder, &state->set);
    pan_builder_free(builder);
    open_scratch(state, status);
}

/* The first set is freed, so the tuned one must need nothing of it. */
void bench_tune(bench *state)
{
    const trial_setup *setup = &state->tried->setup;
    if (setup->tuning == TUNED_NEVER) {
        return;
    }
    pan_set *tuned = NULL;
    size_t length = random_below(&state->random, state->buffer.length + 1);
    pan_status status =
        setup->tuning == TUNED_BY_SCRATCH
            ? pan_scratch_tune(state->scratch, setup->effort, &tuned)
            : pan_set_tune(state->set, bench_fence(state, state->buffer.bytes, length), length,
                           setup->effort, &tuned);
    pan_scratch_free(state->scratch);
    pan_set_free(state->set);
    state->scratch = NULL;
    state->set = tuned;
    open_scratch(state, status);
}

void bench_set_up(bench *state, const trial *tried, trial_tally *tally, FILE *report)
{
    *state =
        (bench){.tried = tried, .tally = tally, .report = report, .random = {tried->setup.seed}};
    read_records(state);
    fill_buffer(state);
    build_set(state);
}

void bench_clear(bench *state)
{
    pan_scratch_free(state->scratch);
    pan_set_free(state->set);
    for (size_t i = 0; i < state->records.count; i++) {
        reading_free(&state->known[i].record);
        hit_list_free(&state->known[i].matches);
        hit_list_free(&state->approved[i]);
    }
    for (size_t i = 0; i < state->judges.count; i++) {
        oracle_free(state->judges.oracles[i]);
    }
    free(state->judges.oracles);
    free(state->judges.enabled);
    free(state->known);
    free(state->approved);
    free(state->order);
    free(state->lines);
    text_list_free(&state->records);
    text_free(&state->buffer);
    fence_free(&state->fenced);
}
