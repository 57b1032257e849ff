/*
 * The AVX-512 kernel (VBMI2 and GFNI). A sieve takes 64 lookups a vector, and cells take 16. They
 * are read by gathers or, where those are slow, by plain loads between two vector loops.
 */
#include <immintrin.h>

#include "kernels/fast_path.h"
#include "kernels/slow_path.h"

#define LANES 16U
#define VECTORS_PER_STEP (B2_STEP_LOOKUPS / LANES)

/* How the motifs of one vector lie in the input. */
typedef enum {
    WITHIN_ONE_LOAD,
    STRIDE_4,
    STRIDE_8
} spacing;

typedef struct {
    __m512i spread[B2_MOTIF_QUADS], kept[B2_MOTIF_QUADS];
    __m512i seed, cell_shift, first_bit_field, second_bit_field;
} constants;

B2_INLINE __m512i load(const void *bytes)
{
    return _mm512_loadu_si512(bytes);
}

B2_INLINE __m512i each(uint32_t value)
{
    return _mm512_set1_epi32((int)value);
}

/* For vpmultishiftqb, which does a shift's work on a less busy port. */
B2_INLINE __m512i field_at(uint32_t bit)
{
    return _mm512_set1_epi64((long long)((uint64_t)(bit + 32) << 32 | bit));
}

B2_INLINE constants make_constants(const b2_motif_map *map, spacing lie)
{
    constants made;
    __m512i lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    __m512i starts =
        _mm512_mullo_epi32(lanes, each(lie == STRIDE_8 ? 2 : map->stride * 0x01010101));
    for (uint32_t i = 0; i < B2_MOTIF_QUADS; i++) {
        uint32_t within = lie == STRIDE_8 ? i % 2 : 0x03020100 + i * 0x04040404;
        made.spread[i] = _mm512_add_epi32(starts, each(within));
        made.kept[i] = each(map->kept[i]);
    }
    made.seed = each(map->seed);
    made.cell_shift = each(map->shift);
    made.first_bit_field = field_at(map->shift - B2_BIT_INDEX_BITS);
    made.second_bit_field = field_at(map->shift - 2 * B2_BIT_INDEX_BITS);
    return made;
}

B2_INLINE __m512i hash_motifs(const constants *with, const uint8_t *data, spacing lie, size_t quads)
{
    __m512i hash = with->seed;
#pragma GCC unroll 4
    for (size_t i = 0; i < quads; i++) {
        __m512i quad;
        if (lie == WITHIN_ONE_LOAD) {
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

B2_INLINE void store_hit_mask(const constants *with, __m512i hash, __m512i cells, uint64_t *masks,
                              size_t vector)
{
    __m512i first = _mm512_multishift_epi64_epi8(with->first_bit_field, hash);
    __m512i second = _mm512_multishift_epi64_epi8(with->second_bit_field, hash);
    __m512i both =
        _mm512_and_si512(_mm512_rorv_epi32(cells, first), _mm512_rorv_epi32(cells, second));
    __mmask16 mask = _mm512_test_epi32_mask(both, each(1));
    memcpy((uint8_t *)masks + vector * sizeof mask, &mask, sizeof mask);
}

B2_INLINE void prefetch(const uint8_t *data, spacing lie)
{
    b2_prefetch_ahead(data);
    if (lie == STRIDE_8) {
        b2_prefetch_ahead(data + 64);
    }
}

B2_INLINE void mask_by_loads(const b2_motif_map *map, const uint8_t *data, size_t steps,
                             uint64_t *masks, spacing lie, size_t quads)
{
    constants with = make_constants(map, lie);
    size_t advance = (size_t)LANES * map->stride;
    __m512i hashes[B2_BATCH_LOOKUPS / LANES];
    _Alignas(64) uint32_t cells[B2_BATCH_LOOKUPS];
    for (size_t step = 0; step < steps; step += B2_BATCH_STEPS) {
        size_t vectors = b2_min(steps - step, B2_BATCH_STEPS) * VECTORS_PER_STEP;
        for (size_t i = 0; i < vectors; i++, data += advance) {
            prefetch(data, lie);
            hashes[i] = hash_motifs(&with, data, lie, quads);
            _mm512_store_si512(cells + i * LANES, _mm512_srlv_epi32(hashes[i], with.cell_shift));
        }
        b2_load_cells(map->cells, cells, vectors * LANES);
        for (size_t i = 0; i < vectors; i++) {
            store_hit_mask(&with, hashes[i], load(cells + i * LANES), masks + step, i);
        }
    }
}

B2_INLINE void mask_lookups(const b2_motif_map *map, const uint8_t *data, size_t steps,
                            uint64_t *masks, bool gather, spacing lie, size_t quads)
{
    if (!gather) {
        mask_by_loads(map, data, steps, masks, lie, quads);
        return;
    }
    constants with = make_constants(map, lie);
    size_t advance = (size_t)LANES * map->stride;
    const uint32_t *table = map->cells;
#pragma GCC unroll 2
    for (size_t i = 0; i < steps * VECTORS_PER_STEP; i++, data += advance) {
        prefetch(data, lie);
        __m512i hash = hash_motifs(&with, data, lie, quads);
        __m512i index = _mm512_srlv_epi32(hash, with.cell_shift);
        store_hit_mask(&with, hash, _mm512_i32gather_epi32(index, table, sizeof *table), masks, i);
    }
}

B2_INLINE void mask_any_shape(const b2_motif_map *map, const uint8_t *data, size_t steps,
                              uint64_t *masks, bool gather)
{
    if (map->stride < 4) {
        B2_WITH_CONSTANT_QUADS(map, mask_lookups, map, data, steps, masks, gather, WITHIN_ONE_LOAD);
    } else if (map->stride == 4) {
        B2_WITH_CONSTANT_QUADS(map, mask_lookups, map, data, steps, masks, gather, STRIDE_4);
    } else {
        B2_WITH_CONSTANT_QUADS(map, mask_lookups, map, data, steps, masks, gather, STRIDE_8);
    }
}

B2_INLINE void mask_by_sieve(const b2_motif_map *map, const uint8_t *data, size_t steps,
                             uint64_t *masks, size_t probes)
{
    __m512i kept = _mm512_set1_epi8((char)map->kept[0]);
    __m512i tables[B2_SIEVE_PROBES];
    __m512i scramblers[B2_SIEVE_WIDTH];
    size_t offsets[B2_SIEVE_WIDTH];
    for (size_t i = 0; i < probes; i++) {
        tables[i] = load(map->sieve->tables[i]);
    }
    for (uint32_t i = 0; i < B2_SIEVE_WIDTH; i++) {
        scramblers[i] = _mm512_set1_epi64((long long)map->sieve->scramblers[i]);
        offsets[i] = i % map->width;
    }
    for (size_t step = 0; step < steps; step++, data += B2_STEP_LOOKUPS) {
        b2_prefetch_ahead(data);
        __m512i bytes[B2_SIEVE_WIDTH];
#pragma GCC unroll 4
        for (size_t i = 0; i < B2_SIEVE_WIDTH; i++) {
            bytes[i] = load(data + offsets[i]);
            __asm__("" : "+v"(bytes[i])); /* or the load, which spans two lines, is repeated */
        }
        __m512i buckets[2] = {_mm512_set1_epi8(-1), _mm512_set1_epi8(-1)};
#pragma GCC unroll 6
        for (size_t i = 0; i < probes; i++) {
            size_t other = b2_probe_bytes[i][1];
            __m512i index =
                _mm512_xor_si512(_mm512_and_si512(bytes[b2_probe_bytes[i][0]], kept),
                                 _mm512_gf2p8affine_epi64_epi8(bytes[other], scramblers[other], 0));
            buckets[i % 2] =
                _mm512_and_si512(buckets[i % 2], _mm512_permutexvar_epi8(index, tables[i]));
        }
        masks[step] = _mm512_test_epi8_mask(buckets[0], buckets[1]);
    }
}

/* As b2_steps_with_hits, eight at a time; it may write that many entries too far. */
B2_INLINE size_t steps_with_hits(const uint64_t *masks, size_t steps, uint16_t *listed)
{
    __m128i numbers = _mm_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7);
    size_t count = 0;
    for (size_t step = 0; step < steps; step += 8) {
        __mmask8 present = (__mmask8)_bzhi_u32(UINT8_MAX, (unsigned)b2_min(steps - step, 8));
        __m512i eight = _mm512_maskz_loadu_epi64(present, masks + step);
        __mmask8 any = _mm512_test_epi64_mask(eight, eight);
        _mm_storeu_epi16(listed + count, _mm_mask_compress_epi16(numbers, any, numbers));
        count += (size_t)__builtin_popcount(any);
        numbers = _mm_add_epi16(numbers, _mm_set1_epi16(8));
    }
    return count;
}

static size_t list_hits(const uint64_t *masks, size_t steps, size_t stride, size_t first,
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

static size_t harvest(const b2_motif_map *map, const uint8_t *data, size_t steps, size_t first,
                      uint16_t *hits, bool gather)
{
    uint64_t masks[B2_MAX_STEPS];
    if (map->sieve != NULL) {
        B2_WITH_CONSTANT_PROBES(map, mask_by_sieve, map, data, steps, masks);
    } else {
        mask_any_shape(map, data, steps, masks, gather);
    }
    return list_hits(masks, steps, map->stride, first, hits);
}

static size_t harvest_by_loads(const b2_motif_map *map, const uint8_t *data, size_t steps,
                               size_t first, uint16_t *hits)
{
    return harvest(map, data, steps, first, hits, false);
}

static size_t harvest_by_gather(const b2_motif_map *map, const uint8_t *data, size_t steps,
                                size_t first, uint16_t *hits)
{
    return harvest(map, data, steps, first, hits, true);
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

static bool resolve(const bouma2_matcher *matcher, const b2_block *block, const b2_hits *hits,
                    b2_queues *queues)
{
    return b2_resolve(matcher, block, hits, queues, same_head);
}

B2_INLINE uint64_t run_mask(const uint8_t *data, size_t last)
{
    __m512i bytes = load(data);
    __m512i differing = _mm512_or_si512(_mm512_xor_si512(bytes, load(data + 1)),
                                        _mm512_xor_si512(bytes, load(data + 2)));
    differing = _mm512_or_si512(differing, _mm512_xor_si512(bytes, load(data + last)));
    return _mm512_testn_epi8_mask(differing, differing);
}

static size_t harvest_runs(const b2_motif_map *map, const uint8_t *data, size_t steps, size_t first,
                           uint16_t *hits)
{
    uint64_t masks[B2_MAX_STEPS];
    b2_mask_run_starts(map, data, steps, masks, run_mask);
    return list_hits(masks, steps, 1, first, hits);
}

/* Each scrambler is one-to-one on a byte's low six bits, and so is its sum with another or with the
 * identity: a doubled byte does not cancel out. */
static const b2_sieve_form sieve_form = {
    B2_SIEVE_ENTRIES,
    {0x612EA6CECC1B0000U, 0x297A6BC78BF50000U, 0xD25C05221A0F0000U, 0x6AE150C3192C0000U},
    0.028F};

const b2_kernel b2_kernel_avx512 = {
    .name = BOUMA2_KERNEL_AVX512,
    .costs = {.lookup = 1.1F, .extra_quad = 0.1F},
    .sieve = &sieve_form,
    .harvest = harvest_by_loads,
    .harvest_runs = harvest_runs,
    .resolve = resolve,
};

const b2_kernel b2_kernel_avx512_gather = {
    .name = BOUMA2_KERNEL_AVX512,
    .costs = {.lookup = 0.75F, .extra_quad = 0.06F},
    .sieve = &sieve_form,
    .harvest = harvest_by_gather,
    .harvest_runs = harvest_runs,
    .resolve = resolve,
};
