/*
 * Warms a scratch on the even lines, and times each call on the odd ones that are short. Each line
 * keeps its quickest trial: the library stalls at the same line every time, and the machine does
 * not.
 */
#include "probe.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "clock.h"
#include "job.h"
#include "own_sets.h"

enum {
    SHORT_LINE = 1000
};

typedef struct {
    job_kind job;
    pan_mode mode;
    bool retunes;
} calling_style;

static const calling_style styles[] = {
    {JOB_CALL, PAN_MODE_WHICH, false},
    {JOB_CLASSIFY, PAN_MODE_CLASSIFY, false},
    {JOB_CALL, PAN_MODE_WHICH, true},
};

static pan_action ignore_hit(void *context, const pan_hit *hit)
{
    (void)context;
    (void)hit;
    return PAN_CONTINUE;
}

static bool run_trial(const pan_set *set, calling_style style, const input_half halves[2],
                      double *seconds)
{
    pan_scratch *scratch = require_scratch(set);
    bool complete = pan_scratch_set(scratch, PAN_SCRATCH_RETUNE, style.retunes) == PAN_OK;
    for (const input_half *half = halves; half < halves + 2; half++) {
        for (size_t i = 0; i < half->count; i++) {
            double started = wall_seconds();
            complete &= pan_match(scratch, half->starts[i], half->lengths[i], style.mode,
                                  ignore_hit, NULL) == PAN_OK;
            if (half > halves) {
                seconds[i] = fmin(seconds[i], wall_seconds() - started);
            }
        }
    }
    pan_scratch_free(scratch);
    return complete;
}

static bool try_style(const workload *work, const pan_set *set, calling_style style,
                      const input_half halves[2], size_t trials)
{
    const input_half *odd = &halves[1];
    double *seconds = allocate(odd->count, sizeof *seconds);
    for (size_t i = 0; i < odd->count; i++) {
        seconds[i] = INFINITY;
    }
    bool complete = true;
    for (size_t trial = 0; trial < trials; trial++) {
        complete &= run_trial(set, style, halves, seconds);
    }
    size_t slowest = odd->count;
    for (size_t i = 0; i < odd->count; i++) {
        if (odd->lengths[i] < SHORT_LINE &&
            (slowest == odd->count || seconds[i] > seconds[slowest])) {
            slowest = i;
        }
    }
    if (slowest < odd->count) {
        printf("%s\t%s\t%s\t%.6f\t%zu\t%zu\t%s\n", work->row.name, job_names[style.job],
               style.retunes ? "on" : "off", seconds[slowest], 2 * slowest + 2,
               odd->lengths[slowest], complete ? "ok" : "gave up");
    }
    free(seconds);
    return complete;
}

static bool run(const manifest *list, const workload *work, size_t trials)
{
    (void)list;
    input_half halves[2];
    input_cut(work, &(truth){0}, JOB_CALL, halves);
    pan_set *set = require_own_set(work);
    bool complete = true;
    for (size_t i = 0; i < sizeof styles / sizeof *styles; i++) {
        complete &= try_style(work, set, styles[i], halves, trials);
    }
    pan_set_free(set);
    input_half_free(&halves[0]);
    input_half_free(&halves[1]);
    return complete;
}

const probe stalls_probe = {"stalls", "workload\tjob\tretuning\tslowest_s\tline\tlength\tcheck",
                            run};
