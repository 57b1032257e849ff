/*
 * The AVX2 kernel. A sieve takes 32 lookups a vector, and cells take 8. They are read by gathers
 * or, where those are slow, by plain loads between two vector loops.
 */
#include <immintrin.h>

#include "kernels/fast_path.h"
#include "kernels/slow_path.h"

#define LANES 8U
#define VECTORS_PER_STEP (B2_STEP_LOOKUPS / LANES)

/* The sieve's tables are as large as vpshufb's. Its bytes are scrambled by a shift to the right,
 * which the builder knows as a bit matrix. */
#define SIEVE_ENTRIES 16U
#define SCRAMBLE_SHIFT(byte) (0x3241 >> 4 * (byte)&15)
#define SCRAMBLER(byte) (0x0102040800000000U << SCRAMBLE_SHIFT(byte))

/* How the motifs of one vector lie in the input. */
typedef enum {
    CLOSER_THAN_4,
    STRIDE_4,
    STRIDE_8
} spacing;

typedef struct {
    __m256i spread, kept[B2_MOTIF_QUADS];
    __m256i seed, cell_shift, first_bit_shift, second_bit_shift;
    size_t stride;
} constants;

B2_INLINE __m256i load(const void *bytes)
{
    return _mm256_loadu_si256(bytes);
}

B2_INLINE __m256i each(uint32_t value)
{
    return _mm256_set1_epi32((int)value);
}

B2_INLINE constants make_constants(const b2_motif_map *map)
{
    constants made;
    __m256i lanes = _mm256_setr_epi32(0, 1, 2, 3, 0, 1, 2, 3);
    made.spread = _mm256_add_epi32(_mm256_mullo_epi32(lanes, each(map->stride * 0x01010101)),
                                   each(0x03020100));
    for (size_t i = 0; i < B2_MOTIF_QUADS; i++) {
        made.kept[i] = each(map->kept[i]);
    }
    made.seed = each(map->seed);
    made.cell_shift = each(map->shift);
    made.first_bit_shift = each(map->shift - B2_BIT_INDEX_BITS);
    made.second_bit_shift = each(map->shift - 2 * B2_BIT_INDEX_BITS);
    made.stride = map->stride;
    return made;
}

B2_INLINE __m256i load_halves(const void *low, const void *high)
{
    return _mm256_inserti128_si256(_mm256_castsi128_si256(_mm_loadu_si128(low)),
                                   _mm_loadu_si128(high), 1);
}

B2_INLINE __m256i load_quads(const constants *with, const uint8_t *data, spacing lie, size_t quad)
{
    if (lie == CLOSER_THAN_4) {
        data += 4 * quad;
        return _mm256_shuffle_epi8(load_halves(data, data + 4 * with->stride), with->spread);
    }
    if (lie == STRIDE_4) {
        return load(data + 4 * quad);
    }
    data += quad / 2 * 8;
    __m256 a = _mm256_castsi256_ps(load_halves(data, data + 32));
    __m256 b = _mm256_castsi256_ps(load_halves(data + 16, data + 48));
    return _mm256_castps_si256(quad % 2 == 0 ? _mm256_shuffle_ps(a, b, _MM_SHUFFLE(2, 0, 2, 0))
                                             : _mm256_shuffle_ps(a, b, _MM_SHUFFLE(3, 1, 3, 1)));
}

B2_INLINE __m256i hash_motifs(const constants *with, const uint8_t *data, spacing lie, size_t quads)
{
    __m256i hash = with->seed;
#pragma GCC unroll 4
    for (size_t i = 0; i < quads; i++) {
        __m256i quad = _mm256_and_si256(load_quads(with, data, lie, i), with->kept[i]);
        hash = _mm256_add_epi32(hash, _mm256_mullo_epi32(quad, each(b2_quad_multipliers[i])));
    }
    return hash;
}

/* Moves the chosen bit of each cell to the sign. */
B2_INLINE __m256i bit_to_sign(__m256i cells, __m256i hash, __m256i shift)
{
    return _mm256_sllv_epi32(cells, _mm256_andnot_si256(_mm256_srlv_epi32(hash, shift), each(31)));
}

B2_INLINE void store_hit_mask(const constants *with, __m256i hash, __m256i cells, uint64_t *masks,
                              size_t vector)
{
    __m256i both = _mm256_and_si256(bit_to_sign(cells, hash, with->first_bit_shift),
                                    bit_to_sign(cells, hash, with->second_bit_shift));
    ((uint8_t *)masks)[vector] = (uint8_t)_mm256_movemask_ps(_mm256_castsi256_ps(both));
}

B2_INLINE void mask_by_loads(const b2_motif_map *map, const uint8_t *data, size_t steps,
                             uint64_t *masks, spacing lie, size_t quads)
{
    constants with = make_constants(map);
    __m256i hashes[B2_BATCH_LOOKUPS / LANES];
    _Alignas(32) uint32_t cells[B2_BATCH_LOOKUPS];
    for (size_t step = 0; step < steps; step += B2_BATCH_STEPS) {
        size_t vectors = b2_min(steps - step, B2_BATCH_STEPS) * VECTORS_PER_STEP;
        for (size_t i = 0; i < vectors; i++, data += LANES * with.stride) {
            b2_prefetch_ahead(data);
            hashes[i] = hash_motifs(&with, data, lie, quads);
            _mm256_store_si256((void *)(cells + i * LANES),
                               _mm256_srlv_epi32(hashes[i], with.cell_shift));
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
    constants with = make_constants(map);
    const int *table = (const int *)map->cells;
#pragma GCC unroll 2
    for (size_t i = 0; i < steps * VECTORS_PER_STEP; i++, data += LANES * with.stride) {
        b2_prefetch_ahead(data);
        __m256i hash = hash_motifs(&with, data, lie, quads);
        __m256i index = _mm256_srlv_epi32(hash, with.cell_shift);
        store_hit_mask(&with, hash, _mm256_i32gather_epi32(table, index, sizeof *table), masks, i);
    }
}

B2_INLINE uint32_t zero_bytes(__m256i bytes)
{
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_setzero_si256()));
}

B2_INLINE void mask_by_sieve(const b2_motif_map *map, const uint8_t *data, size_t steps,
                             uint64_t *masks, size_t probes)
{
    __m256i kept = _mm256_set1_epi8((char)map->kept[0]);
    __m256i tables[B2_SIEVE_PROBES];
    size_t offsets[B2_SIEVE_WIDTH];
    for (size_t i = 0; i < probes; i++) {
        tables[i] = load_halves(map->sieve->tables[i], map->sieve->tables[i]);
    }
    for (uint32_t i = 0; i < B2_SIEVE_WIDTH; i++) {
        offsets[i] = i % map->width;
    }
#pragma GCC unroll 2
    for (size_t half = 0; half < 2 * steps; half++, data += sizeof(__m256i)) {
        b2_prefetch_ahead(data);
        __m256i buckets = _mm256_set1_epi8(-1);
#pragma GCC unroll 6
        for (size_t i = 0; i < probes; i++) {
            size_t other = b2_probe_bytes[i][1];
            __m256i plain = _mm256_and_si256(load(data + offsets[b2_probe_bytes[i][0]]), kept);
            __m256i scrambled = _mm256_srli_epi16(
                _mm256_and_si256(load(data + offsets[other]), kept), SCRAMBLE_SHIFT(other));
            __m256i index = _mm256_and_si256(_mm256_xor_si256(plain, scrambled),
                                             _mm256_set1_epi8(SIEVE_ENTRIES - 1));
            buckets = _mm256_and_si256(buckets, _mm256_shuffle_epi8(tables[i], index));
        }
        uint32_t mask = ~zero_bytes(buckets);
        memcpy((uint8_t *)masks + half * sizeof mask, &mask, sizeof mask);
    }
}

B2_INLINE size_t harvest(const b2_motif_map *map, const uint8_t *data, size_t steps, size_t first,
                         uint16_t *hits, bool gather)
{
    uint64_t masks[B2_MAX_STEPS];
    if (map->sieve != NULL) {
        B2_WITH_CONSTANT_PROBES(map, mask_by_sieve, map, data, steps, masks);
    } else if (map->stride < 4) {
        B2_WITH_CONSTANT_QUADS(map, mask_lookups, map, data, steps, masks, gather, CLOSER_THAN_4);
    } else if (map->stride == 4) {
        B2_WITH_CONSTANT_QUADS(map, mask_lookups, map, data, steps, masks, gather, STRIDE_4);
    } else {
        B2_WITH_CONSTANT_QUADS(map, mask_lookups, map, data, steps, masks, gather, STRIDE_8);
    }
    return b2_list_hits(masks, steps, map->stride, first, hits);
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
        _mm256_andnot_si256(load(ignored), _mm256_xor_si256(load(input), load(text)));
    return _bzhi_u32(~zero_bytes(differing), (unsigned)b2_min(length, B2_HEAD_SIZE)) == 0;
}

static bool resolve(const bouma2_matcher *matcher, const b2_block *block, const b2_hits *hits,
                    b2_queues *queues)
{
    return b2_resolve(matcher, block, hits, queues, same_head);
}

B2_INLINE uint64_t run_mask(const uint8_t *data, size_t last)
{
    uint64_t mask = 0;
    for (size_t i = 0; i < B2_STEP_LOOKUPS; i += 32) {
        const uint8_t *at = data + i;
        __m256i bytes = load(at);
        __m256i differing = _mm256_or_si256(_mm256_xor_si256(bytes, load(at + 1)),
                                            _mm256_xor_si256(bytes, load(at + 2)));
        differing = _mm256_or_si256(differing, _mm256_xor_si256(bytes, load(at + last)));
        mask |= (uint64_t)zero_bytes(differing) << i;
    }
    return mask;
}

static size_t harvest_runs(const b2_motif_map *map, const uint8_t *data, size_t steps, size_t first,
                           uint16_t *hits)
{
    uint64_t masks[B2_MAX_STEPS];
    b2_mask_run_starts(map, data, steps, masks, run_mask);
    return b2_list_hits(masks, steps, 1, first, hits);
}

static const b2_sieve_form sieve_form = {
    SIEVE_ENTRIES, {SCRAMBLER(0), SCRAMBLER(1), SCRAMBLER(2), SCRAMBLER(3)}, 0.065F};

const b2_kernel b2_kernel_avx2 = {
    .name = BOUMA2_KERNEL_AVX2,
    .costs = {.lookup = 1.4F, .extra_quad = 0.15F},
    .sieve = &sieve_form,
    .harvest = harvest_by_loads,
    .harvest_runs = harvest_runs,
    .resolve = resolve,
};

const b2_kernel b2_kernel_avx2_gather = {
    .name = BOUMA2_KERNEL_AVX2,
    .costs = {.lookup = 0.85F, .extra_quad = 0.1F},
    .sieve = &sieve_form,
    .harvest = harvest_by_gather,
    .harvest_runs = harvest_runs,
    .resolve = resolve,
};
