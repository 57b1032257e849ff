/* The time, for progress and statistics. */
#ifndef PANGREP_CLOCK_H
#define PANGREP_CLOCK_H

#include <time.h>

/* From an arbitrary start. */
static inline double seconds_now(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

#endif
