/* Runs engines in turn on one workload, and keeps what was measured. */
#ifndef PAN_BENCH_RACE_H
#define PAN_BENCH_RACE_H

#include "engine.h"

typedef struct {
    const engine *engine;
    void *state;
    bool built;
    engine_facts facts;
    double compile_seconds;
    size_t peak_bytes; /* growth of resident memory while compiling */
    uint64_t *counts;  /* of the first pass */
    bool gave_up;
    bool unsteady; /* a later pass counted otherwise */
    size_t passes;
    double first_seconds;
    double best_seconds;
    double spent_seconds;
} runner;

/* Needs only each runner's engine. Scans for about `seconds` with each. */
void race(const workload *job, runner *runners, size_t count, double seconds);

void runner_free(runner *entry);

#endif
