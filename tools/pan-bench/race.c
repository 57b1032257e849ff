/*
 * In a trial an engine starts afresh, warms up on even pieces, and is timed once on the odd ones.
 * Engines take turns, so that a disturbance of the machine falls on all of them, and each keeps
 * its best trial.
 */
#include "race.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LEARNING_ALLOWANCE = 3, /* the limit of a warm-up that teaches, over that of a timed pass */
    CLOCK_SPACING = 8,     /* under a limit, a pass grows by an eighth between looks at the clock */
    LONG_TRIAL_SECONDS = 2 /* a slow engine does not repeat such a trial */
};

typedef struct {
    const course *track;
    job_kind job;
    input_half halves[2];
    tally found;
    tally right;
} heat;

typedef struct {
    size_t pieces;
    double seconds;
    double bytes_per_second;
} pass;

static pass run_pass(heat *now, result *score, const input_half *half, size_t pieces, double limit)
{
    const runner *entry = score->runner;
    batch todo = {now->job, half, 0, 0, &now->found, now->track->judge};
    tally_clear(&now->found);
    double started = wall_seconds();
    double seconds = 0;
    do {
        size_t step_end = todo.to + todo.to / CLOCK_SPACING + 1;
        todo.from = todo.to;
        todo.to = limit > 0 && step_end < pieces ? step_end : pieces;
        score->gave_up |= !entry->engine->calls->scan(entry->state, &todo);
        seconds = wall_seconds() - started;
    } while (todo.to < pieces && seconds < limit);
    score->estimate |= todo.to < pieces;
    double bytes = (double)input_half_text(half, 0, todo.to).length;
    return (pass){todo.to, seconds, seconds > 0 ? bytes / seconds : 0};
}

static void check_pass(heat *now, result *score, const input_half *half, size_t pieces)
{
    batch todo = {now->job, half, 0, pieces, &now->right, now->track->judge};
    tally_clear(&now->right);
    score->unchecked |= !settle_true_matches(&todo, score->runner->facts.fates);
    tally_difference difference = tally_compare(&now->found, &now->right);
    if (difference.patterns > score->difference.patterns) {
        score->difference.patterns = difference.patterns;
        score->difference.first = difference.first;
    }
    score->difference.shared += difference.shared;
    score->difference.either += difference.either;
    score->count += tally_total(&now->found);
}

/* The share of the true matches that belong to patterns which the engine took, times the share of
 * those that it counted rightly. */
static double agreement(const course *track, const result *score)
{
    const truth *known = &track->known;
    size_t taken = 0;
    for (size_t i = 0; i < known->count; i++) {
        taken += score->runner->facts.fates[known->matches[i].pattern] != PATTERN_REFUSED;
    }
    const tally_difference *difference = &score->difference;
    return (known->count > 0 ? (double)taken / (double)known->count : 1) *
           (difference->either > 0 ? (double)difference->shared / (double)difference->either : 1);
}

static void copy_tally(tally *to, const tally *from)
{
    memcpy(to->counts, from->counts, from->patterns * sizeof *from->counts);
    memcpy(to->span_sums, from->span_sums, from->patterns * sizeof *from->span_sums);
}

/* `first_timed` keeps the first trial's timed pass, which later ones must repeat. */
static void run_trial(heat *now, result *score, tally *first_timed)
{
    runner *entry = score->runner;
    const engine_calls *calls = entry->engine->calls;
    bool first = score->trials == 0;
    size_t pieces = warm_up_pieces(&now->halves[0], score->trials++);
    if (calls->begin && !calls->begin(entry->state)) {
        score->gave_up = true;
        return;
    }
    double limit = entry->engine->traits & ENGINE_SLOW ? now->track->rules.limit_seconds : 0;
    pass warm_up = run_pass(now, score, &now->halves[0], pieces,
                            entry->facts.learns ? limit * LEARNING_ALLOWANCE : limit);
    if (first) {
        copy_tally(first_timed, &now->found); /* checking now would cool the caches */
    }
    pass timed = run_pass(now, score, &now->halves[1], now->halves[1].count, limit);
    if (calls->end) {
        calls->end(entry->state, &entry->facts);
    }
    score->spent_seconds += warm_up.seconds + timed.seconds;
    score->bytes_per_second = fmax(score->bytes_per_second, timed.bytes_per_second);
    if (first) {
        score->cold_bytes_per_second = warm_up.bytes_per_second;
        check_pass(now, score, &now->halves[1], timed.pieces);
        tally warm_up_sums = *first_timed;
        *first_timed = now->found;
        now->found = warm_up_sums;
        check_pass(now, score, &now->halves[0], warm_up.pieces);
        score->agreement = agreement(now->track, score);
    } else if (!score->estimate) {
        score->unsteady |= tally_compare(&now->found, first_timed).patterns > 0;
    }
}

static double best_peer_speed(const result *results, size_t count)
{
    double best = 0;
    for (const result *score = results; score < results + count; score++) {
        const engine *peer = score->runner->engine;
        if (!(peer->traits & ENGINE_OURS) && peer->calls != &limit_calls &&
            score->agreement >= LEAST_AGREEMENT) {
            best = fmax(best, score->bytes_per_second);
        }
    }
    return best;
}

/* A slow peer, whose fresh state may cost seconds, gets no more trials once it cannot win. */
static bool wants_trial(const race_rules *rules, const result *score, double best_peer)
{
    if (!score->runner->state || score->estimate || score->gave_up) {
        return false;
    }
    if ((score->runner->engine->traits & ENGINE_SLOW) && score->trials > 0 &&
        (score->agreement < LEAST_AGREEMENT || score->bytes_per_second < best_peer / 2 ||
         score->spent_seconds > LONG_TRIAL_SECONDS * (double)score->trials)) {
        return false;
    }
    return score->trials < rules->trials || score->spent_seconds < rules->least_seconds;
}

void race(const course *track, job_kind job, result *results, size_t count)
{
    size_t patterns = track->work->patterns.count;
    heat now = {track, job, .found = tally_new(patterns), .right = tally_new(patterns)};
    input_cut(track->work, &track->known, job, now.halves);
    tally *first_timed = allocate(count, sizeof *first_timed);
    for (size_t i = 0; i < count; i++) {
        first_timed[i] = tally_new(patterns);
    }
    for (bool ran = true; ran;) {
        ran = false;
        for (size_t i = 0; i < count; i++) {
            if (wants_trial(&track->rules, &results[i], best_peer_speed(results, count))) {
                run_trial(&now, &results[i], &first_timed[i]);
                ran = true;
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        tally_free(&first_timed[i]);
    }
    free(first_timed);
    tally_free(&now.found);
    tally_free(&now.right);
    input_half_free(&now.halves[0]);
    input_half_free(&now.halves[1]);
}

uint64_t *count_plainly(const workload *work, confirmer *judge, const runner *plain)
{
    tally sums = tally_new(work->patterns.count);
    const void *start = work->input.data;
    size_t length = work->input.length;
    input_half piece = {.starts = &start, .lengths = &length, .count = 1};
    batch todo = {JOB_CALL, &piece, 0, 1, &sums, judge};
    bool complete = true;
    if (work->row.kind == KIND_LITERAL) {
        todo.job = JOB_WORDS_WHOLE;
        complete = plain->engine->calls->scan(plain->state, &todo);
    } else {
        byte_span line;
        for (size_t offset = 0; complete && next_line(work->input, &offset, &line);) {
            start = line.data;
            length = line.length;
            complete = plain->engine->calls->scan(plain->state, &todo);
        }
    }
    uint64_t *counts = NULL;
    if (complete) {
        counts = sums.counts;
        sums.counts = NULL;
    }
    tally_free(&sums);
    return counts;
}
