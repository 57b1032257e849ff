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
    int32_t most_credit;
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
    pan_backtracked *slots; /* two for each pattern; made with the waypoints of `attempts` */
    pan_backtracked *aimed;
    pan_attempts attempts;
} pan_backtracker;

void pan_backtracker_release(pan_backtracker *backtracker);
size_t pan_backtracker_bytes(const pan_backtracker *backtracker);

/* The pattern's program, made on demand; NULL if it has none or has been handed over. `wide` asks
 * for the one that reads UTF-8 beyond ASCII. False if memory runs out. */
bool pan_program_for(pan_backtracker *backtracker, uint32_t number, bool captures, bool wide,
                     pan_backtracked **found);

/* Steps for all of a pattern's searches in one record. */
int64_t pan_budget_for(const pan_backtracker *backtracker, uint32_t number,
                       const pan_backtracked *found, size_t length);

/* Steps that take as long as a call of JIT code does. */
#define PAN_STEPS_PER_CALL 10

/* After a search from `from` that took `excess` steps more than that, or fewer. */
void pan_review_credit(pan_backtracker *backtracker, pan_run_result result, size_t from,
                       int64_t excess);

/* Readies `attempts` for a program; the caller adds the record and the spans. It
 * holds until the next pan_program_for. */
static inline void pan_aim_backtracker(pan_backtracker *backtracker, pan_backtracked *found)
{
    backtracker->aimed = found;
    backtracker->attempts.characters = &backtracker->programs.characters;
    backtracker->attempts.steps = backtracker->programs.instructions.items;
    backtracker->attempts.pool = backtracker->programs.pool.bytes.items;
    backtracker->attempts.program = &backtracker->aimed->program;
}

/* As a pan_program_runner. Each search earns steps, so that many matches do not end the budget. */
PAN_INLINE pan_run_result pan_backtrack(pan_backtracker *backtracker, size_t from, size_t until,
                                        bool not_empty, int64_t *budget)
{
    pan_attempts *attempts = &backtracker->attempts;
    attempts->budget = *budget;
    pan_run_result result = backtracker->run(attempts, from, until, not_empty);
    int64_t excess = *budget - attempts->budget - PAN_STEPS_PER_CALL;
    *budget = attempts->budget < 0 ? -1 : *budget - excess;
    if (excess > 0 || backtracker->aimed->credit < backtracker->aimed->most_credit) {
        pan_review_credit(backtracker, result, from, excess);
    }
    return result;
}

#endif
