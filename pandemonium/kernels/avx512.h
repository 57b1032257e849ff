/* The primitives for AVX-512 F and BW: 64 bytes a probe, with results straight in mask registers.
 */
#ifndef PAN_KERNELS_AVX512_H
#define PAN_KERNELS_AVX512_H

#include "base/array.h"
#include "base/byte_set.h"

#include <immintrin.h>

#define KERNEL_NAME PAN_KERNEL_AVX512
#define KERNEL_SYMBOL(what) pan_avx512_##what
#define PROBE 64

typedef uint64_t lanes __attribute__((vector_size(64)));

static inline __m512i look_up(const uint8_t *table, __m512i bytes)
{
    return _mm512_shuffle_epi8(_mm512_broadcast_i32x4(_mm_loadu_si128((const void *)table)), bytes);
}

static inline uint64_t probe_class(const uint8_t *text, const pan_nibbles *set, bool ascii)
{
    __m512i bytes = _mm512_loadu_si512(text);
    __m512i rows = look_up(set->rows[0], bytes);
    if (!ascii) {
        rows |= look_up(set->rows[1], bytes ^ _mm512_set1_epi8(INT8_MIN));
    }
    __m512i bit = _mm512_shuffle_epi8(_mm512_set1_epi64((long long)0x8040201008040201U),
                                      _mm512_srli_epi16(bytes, 4) & _mm512_set1_epi8(7));
    return _mm512_test_epi8_mask(rows, bit);
}

static inline uint64_t probe_byte(const uint8_t *text, uint8_t byte, uint8_t ignored)
{
    return _mm512_cmpeq_epi8_mask(_mm512_loadu_si512(text) | _mm512_set1_epi8((char)ignored),
                                  _mm512_set1_epi8((char)byte));
}

static inline uint64_t probe_text(const uint8_t *text, const uint8_t *bytes, const uint8_t *ignored)
{
    return _mm512_cmpeq_epi8_mask(_mm512_loadu_si512(text) | _mm512_loadu_si512(ignored),
                                  _mm512_loadu_si512(bytes));
}

static inline lanes lanes_below(lanes value, lanes previous)
{
    return (lanes)_mm512_alignr_epi64((__m512i)value, (__m512i)previous, 7);
}

/* Carries between lanes ripple through a small addition of their own. */
static inline lanes lanes_add(lanes a, lanes b, unsigned *carry)
{
    const __m512i ones = _mm512_set1_epi64(-1);
    __m512i sum = (__m512i)(a + b);
    unsigned full = _mm512_cmpeq_epi64_mask(sum, ones);
    unsigned rippled = 2U * _mm512_cmplt_epu64_mask(sum, (__m512i)a) + full + *carry;
    *carry = rippled >> 8;
    return (lanes)_mm512_mask_sub_epi64(sum, (__mmask8)(rippled ^ full), sum, ones);
}

static inline unsigned lanes_set(lanes value)
{
    return _mm512_test_epi64_mask((__m512i)value, (__m512i)value);
}

#endif
