/* Planning costs about what it cost to build, so it waits until the work that it might have saved
 * is larger, and each time waits longer. In a trial two plans take turns on the same stretch of
 * input, and the one with less work for each byte stays. The set's own plan is tried again whenever
 * the holder's work has clearly grown. Work is counted, not timed, so that a run can be repeated.
 */
#include "scan/tuning.h"

#include <stdlib.h>

#include "base/hash.h"
#include "kernels/kernel.h"
#include "plan/costs.h"

/* What a good plan saves of the work that finds nothing, and of all other work. */
#define VAIN_SHARE 0.8
#define OTHER_SHARE 0.15

#define PLANNING_WORK 1e5
#define PLANNING_WORK_PER_SAMPLED_BYTE 15.0
#define PLANNING_WORK_PER_PRICED_WORD 100.0
#define PLANNING_WORK_PER_TRIGGER 700.0
#define SHUFFLED_PATIENCE 2000.0
#define PATIENCE_GROWTH 8.0

#define CLEAR_WIN 2.0     /* a ratio of work that ends a trial early */
#define RIVAL_MARGIN 1.15 /* a rival must be this much better */
#define TRIAL_SPACING 8.0 /* times the work of the last */
#define DECLINE 1.5       /* of the holder since its trial, at which the input has changed */
#define FADING 0.875

enum {
    /* Few patterns have few words to tell apart, and learning takes most of their planning. */
    SMALLEST_SAMPLE = 16 * 1024,
    SAMPLE_PER_PATTERN = 256,
    LARGEST_SAMPLE = 128 * 1024,
    SHUFFLED_TURN_BYTES = 64,
    SHORTEST_TRIAL = 4, /* turns; the first of each side meets cold caches and automata */
    LONGEST_TRIAL = 16
};

static pan_automaton_work total_work(const pan_tuning *tuning)
{
    pan_automaton_work work = pan_course_work(tuning->current);
    work.running += tuning->tally->work + PAN_SIGHTING_WORK * tuning->tally->sightings;
    return work;
}

static uint64_t vain_work(const pan_tuning *tuning)
{
    const pan_tally *tally = tuning->tally;
    return tally->work - tally->matching_work + PAN_SIGHTING_WORK * tally->sightings;
}

static void begin_turn(pan_tuning *tuning, pan_course *course)
{
    tuning->current = course;
    tuning->bytes = tuning->blocks = 0;
    tuning->before = total_work(tuning);
    tuning->vain_before = vain_work(tuning);
}

bool pan_tuning_open(pan_tuning *tuning, const pan_plan *plan)
{
    bool shuffled = tuning->options->shuffle != 0;
    tuning->enabled = true;
    tuning->current = tuning->holder = &tuning->courses[0];
    tuning->turn_bytes = shuffled ? SHUFFLED_TURN_BYTES : PAN_BLOCK_BYTES / 2;
    tuning->sample.limit = pan_min(
        SMALLEST_SAMPLE + SAMPLE_PER_PATTERN * tuning->catalog->patterns.count, LARGEST_SAMPLE);
    tuning->patience = PLANNING_WORK +
                       PLANNING_WORK_PER_SAMPLED_BYTE * (double)tuning->sample.limit +
                       PLANNING_WORK_PER_PRICED_WORD * (double)plan->words_priced +
                       PLANNING_WORK_PER_TRIGGER * (double)plan->triggers.count;
    tuning->patience *= plan->sampled ? PATIENCE_GROWTH : 1;
    tuning->patience = shuffled ? SHUFFLED_PATIENCE : tuning->patience;
    return pan_open_course(tuning->holder, plan, tuning->catalog);
}

void pan_tuning_release(pan_tuning *tuning)
{
    for (size_t i = 0; i < sizeof tuning->courses / sizeof *tuning->courses; i++) {
        pan_close_course(&tuning->courses[i]);
    }
    free(tuning->sample.bytes.items);
    free(tuning->experience);
}

size_t pan_tuning_bytes(const pan_tuning *tuning)
{
    size_t bytes = tuning->sample.bytes.capacity;
    for (size_t i = 0; i < sizeof tuning->courses / sizeof *tuning->courses; i++) {
        bytes += pan_course_bytes(&tuning->courses[i], tuning->catalog);
    }
    return bytes + (tuning->experience != NULL
                        ? tuning->catalog->patterns.count * sizeof *tuning->experience
                        : 0);
}

static void add_load(pan_load *sum, pan_load load, double fading)
{
    *sum = (pan_load){sum->bytes * fading + load.bytes, sum->blocks * fading + load.blocks,
                      sum->work * fading + load.work, sum->building * fading + load.building};
}

static double rate_of(pan_load load)
{
    return load.bytes > 0 ? (load.work + load.building) / load.bytes : 0;
}

/* A screened pattern's work cannot be told from the others', so it keeps what was known before. */
static void note_experience(pan_tuning *tuning, size_t number)
{
    const pan_plan *plan = tuning->holder->plan;
    const pan_pattern_tally *counted = &tuning->tally->patterns[number];
    pan_experience *known = &tuning->experience[number];
    pan_note note = pan_note_of(plan, number);
    float work = (float)((double)counted->work / tuning->held.bytes);
    if (note.route == PAN_ROUTE_WALK) {
        known->walking = work;
        known->matching = (float)((double)counted->matching_work / tuning->held.bytes);
        known->signature = note.signature;
    } else if (note.route == PAN_ROUTE_SWEEP &&
               tuning->held.bytes >= tuning->held.blocks * (double)plan->screen_below) {
        known->sweeping = work;
    }
}

bool pan_gather_evidence(pan_tuning *tuning, pan_options *options, pan_evidence *evidence)
{
    const pan_catalog *catalog = tuning->catalog;
    if (tuning->held.bytes > 0 && tuning->trial.rival == NULL) {
        if (tuning->experience == NULL) {
            tuning->experience = calloc(catalog->patterns.count + 1, sizeof *tuning->experience);
        }
        if (tuning->experience == NULL) {
            return false;
        }
        for (size_t i = 0; i < catalog->patterns.count; i++) {
            if (!(catalog->patterns.items[i].traits & PAN_TRAIT_WORD)) {
                note_experience(tuning, i);
            }
        }
    }
    if (tuning->held.blocks > 0) {
        options->call_length = (size_t)(tuning->held.bytes / tuning->held.blocks);
    }
    *evidence = (pan_evidence){{tuning->sample.bytes.items, tuning->sample.bytes.count},
                               tuning->experience};
    return true;
}

static pan_course *plan_afresh(pan_tuning *tuning)
{
    pan_course *fresh = &tuning->courses[tuning->holder == &tuning->courses[1] ? 2 : 1];
    pan_options options = *tuning->options;
    uint64_t shuffle = tuning->holder->plan->shuffle;
    options.shuffle = shuffle == 0 ? 0 : pan_mix(shuffle, tuning->before.running) | 1;
    options.solver_effort = 0;
    pan_evidence evidence;
    if (pan_gather_evidence(tuning, &options, &evidence) &&
        pan_make_plan(tuning->catalog, &options, evidence, &fresh->own) == PAN_OK &&
        pan_open_course(fresh, &fresh->own, tuning->catalog)) {
        return fresh;
    }
    pan_close_course(fresh);
    return NULL;
}

static void end_trial(pan_tuning *tuning, bool rival_won)
{
    pan_trial *trial = &tuning->trial;
    pan_course *sides[2] = {tuning->holder, trial->rival};
    for (size_t side = 0; side < 2; side++) {
        if (sides[side] != &tuning->courses[0] && side != rival_won) {
            pan_close_course(sides[side]);
        }
    }
    for (size_t i = 0; i < tuning->catalog->patterns.count; i++) {
        pan_pattern_tally *counted = &tuning->tally->patterns[i];
        if (counted->work != 0) {
            counted->work = counted->matching_work = 0;
        }
    }
    tuning->holder = sides[rival_won];
    tuning->winning_rate = rate_of(trial->loads[rival_won]);
    tuning->held = (pan_load){0};
    tuning->recent = (pan_load){0};
    tuning->trial_credit = TRIAL_SPACING * (trial->loads[0].work + trial->loads[1].work +
                                            (double)tuning->catalog->patterns.count);
    *trial = (pan_trial){0};
}

/* The rival goes first. Returns the course whose turn is next. */
static pan_course *go_on_with_trial(pan_tuning *tuning, pan_load load)
{
    pan_trial *trial = &tuning->trial;
    bool was_rival = trial->turns++ % 2 == 0;
    add_load(&trial->loads[was_rival], load, trial->turns <= SHORTEST_TRIAL ? 0.25 : 1);
    if (was_rival) {
        return tuning->holder;
    }
    double holding = rate_of(trial->loads[0]);
    double rivalling = rate_of(trial->loads[1]);
    if (trial->rival != &tuning->courses[0]) {
        /* A new screen has all its states to build, once. That is spread over the input to come,
         * which is taken to be in proportion to the input so far. */
        holding = trial->loads[0].work / trial->loads[0].bytes;
        rivalling = trial->loads[1].work / trial->loads[1].bytes +
                    trial->loads[1].building / tuning->all_bytes;
    }
    bool clear = holding > CLEAR_WIN * rivalling ||
                 (rivalling > CLEAR_WIN * holding && trial->turns >= 2 * SHORTEST_TRIAL);
    if ((clear && trial->turns >= SHORTEST_TRIAL) || trial->turns >= LONGEST_TRIAL) {
        end_trial(tuning, holding > RIVAL_MARGIN * rivalling);
    }
    return trial->rival != NULL ? trial->rival : tuning->holder;
}

static pan_course *find_rival(pan_tuning *tuning)
{
    /* A new plan's screens will have to build about as many states again. */
    if (tuning->waste > tuning->patience + (double)pan_course_work(tuning->holder).building) {
        tuning->waste = 0;
        tuning->patience *= PATIENCE_GROWTH;
        return plan_afresh(tuning);
    }
    bool does_worse = tuning->holder != &tuning->courses[0] &&
                      rate_of(tuning->recent) > DECLINE * tuning->winning_rate &&
                      tuning->trial_credit < 0;
    return does_worse ? &tuning->courses[0] : NULL;
}

void pan_end_turn(pan_tuning *tuning)
{
    pan_automaton_work now = total_work(tuning);
    tuning->all_bytes += (double)tuning->bytes;
    pan_load load = {(double)tuning->bytes, (double)tuning->blocks,
                     (double)(now.running - tuning->before.running),
                     (double)(now.building - tuning->before.building)};
    if (tuning->trial.rival != NULL) {
        begin_turn(tuning, go_on_with_trial(tuning, load));
        return;
    }
    add_load(&tuning->held, load, 1);
    add_load(&tuning->recent, load, FADING);
    double vain = (double)(vain_work(tuning) - tuning->vain_before);
    tuning->waste += VAIN_SHARE * vain + OTHER_SHARE * (load.work - vain);
    tuning->trial_credit -= load.work + load.building;
    tuning->trial.rival = tuning->enabled ? find_rival(tuning) : NULL;
    begin_turn(tuning, tuning->trial.rival != NULL ? tuning->trial.rival : tuning->holder);
}

void pan_enable_tuning(pan_tuning *tuning, bool enabled)
{
    tuning->enabled = enabled;
    if (!enabled && tuning->trial.rival != NULL) {
        end_trial(tuning, false);
        begin_turn(tuning, tuning->holder);
    }
}
