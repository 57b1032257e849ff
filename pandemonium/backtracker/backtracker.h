/* Our own backtracking search, for spans, captures and lookarounds. A program takes a fraction of
 * the time of JIT code to make, and is as quick on patterns that leave few choices. A pattern on
 * which it is slower is handed over for good, once the loss would have paid for JIT code. */
#ifndef PAN_BACKTRACKER_BACKTRACKER_H
#define PAN_BACKTRACKER_BACKTRACKER_H

#include "backtracker/run.h"
#include "base/inlining.h"
#include "base/options.h"
#include "outline/catalog.h"

typedef struct {
    pan_program program;
    int32_t credit; /* steps that it may still take beyond what JIT code would */
    uint32_t most_credit;
    bool written;  /* or found to have no program */
    bool captures; /* they have been asked for; until then the program goes without */
} pan_backtracked;

/* Zeroed but for its first three members, it is ready. */
typedef struct {
    const pan_catalog *catalog;
    const pan_options *options;
    pan_program_runner *run;
    pan_programs programs;
    grammar_arena *arena;
    pan_waypoint *waypoints;
    pan_backtracked *patterns; /* made with the waypoints */
} pan_backtracker;

void pan_backtracker_release(pan_backtracker *backtracker);
size_t pan_backtracker_bytes(const pan_backtracker *backtracker);

/* The pattern's program, made on demand; NULL if it has none or has been handed over. False if
 * memory runs out. */
bool pan_program_for(pan_backtracker *backtracker, uint32_t number, bool captures,
                     const pan_program **program);

/* Steps for all of a pattern's searches in one record. */
int64_t pan_budget_for(const pan_backtracker *backtracker, uint32_t number, size_t length);

/* Steps that take as long as a call of JIT code does, and bytes that it passes in the time of one.
 */
#define PAN_STEPS_PER_CALL 10
#define PAN_JIT_BYTES_PER_STEP 4U

/* The pattern has a program. A match earns steps, so that many matches do not end the budget. */
PAN_INLINE pan_run_result pan_backtrack(pan_backtracker *backtracker, uint32_t number,
                                        pan_attempts *attempts)
{
    pan_backtracked *pattern = &backtracker->patterns[number];
    int64_t budget = attempts->budget;
    pan_run_result result = backtracker->run(&backtracker->programs, &pattern->program,
                                             backtracker->waypoints, attempts);
    size_t reached = result == PAN_RUN_MATCH      ? attempts->spans[0].end
                     : result == PAN_RUN_NO_MATCH ? (size_t)(attempts->end - attempts->begin)
                                                  : attempts->from;
    int64_t loss = budget - attempts->budget - PAN_STEPS_PER_CALL -
                   (int64_t)((reached - pan_min(attempts->from, reached)) / PAN_JIT_BYTES_PER_STEP);
    int64_t credit = pattern->credit > 0 ? pattern->credit - loss : 0;
    pattern->credit = credit < 0 ? 0 : (int32_t)pan_min((size_t)credit, pattern->most_credit);
    attempts->budget += PAN_STEPS_PER_CALL;
    return result;
}

#endif
