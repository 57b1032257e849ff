/* Making, setting and reading a scratch. */
#include "api/scratch.h"

#include <stdlib.h>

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
    atomic_init(&made->busy, false);
    if (!pan_scanner_open(&made->scanner, &set->catalog, &set->options, &set->plan)) {
        pan_scratch_free(made);
        return PAN_ERROR_MEMORY;
    }
    *scratch = made;
    return PAN_OK;
}

void pan_scratch_free(pan_scratch *scratch)
{
    if (scratch != NULL) {
        pan_scanner_release(&scratch->scanner);
        free(scratch->joined.items);
        free(scratch);
    }
}

size_t pan_scratch_bytes(const pan_scratch *scratch)
{
    return scratch == NULL
               ? 0
               : sizeof *scratch + scratch->joined.capacity + pan_scanner_bytes(&scratch->scanner);
}

pan_status pan_scratch_set(pan_scratch *scratch, pan_scratch_option option, uint64_t value)
{
    if (scratch == NULL || (unsigned)option > PAN_SCRATCH_RETUNE || value > 1) {
        return PAN_ERROR_ARGUMENT;
    }
    if (atomic_load(&scratch->busy)) {
        return PAN_ERROR_MISUSE;
    }
    switch (option) {
    case PAN_SCRATCH_NUMBER_RECORDS:
        scratch->scanner.reporter.number_records = value != 0;
        break;
    case PAN_SCRATCH_TIME_PATTERNS:
        scratch->scanner.tally.timed = value != 0;
        break;
    case PAN_SCRATCH_RETUNE:
        pan_enable_tuning(&scratch->scanner.tuning, value != 0);
        break;
    }
    return PAN_OK;
}

pan_status pan_scratch_tune(pan_scratch *scratch, unsigned effort, pan_set **tuned)
{
    if (tuned != NULL) {
        *tuned = NULL;
    }
    if (scratch == NULL || tuned == NULL || effort > PAN_MAX_SOLVER_EFFORT) {
        return PAN_ERROR_ARGUMENT;
    }
    if (!pan_enter(scratch)) {
        return PAN_ERROR_MISUSE;
    }
    pan_options options = scratch->set->options;
    options.solver_effort = effort;
    pan_evidence evidence;
    pan_status status = pan_gather_evidence(&scratch->scanner.tuning, &options, &evidence)
                            ? pan_remake_set(scratch->set, &options, evidence, tuned)
                            : PAN_ERROR_MEMORY;
    pan_leave(scratch);
    return status;
}

/* The patterns [*first, *last) that a public pattern number names; false if it names none. */
static bool find_range(const pan_scratch *scratch, size_t pattern, size_t *first, size_t *last)
{
    if (scratch == NULL) {
        return false;
    }
    bool all = pattern == PAN_ALL_PATTERNS;
    *first = all ? 0 : pattern;
    *last = all ? scratch->set->catalog.patterns.count : pattern + 1;
    return *last <= scratch->set->catalog.patterns.count;
}

pan_status pan_scratch_enable(pan_scratch *scratch, size_t pattern, int enabled)
{
    size_t last = 0;
    if (!find_range(scratch, pattern, &pattern, &last)) {
        return PAN_ERROR_ARGUMENT;
    }
    pan_scanner *scanner = &scratch->scanner;
    for (; pattern < last; pattern++) {
        scanner->switched |= pan_switch_pattern(&scanner->candidates, pattern, enabled != 0);
    }
    return PAN_OK;
}

uint64_t pan_scratch_counter(const pan_scratch *scratch, size_t pattern, pan_counter counter)
{
    size_t last = 0;
    uint64_t total = 0;
    if ((unsigned)counter < PAN_COUNTERS && find_range(scratch, pattern, &pattern, &last)) {
        for (; pattern < last; pattern++) {
            total += scratch->scanner.tally.patterns[pattern].counters[counter];
        }
    }
    return total;
}
