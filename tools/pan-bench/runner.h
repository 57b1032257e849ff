/* An engine that has been built for a workload, and what building it took. */
#ifndef PAN_BENCH_RUNNER_H
#define PAN_BENCH_RUNNER_H

#include "engine.h"

typedef struct {
    const engine *engine;
    void *state; /* NULL if it cannot run, or was not tried */
    engine_facts facts;
    size_t peak_bytes; /* growth of resident memory while compiling */
} runner;

/* Needs only each runner's engine. */
void runners_build(const workload *work, runner *runners, size_t count);
void runners_free(runner *runners, size_t count);

#endif
