/* Most scans never search, so nothing is allocated until one does. */
#include "backtracker/backtracker.h"

#include <stdlib.h>

#include "backtracker/write.h"

enum {
    /* What making JIT code costs, in steps. */
    BASE_CREDIT = 10000,
    CREDIT_PER_SOURCE_BYTE = 40,
    JIT_BYTES_PER_STEP = 4, /* that it passes in the time of one */
    BASE_BUDGET = 512,
    /* A step may stand for this many of PCRE2's, which its match limit counts. */
    PCRE2_STEPS_PER_STEP = 64
};

static size_t slot_count(const pan_backtracker *backtracker)
{
    return backtracker->slots != NULL ? 2 * backtracker->catalog->patterns.count : 0;
}

void pan_backtracker_release(pan_backtracker *backtracker)
{
    free(backtracker->programs.instructions.items);
    pan_pool_release(&backtracker->programs.pool);
    pan_characters_release(&backtracker->programs.characters);
    grammar_arena_free(backtracker->arena);
    free(backtracker->attempts.bottom);
    free(backtracker->slots);
}

size_t pan_backtracker_bytes(const pan_backtracker *backtracker)
{
    return pan_array_bytes(&backtracker->programs.instructions) +
           pan_pool_bytes(&backtracker->programs.pool) +
           pan_characters_bytes(&backtracker->programs.characters) +
           (backtracker->attempts.bottom != NULL ? PAN_MAX_WAYPOINTS * sizeof(pan_waypoint) : 0) +
           slot_count(backtracker) * sizeof(pan_backtracked);
}

static bool make_ready(pan_backtracker *backtracker)
{
    if (backtracker->arena == NULL) {
        backtracker->arena = grammar_arena_new();
    }
    if (backtracker->attempts.bottom == NULL) {
        backtracker->attempts.bottom = malloc(PAN_MAX_WAYPOINTS * sizeof(pan_waypoint));
    }
    if (backtracker->arena != NULL && backtracker->attempts.bottom != NULL) {
        backtracker->slots =
            calloc(2 * backtracker->catalog->patterns.count, sizeof(pan_backtracked));
    }
    return backtracker->slots != NULL;
}

PAN_OUT_OF_LINE static bool write_program(pan_backtracker *backtracker, uint32_t number,
                                          bool captures, bool wide, pan_backtracked *slot)
{
    const pan_pattern *pattern = &backtracker->catalog->patterns.items[number];
    pan_source source = pan_source_of(backtracker->catalog, pattern);
    pan_program program;
    grammar_tree tree;
    if (!pan_source_parse_simplified(&source, backtracker->arena, &tree) ||
        !pan_write_program(&backtracker->programs, &source, &tree, captures, wide, &program)) {
        return false;
    }
    size_t credit = pan_min(BASE_CREDIT + CREDIT_PER_SOURCE_BYTE * source.length, INT32_MAX);
    *slot = (pan_backtracked){.program = program,
                              .credit = program.entry != PAN_NO_INSTRUCTION ? (int32_t)credit : 0,
                              .most_credit = (int32_t)credit,
                              .written = true,
                              .captures = captures || pattern->groups == 0};
    return true;
}

bool pan_program_for(pan_backtracker *backtracker, uint32_t number, bool captures, bool wide,
                     pan_backtracked **found)
{
    if (backtracker->slots == NULL && !make_ready(backtracker)) {
        return false;
    }
    pan_backtracked *slot =
        &backtracker->slots[wide * backtracker->catalog->patterns.count + number];
    if ((!slot->written || (captures > slot->captures && slot->credit > 0)) &&
        !write_program(backtracker, number, captures, wide, slot)) {
        return false;
    }
    *found = slot->credit > 0 ? slot : NULL;
    return true;
}

/* Where PCRE2 may be the judge, we answer only if it would not have given up: the result must not
 * depend on which of us is asked. */
int64_t pan_budget_for(const pan_backtracker *backtracker, uint32_t number,
                       const pan_backtracked *found, size_t length)
{
    size_t budget = BASE_BUDGET + found->program.size + length;
    return (
        int64_t)(backtracker->catalog->patterns.items[number].traits & PAN_TRAIT_REGULAR
                     ? budget
                     : pan_min(budget, backtracker->options->match_limit / PCRE2_STEPS_PER_STEP));
}

void pan_review_credit(pan_backtracker *backtracker, pan_run_result result, size_t from,
                       int64_t excess)
{
    const pan_attempts *attempts = &backtracker->attempts;
    pan_backtracked *pattern = backtracker->aimed;
    size_t reached = result == PAN_RUN_MATCH      ? attempts->spans[0].end
                     : result == PAN_RUN_NO_MATCH ? (size_t)(attempts->end - attempts->begin)
                                                  : from;
    int64_t credit = pattern->credit - excess + (int64_t)((reached - from) / JIT_BYTES_PER_STEP);
    pattern->credit = credit < 0 || pattern->credit == 0
                          ? 0
                          : (int32_t)pan_min((size_t)credit, (size_t)pattern->most_credit);
}
