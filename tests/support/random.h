/* A seeded generator (SplitMix64), so that property tests repeat on every platform. */
#ifndef TESTS_SUPPORT_RANDOM_H
#define TESTS_SUPPORT_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} random_source;

static inline uint64_t random_next(random_source *source)
{
    uint64_t value = source->state += 0x9E3779B97F4A7C15U;
    value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9U;
    value = (value ^ (value >> 27)) * 0x94D049BB133111EBU;
    return value ^ (value >> 31);
}

/* In [0, bound); 0 when bound is 0. */
static inline size_t random_below(random_source *source, size_t bound)
{
    return bound == 0 ? 0 : (size_t)(random_next(source) % bound);
}

/* In [low, high]. */
static inline size_t random_between(random_source *source, size_t low, size_t high)
{
    return low + random_below(source, high - low + 1);
}

#endif
