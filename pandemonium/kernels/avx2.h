/* The primitives for AVX2: 32 bytes a probe. */
#ifndef PAN_KERNELS_AVX2_H
#define PAN_KERNELS_AVX2_H

#include "base/array.h"
#include "base/byte_set.h"

#include <immintrin.h>

#define KERNEL_NAME PAN_KERNEL_AVX2
#define KERNEL_SYMBOL(what) pan_avx2_##what
#define PROBE 32

typedef uint64_t lanes __attribute__((vector_size(32)));

static inline __m256i load(const uint8_t *bytes)
{
    return _mm256_loadu_si256((const void *)bytes);
}

static inline uint64_t equal_bytes(__m256i a, __m256i b)
{
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b));
}

/* A shuffle gives zero for a high byte, so each half of the table answers for its own bytes. */
static inline __m256i look_up(const uint8_t *table, __m256i bytes)
{
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table)),
                               bytes);
}

static inline uint64_t probe_class(const uint8_t *text, const pan_nibbles *set, bool ascii)
{
    __m256i bytes = load(text);
    __m256i rows = look_up(set->rows[0], bytes);
    if (!ascii) {
        rows |= look_up(set->rows[1], bytes ^ _mm256_set1_epi8(INT8_MIN));
    }
    __m256i bit = _mm256_shuffle_epi8(_mm256_set1_epi64x((long long)0x8040201008040201U),
                                      _mm256_srli_epi16(bytes, 4) & _mm256_set1_epi8(7));
    return equal_bytes(rows & bit, bit);
}

static inline uint64_t probe_byte(const uint8_t *text, uint8_t byte, uint8_t ignored)
{
    return equal_bytes(load(text) | _mm256_set1_epi8((char)ignored), _mm256_set1_epi8((char)byte));
}

static inline uint64_t probe_text(const uint8_t *text, const uint8_t *bytes, const uint8_t *ignored)
{
    return equal_bytes(load(text) | load(ignored), load(bytes));
}

static inline lanes lanes_below(lanes value, lanes previous)
{
    __m256i straddle = _mm256_permute2x128_si256((__m256i)previous, (__m256i)value, 0x21);
    return (lanes)_mm256_alignr_epi8((__m256i)value, straddle, 8);
}

/* Carries between lanes ripple through a small addition of their own. */
static inline lanes lanes_add(lanes a, lanes b, unsigned *carry)
{
    lanes sum = a + b;
    unsigned overflowed = (unsigned)_mm256_movemask_pd((__m256d)((a & b) | ((a | b) & ~sum)));
    unsigned full = (unsigned)_mm256_movemask_pd((__m256d)(sum == UINT64_MAX));
    unsigned rippled = 2 * overflowed + full + *carry;
    *carry = rippled >> 4;
    return sum + (((lanes)_mm256_set1_epi64x(rippled ^ full) >> (lanes){0, 1, 2, 3}) & 1);
}

static inline unsigned lanes_set(lanes value)
{
    return (unsigned)_mm256_movemask_pd((__m256d)(value == 0)) ^ 0xFU;
}

#endif
