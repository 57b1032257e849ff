/* The two clocks of the benchmark, in seconds. */
#ifndef PAN_BENCH_CLOCK_H
#define PAN_BENCH_CLOCK_H

#include <time.h>

static inline double read_clock(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static inline double wall_seconds(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

/* For compile times, which are stored and so must not depend on the machine's load. The process
 * has one thread, but for the solver's, whose time must count too. */
static inline double processor_seconds(void)
{
    return read_clock(CLOCK_PROCESS_CPUTIME_ID);
}

#endif
