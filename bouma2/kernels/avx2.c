/* The AVX2 kernel. A sieve takes 32 lookups a vector, and cells take 8. */
#include "kernels/x86.h"

#define LANES 8U
#define VECTORS_PER_STEP (B2_STEP_LOOKUPS / LANES)

typedef __m256i lanes;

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

B2_INLINE constants make_constants(const b2_motif_map *map, spacing lie)
{
    constants made;
    made.spread = _mm256_broadcastsi128_si256(b2_spread(map, lie));
    for (size_t i = 0; i < B2_MOTIF_QUADS; i++) {
        made.kept[i] = each(map->kept[i]);
    }
    made.seed = each(map->seed);
    made.cell_shift = each(map->shift);
    made.first_bit_shift = each(map->bit_shifts[0]);
    made.second_bit_shift = each(map->bit_shifts[1]);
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

B2_INLINE uint64_t hit_mask(const constants *with, __m256i hash, __m256i cells)
{
    __m256i both = _mm256_and_si256(bit_to_sign(cells, hash, with->first_bit_shift),
                                    bit_to_sign(cells, hash, with->second_bit_shift));
    return (uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(both));
}

B2_INLINE __m256i shift_right(__m256i values, __m256i counts)
{
    return _mm256_srlv_epi32(values, counts);
}

B2_INLINE __m256i load_cells(const uint32_t *cells, const uint32_t *indexes)
{
    return b2_load_eight_cells(cells, indexes);
}

B2_INLINE __m256i gather_cells(const uint32_t *cells, __m256i indexes)
{
    return _mm256_i32gather_epi32((const int *)cells, indexes, sizeof *cells);
}

B2_INLINE uint32_t zero_bytes(__m256i bytes)
{
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_setzero_si256()));
}

typedef struct {
    __m256i kept, tables[B2_SIEVE_PROBES];
    size_t offsets[B2_SIEVE_WIDTH];
} loaded_sieve;

B2_INLINE loaded_sieve load_sieve(const b2_motif_map *map)
{
    loaded_sieve sieve;
    sieve.kept = _mm256_set1_epi8((char)map->kept[0]);
#pragma GCC unroll 6
    for (size_t i = 0; i < B2_SIEVE_PROBES; i++) {
        sieve.tables[i] =
            _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)map->sieve->tables[i]));
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < B2_SIEVE_WIDTH; i++) {
        sieve.offsets[i] = map->sieve->offsets[i];
    }
    return sieve;
}

B2_INLINE uint64_t sieve_misses(const loaded_sieve *sieve, const uint8_t *data, size_t probes)
{
    __m256i buckets = _mm256_set1_epi8(-1);
#pragma GCC unroll 6
    for (size_t i = 0; i < probes; i++) {
        size_t other = b2_probe_bytes[i][1];
        __m256i plain =
            _mm256_and_si256(load(data + sieve->offsets[b2_probe_bytes[i][0]]), sieve->kept);
        __m256i scrambled =
            _mm256_srli_epi16(_mm256_and_si256(load(data + sieve->offsets[other]), sieve->kept),
                              B2_NIBBLE_SHIFT(other));
        __m256i index = _mm256_and_si256(_mm256_xor_si256(plain, scrambled),
                                         _mm256_set1_epi8(B2_NIBBLE_ENTRIES - 1));
        buckets = _mm256_and_si256(buckets, _mm256_shuffle_epi8(sieve->tables[i], index));
    }
    return zero_bytes(buckets);
}

B2_INLINE uint64_t mask_sieve(const loaded_sieve *sieve, const uint8_t *data, size_t probes)
{
    return ~(sieve_misses(sieve, data, probes) | sieve_misses(sieve, data + 32, probes) << 32);
}

#include "kernels/vector_loops.h"

B2_INLINE bool same_head(const uint8_t *input, const uint8_t *text, const uint8_t *ignored,
                         size_t length)
{
    __m256i differing =
        _mm256_andnot_si256(load(ignored), _mm256_xor_si256(load(input), load(text)));
    return _bzhi_u32(~zero_bytes(differing), (unsigned)b2_min(length, B2_HEAD_SIZE)) == 0;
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

B2_INLINE size_t list_hits(const uint64_t *masks, size_t steps, size_t stride, size_t first,
                           uint16_t *hits)
{
    return b2_list_hits(masks, steps, stride, first, hits);
}

B2_INLINE void copy_input(uint8_t *to, const uint8_t *from, size_t length)
{
    if (length < sizeof(__m256i)) {
        memcpy(to, from, length);
        return;
    }
    size_t last = length - sizeof(__m256i);
    for (size_t at = 0; at < last; at += sizeof(__m256i)) {
        __m256i bytes = load(from + at);
        __asm__("" : "+x"(bytes)); /* or the loop becomes a call */
        _mm256_store_si256((void *)(to + at), bytes);
    }
    _mm256_storeu_si256((void *)(to + last), load(from + last));
}

static const b2_sieve_form sieve_form = {B2_NIBBLE_SIEVE, .cycles_per_probe = 0.065F};

const b2_kernel b2_kernel_avx2 = {
    .name = BOUMA2_KERNEL_AVX2,
    .costs = {.lookup = 1.4F, .extra_quad = 0.15F},
    .sieve = &sieve_form,
    .harvest = harvest,
    .harvest_runs = b2_harvest_runs,
    .resolve = b2_resolve,
    .scan_short = b2_scan_short,
};

const b2_kernel b2_kernel_avx2_gather = {
    .name = BOUMA2_KERNEL_AVX2,
    .costs = {.lookup = 0.85F, .extra_quad = 0.1F},
    .sieve = &sieve_form,
    .gathers = true,
    .harvest = harvest,
    .harvest_runs = b2_harvest_runs,
    .resolve = b2_resolve,
    .scan_short = b2_scan_short,
};
