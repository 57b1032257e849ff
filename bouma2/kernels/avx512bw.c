/* The AVX-512 kernel for processors with F, BW and VL alone, such as Skylake servers. */
#include "kernels/avx512.h"

typedef struct {
    __m512i spread, quarters, kept[B2_MOTIF_QUADS];
    __m512i seed, cell_shift, first_bit_shift, second_bit_shift;
    size_t stride;
} constants;

/* The quads that each 16 bytes of a vector need, to be spread by a shuffle within them. */
#define QUARTER(first) first, (first) + 1, (first) + 2, (first) + 3
#define QUARTERS(stride)                                                                           \
    {                                                                                              \
        QUARTER(0), QUARTER(stride), QUARTER(2 * (stride)), QUARTER(3 * (stride))                  \
    }

B2_INLINE constants make_constants(const b2_motif_map *map, spacing lie)
{
    static const uint32_t quarters[4][LANES] = {{0}, QUARTERS(1), QUARTERS(2), QUARTERS(3)};
    constants made;
    made.spread = _mm512_broadcast_i32x4(b2_spread(map, lie));
    made.quarters = load(quarters[map->stride % 4]);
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

B2_INLINE __m512i load_quads(const constants *with, const uint8_t *data, spacing lie, size_t quad)
{
    if (lie == CLOSER_THAN_4) {
        return _mm512_shuffle_epi8(_mm512_permutexvar_epi32(with->quarters, load(data + 4 * quad)),
                                   with->spread);
    }
    if (lie == STRIDE_4) {
        return load(data + 4 * quad);
    }
    data += quad / 2 * 8;
    __m512i even = _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
    return _mm512_permutex2var_epi32(load(data), _mm512_add_epi32(even, each(quad % 2)),
                                     load(data + 64));
}

B2_INLINE __m512i hash_motifs(const constants *with, const uint8_t *data, spacing lie, size_t quads)
{
    __m512i hash = with->seed;
#pragma GCC unroll 4
    for (size_t i = 0; i < quads; i++) {
        __m512i quad = _mm512_and_si512(load_quads(with, data, lie, i), with->kept[i]);
        hash = _mm512_add_epi32(hash, _mm512_mullo_epi32(quad, each(b2_quad_multipliers[i])));
    }
    return hash;
}

B2_INLINE uint64_t hit_mask(const constants *with, __m512i hash, __m512i cells)
{
    __m512i both =
        _mm512_and_si512(_mm512_rorv_epi32(cells, _mm512_srlv_epi32(hash, with->first_bit_shift)),
                         _mm512_rorv_epi32(cells, _mm512_srlv_epi32(hash, with->second_bit_shift)));
    return _mm512_test_epi32_mask(both, each(1));
}

typedef struct {
    __m512i kept, tables[B2_SIEVE_PROBES];
    size_t offsets[B2_SIEVE_WIDTH];
} loaded_sieve;

B2_INLINE loaded_sieve load_sieve(const b2_motif_map *map)
{
    loaded_sieve sieve;
    sieve.kept = _mm512_set1_epi8((char)map->kept[0]);
#pragma GCC unroll 6
    for (size_t i = 0; i < B2_SIEVE_PROBES; i++) {
        sieve.tables[i] =
            _mm512_broadcast_i32x4(_mm_loadu_si128((const void *)map->sieve->tables[i]));
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < B2_SIEVE_WIDTH; i++) {
        sieve.offsets[i] = map->sieve->offsets[i];
    }
    return sieve;
}

B2_INLINE uint64_t mask_sieve(const loaded_sieve *sieve, const uint8_t *data, size_t probes)
{
    __m512i bytes[B2_SIEVE_WIDTH];
#pragma GCC unroll 4
    for (size_t i = 0; i < B2_SIEVE_WIDTH; i++) {
        bytes[i] = _mm512_and_si512(load(data + sieve->offsets[i]), sieve->kept);
        __asm__("" : "+v"(bytes[i])); /* or the load, which spans two lines, is repeated */
    }
    __m512i buckets[2] = {_mm512_set1_epi8(-1), _mm512_set1_epi8(-1)};
#pragma GCC unroll 6
    for (size_t i = 0; i < probes; i++) {
        size_t other = b2_probe_bytes[i][1];
        __m512i mixed = _mm512_xor_si512(bytes[b2_probe_bytes[i][0]],
                                         _mm512_srli_epi16(bytes[other], B2_NIBBLE_SHIFT(other)));
        __m512i index = _mm512_and_si512(mixed, _mm512_set1_epi8(B2_NIBBLE_ENTRIES - 1));
        buckets[i % 2] =
            _mm512_and_si512(buckets[i % 2], _mm512_shuffle_epi8(sieve->tables[i], index));
    }
    return _mm512_test_epi8_mask(buckets[0], buckets[1]);
}

B2_INLINE size_t list_hits(const uint64_t *masks, size_t steps, size_t stride, size_t first,
                           uint16_t *hits)
{
    uint16_t listed[B2_MAX_STEPS + 8] = {0};
    return b2_list_steps(masks, listed, steps_with_hits(masks, steps, listed), stride, first, hits);
}

#include "kernels/vector_loops.h"

/* Wide vectors lower these processors' clock by a seventh, which a line is too short to repay. */
#define SHORTEST_FOR_WIDE_VECTORS 512U

static bool scan_short(const bouma2_matcher *matcher, const uint8_t *data, size_t length,
                       const size_t *ends, b2_short_pass *pass, b2_queues *queues)
{
    return length < SHORTEST_FOR_WIDE_VECTORS
               ? b2_kernel_avx2.scan_short(matcher, data, length, ends, pass, queues)
               : b2_scan_short(matcher, data, length, ends, pass, queues);
}

static const b2_sieve_form sieve_form = {B2_NIBBLE_SIEVE, .cycles_per_probe = 0.04F};

const b2_kernel b2_kernel_avx512bw = {
    .name = BOUMA2_KERNEL_AVX512,
    .costs = {.lookup = 1.2F, .extra_quad = 0.12F},
    .sieve = &sieve_form,
    .harvest = harvest,
    .harvest_runs = b2_harvest_runs,
    .resolve = b2_resolve,
    .scan_short = scan_short,
};
