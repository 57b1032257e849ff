/* What all the x86 kernels share. */
#ifndef BOUMA2_KERNELS_X86_H
#define BOUMA2_KERNELS_X86_H

#include <immintrin.h>

#include "kernels/short_path.h"

/* How the motifs of one vector lie in the input. */
typedef enum {
    CLOSER_THAN_4,
    STRIDE_4,
    STRIDE_8
} spacing;

/* Runs `loop(..., probes)` with the number of the sieve's probes as a constant. */
#define B2_WITH_CONSTANT_PROBES(map, loop, ...)                                                    \
    ((map)->sieve->probes == 2   ? loop(__VA_ARGS__, 2)                                            \
     : (map)->sieve->probes == 4 ? loop(__VA_ARGS__, 4)                                            \
                                 : loop(__VA_ARGS__, B2_SIEVE_PROBES))

/* A sieve whose tables are as large as vpshufb's. Its bytes are scrambled by a shift to the right,
 * which the builder knows as a bit matrix. */
#define B2_NIBBLE_ENTRIES 16U
#define B2_NIBBLE_SHIFT(byte) (0x3241 >> 4 * (byte)&15)
#define B2_NIBBLE_SCRAMBLER(byte) (0x0102040800000000U << B2_NIBBLE_SHIFT(byte))
#define B2_NIBBLE_SIEVE                                                                            \
    .entries = B2_NIBBLE_ENTRIES, .scramblers = {B2_NIBBLE_SCRAMBLER(0), B2_NIBBLE_SCRAMBLER(1),   \
                                                 B2_NIBBLE_SCRAMBLER(2), B2_NIBBLE_SCRAMBLER(3)}

/* For a shuffle of 16 bytes into four quads that start `stride` bytes apart. */
#define SPREAD(stride)                                                                             \
    {                                                                                              \
        0x03020100, 0x03020100 + 0x01010101 * (stride), 0x03020100 + 0x02020202 * (stride),        \
            0x03020100 + 0x03030303 * (stride)                                                     \
    }

B2_INLINE __m128i b2_spread(const b2_motif_map *map, spacing lie)
{
    static const uint32_t spreads[4][4] = {{0}, SPREAD(1), SPREAD(2), SPREAD(3)};
    return _mm_loadu_si128((const void *)spreads[lie == CLOSER_THAN_4 ? map->stride : 0]);
}

/* Blends take any port, and a vector that was stored in pieces would be slow to load. */
B2_INLINE __m256i b2_load_eight_cells(const uint32_t *cells, const uint32_t *indexes)
{
    __m256 pairs[4];
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        pairs[i] =
            _mm256_blend_ps(_mm256_broadcast_ss((const void *)&cells[indexes[2 * i]]),
                            _mm256_broadcast_ss((const void *)&cells[indexes[2 * i + 1]]), 0xAA);
    }
    return _mm256_castps_si256(_mm256_blend_ps(_mm256_blend_ps(pairs[0], pairs[1], 0xCC),
                                               _mm256_blend_ps(pairs[2], pairs[3], 0xCC), 0xF0));
}

#endif
