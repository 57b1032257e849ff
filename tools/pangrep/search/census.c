/* One pass in byte-wide lanes, written so that the compiler makes vectors of it: once for the
 * baseline, and on x86-64 again for AVX2. */
#include "search/census.h"

enum {
    LANES = 64,
    MAX_ROUNDS = 255 /* before a lane's count could wrap */
};

__attribute__((always_inline)) static inline census
count_in_lanes(const unsigned char *data, size_t length, unsigned char separator)
{
    census found = {0};
    unsigned char lowest = 1;
    while (length >= LANES) {
        size_t rounds = length / LANES < MAX_ROUNDS ? length / LANES : MAX_ROUNDS;
        unsigned char counts[LANES] = {0};
        unsigned char lows[LANES];
        for (size_t lane = 0; lane < LANES; lane++) {
            lows[lane] = 1;
        }
        for (size_t round = 0; round < rounds; round++, data += LANES, length -= LANES) {
            for (size_t lane = 0; lane < LANES; lane++) {
                counts[lane] = (unsigned char)(counts[lane] + (data[lane] == separator));
                lows[lane] = data[lane] < lows[lane] ? data[lane] : lows[lane];
            }
        }
        unsigned total = 0;
        for (size_t lane = 0; lane < LANES; lane++) {
            total += counts[lane];
            lowest = lows[lane] < lowest ? lows[lane] : lowest;
        }
        found.separators += total;
    }
    for (size_t i = 0; i < length; i++) {
        found.separators += data[i] == separator;
        lowest = data[i] < lowest ? data[i] : lowest;
    }
    found.has_nul = lowest == 0;
    return found;
}

#if defined(__x86_64__)
__attribute__((target("avx2"))) static census
count_with_avx2(const unsigned char *data, size_t length, unsigned char separator)
{
    return count_in_lanes(data, length, separator);
}
#endif

census take_census(const char *data, size_t length, char separator)
{
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2")) {
        return count_with_avx2((const unsigned char *)data, length, (unsigned char)separator);
    }
#endif
    return count_in_lanes((const unsigned char *)data, length, (unsigned char)separator);
}
