/* The clock is read only for callers that ask for times. No choice depends on it. */
#include "scan/tally.h"

#include <time.h>

uint64_t pan_now(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000U + (uint64_t)now.tv_nsec;
}
