/* One pass in byte-wide lanes, written so that the compiler makes vectors of it: once for the
 * baseline, and on x86-64 again for AVX2. */
#include "match/census.h"

#include <string.h>

enum {
    LANES = 64,      /* a cache line */
    MAX_ROUNDS = 255 /* before a lane's count could wrap */
};

#define INLINE __attribute__((always_inline)) static inline

INLINE void count_bytes(census *found, const uint8_t *data, size_t length, uint8_t separator)
{
    unsigned separators = 0;
    uint8_t lowest = 1;
    for (size_t i = 0; i < length; i++) {
        separators += data[i] == separator;
        lowest = data[i] < lowest ? data[i] : lowest;
    }
    found->separators += separators;
    found->has_nul |= lowest == 0;
}

INLINE void count_rounds(census *found, const uint8_t *data, size_t rounds, uint8_t separator)
{
    uint8_t counts[LANES] = {0};
    uint8_t lows[LANES];
    memset(lows, 1, sizeof(lows));
    for (size_t round = 0; round < rounds; round++, data += LANES) {
        for (size_t lane = 0; lane < LANES; lane++) {
            counts[lane] = (uint8_t)(counts[lane] + (data[lane] == separator));
            lows[lane] = data[lane] < lows[lane] ? data[lane] : lows[lane];
        }
    }
    unsigned separators = 0;
    uint8_t lowest = 1;
    for (size_t lane = 0; lane < LANES; lane++) {
        separators += counts[lane];
        lowest = lows[lane] < lowest ? lows[lane] : lowest;
    }
    found->separators += separators;
    found->has_nul |= lowest == 0;
}

INLINE census count_all(const uint8_t *data, size_t length, uint8_t separator)
{
    census found = {.may_have_mark = true};
    /* Loads that straddle cache lines halve the speed. */
    size_t at = -(uintptr_t)data % LANES;
    at = at < length ? at : length;
    count_bytes(&found, data, at, separator);
    while (length - at >= LANES) {
        size_t rounds = (length - at) / LANES < MAX_ROUNDS ? (length - at) / LANES : MAX_ROUNDS;
        count_rounds(&found, data + at, rounds, separator);
        at += rounds * LANES;
    }
    count_bytes(&found, data + at, length - at, separator);
    return found;
}

#if defined(__x86_64__)
__attribute__((target("avx2"))) static census count_with_avx2(const uint8_t *data, size_t length,
                                                              uint8_t separator)
{
    return count_all(data, length, separator);
}
#endif

census take_census(const char *data, size_t length, char separator)
{
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2")) {
        return count_with_avx2((const uint8_t *)data, length, (uint8_t)separator);
    }
#endif
    return count_all((const uint8_t *)data, length, (uint8_t)separator);
}
