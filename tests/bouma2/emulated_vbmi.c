/* The VBMI kernels once more, with the four instructions that an older AVX-512 processor lacks
 * written out as Intel's manual defines them. So their logic is tested there too. */
#include <immintrin.h>

#include "bytes.h"

typedef union {
    __m512i vector;
    uint8_t bytes[64];
    uint64_t eights[8];
} wide;

static __m512i permute_bytes(__m512i indexes, __m512i table)
{
    wide result = {indexes};
    wide from = {table};
    for (size_t i = 0; i < 64; i++) {
        result.bytes[i] = from.bytes[result.bytes[i] % 64];
    }
    return result.vector;
}

static __m512i shift_fields(__m512i shifts, __m512i values)
{
    wide result = {shifts};
    wide from = {values};
    for (size_t i = 0; i < 64; i++) {
        unsigned shift = result.bytes[i] % 64;
        uint64_t value = from.eights[i / 8];
        result.bytes[i] = (uint8_t)(value >> shift | value << (64 - shift) % 64);
    }
    return result.vector;
}

static __m512i multiply_bits(__m512i values, __m512i matrices, uint8_t added)
{
    wide from = {values};
    wide rows = {matrices};
    wide result = {_mm512_set1_epi8((char)added)};
    for (size_t i = 0; i < 64; i++) {
        for (size_t bit = 0; bit < 8; bit++) {
            int parity = __builtin_parity(rows.bytes[i / 8 * 8 + 7 - bit] & from.bytes[i]);
            result.bytes[i] ^= (uint8_t)(parity << bit);
        }
    }
    return result.vector;
}

static __m512i compress_bytes(__m512i rest, uint64_t mask, __m512i values)
{
    wide result = {rest};
    wide from = {values};
    for (uint8_t *next = result.bytes; mask != 0; mask &= mask - 1) {
        *next++ = from.bytes[__builtin_ctzll(mask)];
    }
    return result.vector;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
 */
#undef _mm512_gf2p8affine_epi64_epi8
#define _mm512_gf2p8affine_epi64_epi8 multiply_bits
#define _mm512_permutexvar_epi8 permute_bytes
#define _mm512_multishift_epi64_epi8 shift_fields
#define _mm512_mask_compress_epi8 compress_bytes
#define b2_kernel_avx512_vbmi emulated_vbmi
#define b2_kernel_avx512_vbmi_gather emulated_vbmi_gather
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
 */

#include "kernels/avx512_vbmi.c" /* NOLINT(bugprone-suspicious-include) */
