/* One pass in byte-wide lanes, mostly written so that the compiler makes vectors of it. As signed
 * numbers, NUL and the bytes outside ASCII are those below 1, so plain text takes a single test for
 * both. */
#include "match/census.h"

#include <string.h>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

enum {
    LANES = 64,      /* a cache line */
    MAX_ROUNDS = 255 /* before a lane's count could wrap */
};

#define INLINE __attribute__((always_inline)) static inline

INLINE void count_bytes(census *found, const int8_t *data, size_t length, int8_t separator)
{
    unsigned separators = 0;
    int8_t lowest = 1;
    for (size_t i = 0; i < length; i++) {
        separators += data[i] == separator;
        lowest = (int8_t)(data[i] < lowest ? data[i] : lowest);
    }
    found->separators += separators;
    found->is_unusual |= lowest < 1;
}

INLINE void count_rounds(census *found, const int8_t *data, size_t rounds, int8_t separator)
{
    uint8_t counts[LANES] = {0};
    int8_t lows[LANES];
    memset(lows, 1, sizeof(lows));
    for (size_t round = 0; round < rounds; round++, data += LANES) {
        for (size_t lane = 0; lane < LANES; lane++) {
            counts[lane] = (uint8_t)(counts[lane] + (data[lane] == separator));
            lows[lane] = (int8_t)(data[lane] < lows[lane] ? data[lane] : lows[lane]);
        }
    }
    unsigned separators = 0;
    int8_t lowest = 1;
    for (size_t lane = 0; lane < LANES; lane++) {
        separators += counts[lane];
        lowest = (int8_t)(lows[lane] < lowest ? lows[lane] : lowest);
    }
    found->separators += separators;
    found->is_unusual |= lowest < 1;
}

INLINE census count_all(const int8_t *data, size_t length, int8_t separator)
{
    census found = {0};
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

INLINE void replace_all(char *copy, const char *data, size_t length, char separator)
{
    for (size_t i = 0; i < length; i++) {
        copy[i] = (char)(data[i] == '\0' ? separator : data[i]);
    }
}

#if defined(__x86_64__)
__attribute__((target("avx2"))) static census count_with_avx2(const int8_t *data, size_t length,
                                                              int8_t separator)
{
    return count_all(data, length, separator);
}

__attribute__((target("avx2"))) static void
replace_with_avx2(char *restrict copy, const char *restrict data, size_t length, char separator)
{
    replace_all(copy, data, length, separator);
}

/* Masked loads need no loop for the ends, which makes short stretches cheap too. */
__attribute__((target("avx512bw,popcnt"))) static census
count_with_avx512(const int8_t *data, size_t length, int8_t separator)
{
    const __m512i wanted = _mm512_set1_epi8(separator);
    const __m512i ones = _mm512_set1_epi8(1);
    __m512i lows = ones;
    uint64_t separators = 0;
    for (size_t at = 0, step = LANES - (uintptr_t)data % LANES; at < length;
         at += step, step = LANES) {
        for (; step == LANES && length - at > 2 * LANES; at += 2 * LANES) {
            __m512i first = _mm512_load_si512(data + at);
            __m512i second = _mm512_load_si512(data + at + LANES);
            separators += (uint64_t)(_mm_popcnt_u64(_mm512_cmpeq_epi8_mask(first, wanted)) +
                                     _mm_popcnt_u64(_mm512_cmpeq_epi8_mask(second, wanted)));
            lows = _mm512_min_epi8(lows, _mm512_min_epi8(first, second));
        }
        step = step < length - at ? step : length - at;
        __m512i bytes = _mm512_mask_loadu_epi8(ones, UINT64_MAX >> (LANES - step), data + at);
        separators += (uint64_t)_mm_popcnt_u64(_mm512_cmpeq_epi8_mask(bytes, wanted));
        lows = _mm512_min_epi8(lows, bytes);
    }
    return (census){separators, _mm512_cmplt_epi8_mask(lows, ones) != 0};
}
#endif

census take_census(const char *data, size_t length, char separator)
{
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512bw")) {
        return count_with_avx512((const int8_t *)data, length, (int8_t)separator);
    }
    if (__builtin_cpu_supports("avx2")) {
        return count_with_avx2((const int8_t *)data, length, (int8_t)separator);
    }
#endif
    return count_all((const int8_t *)data, length, (int8_t)separator);
}

void replace_nuls(char *restrict copy, const char *restrict data, size_t length, char separator)
{
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2")) {
        replace_with_avx2(copy, data, length, separator);
        return;
    }
#endif
    replace_all(copy, data, length, separator);
}
