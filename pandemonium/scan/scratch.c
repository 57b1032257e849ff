/* Making, setting and reading a scratch. Its large parts are allocated when first used. */
#include "scan/scratch.h"

#include <stdlib.h>
#include <time.h>

#include "base/hash.h"

pan_status pan_scratch_new(const pan_set *set, pan_scratch **scratch)
{
    if (scratch != NULL) {
        *scratch = NULL;
    }
    if (set == NULL || scratch == NULL) {
        return PAN_ERROR_ARGUMENT;
    }
    pan_scratch *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return PAN_ERROR_MEMORY;
    }
    made->set = set;
    made->walk.outlines = &set->outlines;
    atomic_init(&made->busy, false);
    made->states = calloc(set->patterns.count + 1, sizeof *made->states);
    if (made->states == NULL || !pan_tuning_open(&made->tuning, set)) {
        pan_scratch_free(made);
        return PAN_ERROR_MEMORY;
    }
    uint64_t shuffle = set->options.shuffle;
    for (size_t i = 0; set->options.shuffle != 0 && i < set->patterns.count; i++) {
        made->states[i].lead = pan_random(&shuffle) % PAN_MAX_QUERIES;
    }
    *scratch = made;
    return PAN_OK;
}

void pan_scratch_free(pan_scratch *scratch)
{
    if (scratch == NULL) {
        return;
    }
    /* Without a runner nothing was compiled, and a million untouched states stay untouched. */
    for (size_t i = 0;
         scratch->states != NULL && scratch->runner != NULL && i < scratch->set->patterns.count;
         i++) {
        pan_regex_free(scratch->states[i].regex);
    }
    free(scratch->states);
    pan_tuning_release(&scratch->tuning);
    free(scratch->candidates.items);
    free(scratch->windows.items);
    free(scratch->found.findings.items);
    free(scratch->found.records);
    free(scratch->found.first);
    pan_runner_free(scratch->runner);
    pan_repair_release(&scratch->repair);
    free(scratch->folded.items);
    free(scratch->spans.items);
    free(scratch->searches.items);
    pan_block_release(&scratch->block);
    free(scratch);
}

pan_status pan_scratch_set(pan_scratch *scratch, pan_scratch_option option, uint64_t value)
{
    if (scratch == NULL || (unsigned)option > PAN_SCRATCH_TIME_PATTERNS || value > 1) {
        return PAN_ERROR_ARGUMENT;
    }
    if (atomic_load(&scratch->busy)) {
        return PAN_ERROR_MISUSE;
    }
    *(option == PAN_SCRATCH_NUMBER_RECORDS ? &scratch->number_records : &scratch->time_patterns) =
        value != 0;
    return PAN_OK;
}

/* The patterns [*first, *last) that a public pattern number names; false if it names none. */
static bool find_range(const pan_scratch *scratch, size_t pattern, size_t *first, size_t *last)
{
    if (scratch == NULL) {
        return false;
    }
    bool all = pattern == PAN_ALL_PATTERNS;
    *first = all ? 0 : pattern;
    *last = all ? scratch->set->patterns.count : pattern + 1;
    return *last <= scratch->set->patterns.count;
}

pan_status pan_scratch_enable(pan_scratch *scratch, size_t pattern, int enabled)
{
    size_t last = 0;
    if (!find_range(scratch, pattern, &pattern, &last)) {
        return PAN_ERROR_ARGUMENT;
    }
    for (; pattern < last; pattern++) {
        scratch->switched |= scratch->states[pattern].disabled == (enabled != 0);
        scratch->states[pattern].disabled = !enabled;
    }
    return PAN_OK;
}

uint64_t pan_scratch_counter(const pan_scratch *scratch, size_t pattern, pan_counter counter)
{
    size_t last = 0;
    uint64_t total = 0;
    if ((unsigned)counter < PAN_COUNTERS && find_range(scratch, pattern, &pattern, &last)) {
        for (; pattern < last; pattern++) {
            total += scratch->states[pattern].counters[counter];
        }
    }
    return total;
}

uint64_t pan_now(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000U + (uint64_t)now.tv_nsec;
}
