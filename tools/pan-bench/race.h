/* Times engines on one job, on text that they have not seen, and checks what they count. */
#ifndef PAN_BENCH_RACE_H
#define PAN_BENCH_RACE_H

#include "runner.h"

/* A peer below this has not done the job. */
#define LEAST_AGREEMENT 0.9

typedef struct {
    size_t trials;        /* the least number */
    double least_seconds; /* trials go on until each engine has scanned for this long */
    double limit_seconds; /* for a timed pass of a slow engine; 0 is no limit */
} race_rules;

/* All that races on one workload share. */
typedef struct {
    const workload *work;
    confirmer *judge; /* NULL for words */
    truth known;
    race_rules rules;
} course;

typedef struct {
    runner *runner;
    size_t trials;
    double spent_seconds;
    double bytes_per_second;      /* in the best trial */
    double cold_bytes_per_second; /* in the first warm-up */
    bool estimate;                /* the time limit cut a pass short */
    bool gave_up;
    bool unsteady;  /* a later trial counted otherwise */
    bool unchecked; /* PCRE2 could not give the right captures */
    /* These cover both passes of the first trial, which between them scan all of the input. */
    uint64_t count;
    tally_difference difference;
    double agreement;
} result;

/* Needs only each result's runner. */
void race(const course *track, job_kind job, result *results, size_t count);

/* A plain engine's count for each pattern over all of the input, or NULL if it gave up. The caller
 * frees it. */
uint64_t *count_plainly(const workload *work, confirmer *judge, const runner *plain);

#endif
