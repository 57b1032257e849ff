/* Asks the questions, and follows the hits record by record. */
#include "trial.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

/* Far more than any record of a trial has. */
#define MOST_REPORTED_WORDS (32U << 20)

static const question questions[] = {{PAN_MODE_WHICH, PAN_CONTINUE},
                                     {PAN_MODE_ANY, PAN_CONTINUE},
                                     {PAN_MODE_FIRST, PAN_CONTINUE},
                                     {PAN_MODE_ALL, PAN_CONTINUE},
                                     {PAN_MODE_ALL, PAN_NEXT_PATTERN},
                                     {PAN_MODE_ALL, PAN_NEXT_RECORD},
                                     {PAN_MODE_LEFTMOST_LONGEST, PAN_CONTINUE},
                                     {PAN_MODE_CLASSIFY, PAN_CONTINUE}};

/* One call, or one stream, as its callback follows it. */
typedef struct {
    bench *state;
    const char *call;
    question asked;
    const size_t *order;
    size_t count;
    const char *buffer;          /* NULL for a stream, which may copy records */
    const void *const *subjects; /* in pan_match_many, whose offsets count subjects */
    size_t position;             /* in `order`, of the record whose hits are being collected */
    uint64_t offset;
    hit_list reported, wanted;
    hit_list abandoned; /* the patterns of this record that PCRE2 gave up on, when starved */
    bool gave_up;
    bool meddling; /* the callback switches patterns on and off */
    bool meddled;  /* it did so in this record, whose hits are then not defined */
} follower;

trial_setup default_setup(void)
{
    return (trial_setup){.separator = '\n', .crlf = true, .jit = true, .retuning = true};
}

trial_setup random_setup(random_source *random)
{
    trial_setup setup = default_setup();
    if (random_below(random, 2) == 0) {
        setup.kernel = (pan_kernel)random_below(random, PAN_KERNEL_NEON + 1);
    }
    if (random_below(random, 6) == 0) {
        setup.separator = "\0\0\0 aK\r\251\303"[random_below(random, 9)];
    }
    setup.crlf = random_below(random, 4) != 0;
    setup.jit = random_below(random, 4) != 0;
    setup.sampled = random_below(random, 4) == 0;
    setup.shuffle = random_below(random, 2) == 0 ? random_next(random) : 0;
    setup.seed = random_next(random);
    setup.starved = setup.seed % 8 == 0;
    random_source rest = {setup.seed};
    setup.inflated = random_below(&rest, 16) == 0;
    setup.retuning = random_below(&rest, 4) != 0;
    setup.tuning =
        random_below(&rest, 3) == 0 ? (trial_tuning)random_between(&rest, 1, 2) : TUNED_NEVER;
    setup.effort = random_below(&rest, 8) == 0 ? (unsigned)random_between(&rest, 1, 10) : 0;
    setup.call_length = random_below(&rest, 3) == 0 ? (size_t)1 << random_below(&rest, 12) : 0;
    return setup;
}

static void print_hits(FILE *report, const char *label, const hit_list *hits)
{
    fprintf(report, "\n  %s:", label);
    for (size_t i = 0; i < hits->count; i += hit_size(hits->words + i)) {
        const size_t *hit = hits->words + i;
        fprintf(report, " #%zu", hit[0]);
        for (size_t j = 2; j < hit_size(hit); j += 2) {
            fprintf(report, "[%td,%td)", (ptrdiff_t)hit[j], (ptrdiff_t)hit[j + 1]);
        }
    }
}

static void fail_on_record(follower *run, const char *what)
{
    FILE *report = bench_fail(run->state, what);
    if (report != NULL) {
        const text *record = &run->state->records.items[run->order[run->position]];
        fprintf(report, "  %s, mode %d, action %d, at offset %" PRIu64 ": ", run->call,
                run->asked.mode, run->asked.action, run->offset);
        print_quoted(report, record->bytes, record->length);
        print_hits(report, "PCRE2", &run->wanted);
        print_hits(report, "ours ", &run->reported);
        fputc('\n', report);
    }
}

static void judge_record(follower *run, hit_list *approved)
{
    bench *state = run->state;
    const expectation *known = &state->known[run->order[run->position]];
    verdict outcome =
        run->abandoned.count == 0
            ? judge_hits(&state->judges, known, run->asked, &run->reported, &run->wanted)
            : judge_the_rest(&state->judges, known, run->asked, &run->reported, &run->abandoned);
    state->tally->disputed += outcome == VERDICT_DISPUTED;
    if (outcome == VERDICT_WRONG) {
        fail_on_record(run, "the hits differ");
    }
    if (outcome == VERDICT_RIGHT && run->abandoned.count == 0) {
        hit_list spare = *approved;
        *approved = run->reported;
        run->reported = spare;
    }
}

static void settle_record(follower *run)
{
    bench *state = run->state;
    size_t record = run->order[run->position];
    hit_list *approved = &state->approved[record];
    state->tally->answers++;
    state->tally->matching += run->reported.count > 0;
    if (!run->meddled && (approved->count == 0 || !hit_list_equal(approved, &run->reported))) {
        judge_record(run, approved);
    }
    run->reported.count = run->abandoned.count = 0;
    run->meddled = false;
    run->offset += run->subjects != NULL ? 1 : state->records.items[record].length + 1;
    run->position++;
}

static void forget_approvals(bench *state)
{
    for (size_t i = 0; i < state->records.count; i++) {
        state->approved[i].count = 0;
    }
}

static void meddle(follower *run)
{
    bench *state = run->state;
    size_t pattern = random_below(&state->random, state->judges.count);
    state->judges.enabled[pattern] = !state->judges.enabled[pattern];
    pan_scratch_enable(state->scratch, pattern, state->judges.enabled[pattern]);
    forget_approvals(state);
    run->meddled = true;
}

static bool names_the_record(const follower *run, const pan_hit *hit)
{
    const text *record = &run->state->records.items[run->order[run->position]];
    if (hit->record_length != record->length ||
        hit->record_number != (run->state->numbered ? run->position + 1 : 0)) {
        return false;
    }
    if (run->subjects != NULL) {
        return hit->subject == run->position && hit->record_offset == 0 &&
               hit->record == run->subjects[run->position];
    }
    return hit->subject == 0 && hit->record_offset == run->offset &&
           (run->buffer != NULL
                ? hit->record == run->buffer + run->offset
                : record->length == 0 || memcmp(hit->record, record->bytes, record->length) == 0);
}

static pan_action follow_hit(void *context, const pan_hit *hit)
{
    follower *run = context;
    uint64_t offset = run->subjects != NULL ? hit->subject : hit->record_offset;
    while (run->position + 1 < run->count && run->offset < offset) {
        settle_record(run);
    }
    if (run->count == 0 || hit->pattern >= run->state->judges.count) {
        bench_fail(run->state, "a hit of no record or no pattern");
    } else if (!names_the_record(run, hit) || hit->id != ID_OF(hit->pattern)) {
        fail_on_record(run, "a hit has the wrong record, offset, number or id");
    } else if (run->reported.count > MOST_REPORTED_WORDS) {
        bench_fail(run->state, "hits without end");
    } else if (hit->gave_up != NULL &&
               oracle_is_plainly_regular(run->state->judges.oracles[hit->pattern])) {
        fail_on_record(run, "a regular pattern gave up");
    } else if (hit->gave_up != NULL) {
        /* Otherwise it is right only if it changes nothing, or the oracle gives up too. */
        if (run->state->tried->setup.starved) {
            hit_list_add(&run->abandoned, hit->pattern, NULL, 0);
        }
        run->gave_up = true;
        return PAN_CONTINUE;
    } else {
        hit_list_add(&run->reported, hit->pattern, hit->spans, hit->span_count);
        if (run->meddling && random_below(&run->state->random, 2 + run->count / 4) == 0) {
            meddle(run);
        }
    }
    return run->state->failed ? PAN_STOP : run->asked.action;
}

static void finish_following(follower *run, pan_status status)
{
    if (status != (run->gave_up ? PAN_ERROR_GAVE_UP : PAN_OK)) {
        bench_fail(run->state, pan_status_text(status));
    }
    while (run->position < run->count && !run->state->failed) {
        settle_record(run);
    }
    hit_list_free(&run->reported);
    hit_list_free(&run->wanted);
    hit_list_free(&run->abandoned);
}

static void ask_of_subjects(bench *state, question asked)
{
    for (size_t i = 0; i < state->subject_count && !state->failed; i++) {
        const text *subject = &state->records.items[i];
        follower run = {
            .state = state, .call = "pan_match", .asked = asked, .order = &i, .count = 1};
        run.buffer = bench_fence(state, subject->bytes, subject->length);
        finish_following(&run, pan_match(state->scratch, run.buffer, subject->length, asked.mode,
                                         follow_hit, &run));
    }
}

/* The subjects lie end to end, so that reading on from one would find text. */
static void ask_of_batch(bench *state, question asked)
{
    size_t count = state->subject_count;
    size_t *order = zeroed_array(count, sizeof *order);
    size_t *lengths = zeroed_array(count, sizeof *lengths);
    const void **subjects = zeroed_array(count, sizeof *subjects);
    size_t first = count > 0 ? random_below(&state->random, count) : 0;
    text joined = {0};
    text_clear(&joined);
    for (size_t i = 0; i < count; i++) {
        order[i] = (first + i) % count;
        lengths[i] = state->records.items[order[i]].length;
        text_add(&joined, state->records.items[order[i]].bytes, lengths[i]);
    }
    const char *next = bench_fence(state, joined.bytes, joined.length);
    for (size_t i = 0; i < count; next += lengths[i++]) {
        subjects[i] = next;
    }
    follower run = {.state = state,
                    .call = "pan_match_many",
                    .asked = asked,
                    .order = order,
                    .count = count,
                    .subjects = subjects};
    finish_following(&run, pan_match_many(state->scratch, subjects, lengths, count, asked.mode,
                                          follow_hit, &run));
    text_free(&joined);
    free(subjects);
    free(lengths);
    free(order);
}

static follower follow_buffer(bench *state, const char *call, question asked)
{
    return (follower){.state = state,
                      .call = call,
                      .asked = asked,
                      .order = state->order,
                      .count = state->order_count};
}

static void ask_of_buffer(bench *state, question asked, bool meddling)
{
    follower run = follow_buffer(state, meddling ? "pan_scan, switching" : "pan_scan", asked);
    run.meddling = meddling;
    run.buffer = bench_fence(state, state->buffer.bytes, state->buffer.length);
    finish_following(&run, pan_scan(state->scratch, run.buffer, state->buffer.length, asked.mode,
                                    follow_hit, &run));
}

static void ask_of_stream(bench *state, question asked)
{
    follower run = follow_buffer(state, "pan_stream_push", asked);
    pan_stream *stream = NULL;
    pan_status status = pan_stream_new(state->set, &stream);
    size_t largest_chunk = (size_t)1 << random_below(&state->random, 14);
    size_t offset = 0;
    while (offset < state->buffer.length && (status == PAN_OK || status == PAN_ERROR_GAVE_UP)) {
        size_t size = random_below(&state->random, largest_chunk + 1);
        size = size < state->buffer.length - offset ? size : state->buffer.length - offset;
        status = pan_stream_push(stream, state->scratch,
                                 bench_fence(state, state->buffer.bytes + offset, size), size,
                                 asked.mode, follow_hit, &run);
        offset += size;
    }
    if (status == PAN_OK || status == PAN_ERROR_GAVE_UP) {
        status = pan_stream_finish(stream, state->scratch, asked.mode, follow_hit, &run);
    }
    finish_following(&run, status == PAN_OK && run.gave_up ? PAN_ERROR_GAVE_UP : status);
    pan_stream_free(stream);
}

static void ask(bench *state, question asked, bool streamed)
{
    forget_approvals(state);
    state->numbered = random_below(&state->random, 2);
    pan_scratch_set(state->scratch, PAN_SCRATCH_NUMBER_RECORDS, state->numbered);
    if (random_below(&state->random, 2) == 0) {
        ask_of_batch(state, asked);
    } else {
        ask_of_subjects(state, asked);
    }
    if (!state->failed) {
        ask_of_buffer(state, asked, false);
    }
    if (!state->failed && streamed) {
        ask_of_stream(state, asked);
    }
}

static void switch_patterns(bench *state, bool all_on)
{
    pan_scratch_enable(state->scratch, PAN_ALL_PATTERNS, all_on);
    for (size_t i = 0; i < state->judges.count; i++) {
        state->judges.enabled[i] = all_on || random_below(&state->random, 2);
        if (!all_on && state->judges.enabled[i]) {
            pan_scratch_enable(state->scratch, i, true);
        }
    }
}

static pan_action stop_soon(void *context, const pan_hit *hit)
{
    (void)hit;
    return random_below(context, 4) == 0 ? PAN_STOP : PAN_CONTINUE;
}

/* Patterns are switched between and within scans, and a scan is stopped. None may leave a trace. */
static void interrupt(bench *state)
{
    question asked = questions[random_below(&state->random, COUNT_OF(questions))];
    switch_patterns(state, false);
    ask(state, asked, false);
    ask_of_buffer(state, asked, true);
    switch_patterns(state, true);
    pan_scan(state->scratch, state->buffer.bytes, state->buffer.length, asked.mode, stop_soon,
             &state->random);
}

/* One scratch answers everything, so what it learns under one question meets the others. */
static void ask_everything(bench *state)
{
    size_t first = random_below(&state->random, COUNT_OF(questions));
    size_t interruption = random_below(&state->random, COUNT_OF(questions));
    for (size_t i = 0; i < COUNT_OF(questions) && !state->failed; i++) {
        if (i == interruption) {
            interrupt(state);
        }
        if (i == COUNT_OF(questions) / 2) {
            bench_tune(state);
        }
        ask(state, questions[(first + i) % COUNT_OF(questions)], i % 4 == 1);
    }
}

bool trial_passes(const trial *tried, trial_tally *tally, FILE *report)
{
    bench state;
    bench_set_up(&state, tried, tally, report);
    ask_everything(&state);
    bench_clear(&state);
    return !state.failed;
}
