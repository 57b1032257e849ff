/* The primitives that the two AVX-512 kernels share. */
#ifndef BOUMA2_KERNELS_AVX512_H
#define BOUMA2_KERNELS_AVX512_H

#include "kernels/x86.h"

#define LANES 16U
#define VECTORS_PER_STEP (B2_STEP_LOOKUPS / LANES)

typedef __m512i lanes;

B2_INLINE __m512i each(uint32_t value)
{
    return _mm512_set1_epi32((int)value);
}

B2_INLINE __m512i load(const void *bytes)
{
    return _mm512_loadu_si512(bytes);
}

B2_INLINE __m512i gather_cells(const uint32_t *cells, __m512i indexes)
{
    return _mm512_i32gather_epi32(indexes, cells, sizeof *cells);
}

B2_INLINE __m512i shift_right(__m512i values, __m512i counts)
{
    return _mm512_srlv_epi32(values, counts);
}

B2_INLINE __m512i load_cells(const uint32_t *cells, const uint32_t *indexes)
{
    return _mm512_inserti64x4(_mm512_castsi256_si512(b2_load_eight_cells(cells, indexes)),
                              b2_load_eight_cells(cells, indexes + 8), 1);
}

/* As b2_steps_with_hits, eight at a time; it may write that many entries too far. */
B2_INLINE size_t steps_with_hits(const uint64_t *masks, size_t steps, uint16_t *listed)
{
    __m256i numbers = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    size_t count = 0;
    for (size_t step = 0; step < steps; step += 8) {
        __mmask8 present = (__mmask8)_bzhi_u32(UINT8_MAX, (unsigned)b2_min(steps - step, 8));
        __m512i eight = _mm512_maskz_loadu_epi64(present, masks + step);
        __mmask8 any = _mm512_test_epi64_mask(eight, eight);
        _mm_storeu_epi16(listed + count,
                         _mm256_cvtepi32_epi16(_mm256_mask_compress_epi32(numbers, any, numbers)));
        count += (size_t)__builtin_popcount(any);
        numbers = _mm256_add_epi32(numbers, _mm256_set1_epi32(8));
    }
    return count;
}

B2_INLINE bool same_head(const uint8_t *input, const uint8_t *text, const uint8_t *ignored,
                         size_t length)
{
    __m256i differing =
        _mm256_andnot_si256(_mm256_loadu_epi8(ignored),
                            _mm256_xor_si256(_mm256_loadu_epi8(input), _mm256_loadu_epi8(text)));
    uint32_t mask = _mm256_test_epi8_mask(differing, differing);
    return _bzhi_u32(mask, (unsigned)b2_min(length, B2_HEAD_SIZE)) == 0;
}

B2_INLINE uint64_t run_mask(const uint8_t *data, size_t last)
{
    __m512i bytes = load(data);
    __m512i differing = _mm512_or_si512(_mm512_xor_si512(bytes, load(data + 1)),
                                        _mm512_xor_si512(bytes, load(data + 2)));
    differing = _mm512_or_si512(differing, _mm512_xor_si512(bytes, load(data + last)));
    return _mm512_testn_epi8_mask(differing, differing);
}

B2_INLINE void copy_input(uint8_t *to, const uint8_t *from, size_t length)
{
    size_t at = 0;
    for (; at + 64 < length; at += 64) {
        _mm512_store_si512(to + at, load(from + at));
    }
    _mm512_store_si512(to + at, _mm512_maskz_loadu_epi8(b2_wanted_lookups(length - at), from + at));
}

#endif
