/* The AVX-512 kernel for processors with VBMI2 and GFNI, which give its sieve larger tables. */
#include "kernels/avx512.h"

typedef struct {
    __m512i spread[B2_MOTIF_QUADS], kept[B2_MOTIF_QUADS];
    __m512i seed, cell_shift, first_bit_field, second_bit_field;
    size_t stride;
} constants;

/* For vpmultishiftqb, which does a shift's work on a less busy port. */
B2_INLINE __m512i field_at(uint32_t bit)
{
    return _mm512_set1_epi64((long long)((uint64_t)(bit + 32) << 32 | bit));
}

/* Where each lane's motif starts: in quads for a stride of 8, else in bytes, four times over. */
#define FOUR_STARTS(first, step)                                                                   \
    (first) * (step), ((first) + 1) * (step), ((first) + 2) * (step), ((first) + 3) * (step)
#define STARTS(step)                                                                               \
    {                                                                                              \
        FOUR_STARTS(0, step), FOUR_STARTS(4, step), FOUR_STARTS(8, step), FOUR_STARTS(12, step)    \
    }

B2_INLINE constants make_constants(const b2_motif_map *map, spacing lie)
{
    constants made;
    static const uint32_t starts_of[][LANES] = {STARTS(2), STARTS(0x01010101), STARTS(0x02020202),
                                                STARTS(0x03030303)};
    __m512i starts = load(starts_of[map->stride % 4]);
    for (uint32_t i = 0; i < B2_MOTIF_QUADS; i++) {
        uint32_t within = lie == STRIDE_8 ? i % 2 : 0x03020100 + i * 0x04040404;
        made.spread[i] = _mm512_add_epi32(starts, each(within));
        made.kept[i] = each(map->kept[i]);
    }
    made.seed = each(map->seed);
    made.cell_shift = each(map->shift);
    made.first_bit_field = field_at(map->bit_shifts[0]);
    made.second_bit_field = field_at(map->bit_shifts[1]);
    made.stride = map->stride;
    return made;
}

B2_INLINE __m512i hash_motifs(const constants *with, const uint8_t *data, spacing lie, size_t quads)
{
    __m512i hash = with->seed;
#pragma GCC unroll 4
    for (size_t i = 0; i < quads; i++) {
        __m512i quad;
        if (lie == CLOSER_THAN_4) {
            quad = _mm512_permutexvar_epi8(with->spread[i], load(data));
        } else if (lie == STRIDE_4) {
            quad = load(data + 4 * i);
        } else {
            const uint8_t *pair = data + i / 2 * 8;
            quad = _mm512_permutex2var_epi32(load(pair), with->spread[i], load(pair + 64));
        }
        quad = _mm512_and_si512(quad, with->kept[i]);
        hash = _mm512_add_epi32(hash, _mm512_mullo_epi32(quad, each(b2_quad_multipliers[i])));
    }
    return hash;
}

B2_INLINE uint64_t hit_mask(const constants *with, __m512i hash, __m512i cells)
{
    __m512i first = _mm512_multishift_epi64_epi8(with->first_bit_field, hash);
    __m512i second = _mm512_multishift_epi64_epi8(with->second_bit_field, hash);
    __m512i both =
        _mm512_and_si512(_mm512_rorv_epi32(cells, first), _mm512_rorv_epi32(cells, second));
    return _mm512_test_epi32_mask(both, each(1));
}

typedef struct {
    __m512i kept, tables[B2_SIEVE_PROBES], scramblers[B2_SIEVE_WIDTH];
    size_t offsets[B2_SIEVE_WIDTH];
} loaded_sieve;

B2_INLINE loaded_sieve load_sieve(const b2_motif_map *map)
{
    loaded_sieve sieve;
    sieve.kept = _mm512_set1_epi8((char)map->kept[0]);
#pragma GCC unroll 6
    for (size_t i = 0; i < B2_SIEVE_PROBES; i++) {
        sieve.tables[i] = load(map->sieve->tables[i]);
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < B2_SIEVE_WIDTH; i++) {
        sieve.scramblers[i] = _mm512_set1_epi64((long long)map->sieve->scramblers[i]);
        sieve.offsets[i] = map->sieve->offsets[i];
    }
    return sieve;
}

B2_INLINE uint64_t mask_sieve(const loaded_sieve *sieve, const uint8_t *data, size_t probes)
{
    __m512i bytes[B2_SIEVE_WIDTH];
#pragma GCC unroll 4
    for (size_t i = 0; i < B2_SIEVE_WIDTH; i++) {
        bytes[i] = load(data + sieve->offsets[i]);
        __asm__("" : "+v"(bytes[i])); /* or the load, which spans two lines, is repeated */
    }
    __m512i buckets[2] = {_mm512_set1_epi8(-1), _mm512_set1_epi8(-1)};
#pragma GCC unroll 6
    for (size_t i = 0; i < probes; i++) {
        size_t other = b2_probe_bytes[i][1];
        __m512i index = _mm512_xor_si512(
            _mm512_and_si512(bytes[b2_probe_bytes[i][0]], sieve->kept),
            _mm512_gf2p8affine_epi64_epi8(bytes[other], sieve->scramblers[other], 0));
        buckets[i % 2] =
            _mm512_and_si512(buckets[i % 2], _mm512_permutexvar_epi8(index, sieve->tables[i]));
    }
    return _mm512_test_epi8_mask(buckets[0], buckets[1]);
}

B2_INLINE size_t list_hits(const uint64_t *masks, size_t steps, size_t stride, size_t first,
                           uint16_t *hits)
{
    const __m512i lookups = _mm512_setr_epi64(
        0x0706050403020100, 0x0F0E0D0C0B0A0908, 0x1716151413121110, 0x1F1E1D1C1B1A1918,
        0x2726252423222120, 0x2F2E2D2C2B2A2928, 0x3736353433323130, 0x3F3E3D3C3B3A3938);
    const __m512i strides = _mm512_set1_epi16((short)stride);
    uint16_t listed[B2_MAX_STEPS + 8] = {0};
    size_t count = 0;
    for (size_t i = 0, total = steps_with_hits(masks, steps, listed); i < total; i++) {
        uint64_t mask = masks[listed[i]];
        size_t found = (size_t)__builtin_popcountll(mask);
        __m512i origin =
            _mm512_set1_epi16((short)(first + (size_t)listed[i] * B2_STEP_LOOKUPS * stride));
        __m512i packed = _mm512_mask_compress_epi8(lookups, mask, lookups);
        for (size_t done = 0; done < found; done += 32) {
            __m512i wide = _mm512_cvtepu8_epi16(_mm512_castsi512_si256(packed));
            _mm512_storeu_si512(hits + count + done,
                                _mm512_add_epi16(origin, _mm512_mullo_epi16(wide, strides)));
            packed = _mm512_castsi256_si512(_mm512_extracti64x4_epi64(packed, 1));
        }
        count += found;
    }
    return count;
}

#include "kernels/vector_loops.h"

/* Each scrambler is one-to-one on a byte's low six bits, and so is its sum with another or with the
 * identity: a doubled byte does not cancel out. */
static const b2_sieve_form sieve_form = {
    B2_SIEVE_ENTRIES,
    {0x612EA6CECC1B0000U, 0x297A6BC78BF50000U, 0xD25C05221A0F0000U, 0x6AE150C3192C0000U},
    0.028F};

const b2_kernel b2_kernel_avx512_vbmi = {
    .name = BOUMA2_KERNEL_AVX512,
    .costs = {.lookup = 1.1F, .extra_quad = 0.1F},
    .sieve = &sieve_form,
    .harvest = harvest,
    .harvest_runs = b2_harvest_runs,
    .resolve = b2_resolve,
    .scan_short = b2_scan_short,
};

const b2_kernel b2_kernel_avx512_vbmi_gather = {
    .name = BOUMA2_KERNEL_AVX512,
    .costs = {.lookup = 0.75F, .extra_quad = 0.06F},
    .sieve = &sieve_form,
    .gathers = true,
    .harvest = harvest,
    .harvest_runs = b2_harvest_runs,
    .resolve = b2_resolve,
    .scan_short = b2_scan_short,
};
