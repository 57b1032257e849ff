/*
 * The NEON kernel: hashes four motifs a vector, and tests sixteen at a time as bytes. A small
 * motif map stays in eight registers; a larger one is read by plain loads between two vector loops.
 */
#include <arm_neon.h>

#include "kernels/short_path.h"

#define LANES 4U
#define GROUP_LOOKUPS 16U
#define GROUPS_PER_STEP (B2_STEP_LOOKUPS / GROUP_LOOKUPS)

/* Lookups whose cells are loaded in one go. */
#define BATCH_STEPS 4U
#define BATCH_LOOKUPS (BATCH_STEPS * B2_STEP_LOOKUPS)

typedef struct {
    uint32x4_t seed, kept[B2_MOTIF_QUADS];
    uint8x16_t spread;
    size_t stride;
} constants;

B2_INLINE constants make_constants(const b2_motif_map *map)
{
    static const uint32_t lanes[LANES] = {0, 1, 2, 3};
    constants made;
    made.spread = vreinterpretq_u8_u32(
        vmlaq_n_u32(vdupq_n_u32(0x03020100), vld1q_u32(lanes), map->stride * 0x01010101));
    for (size_t i = 0; i < B2_MOTIF_QUADS; i++) {
        made.kept[i] = vdupq_n_u32(map->kept[i]);
    }
    made.seed = vdupq_n_u32(map->seed);
    made.stride = map->stride;
    return made;
}

B2_INLINE uint32x4_t hash_motifs(const constants *with, const uint8_t *data, bool stride_8,
                                 size_t quads)
{
    uint32x4_t hash = with->seed;
    for (size_t i = 0; i < quads; i++) {
        const uint8_t *at = data + 4 * i;
        uint32x4_t quad = stride_8 ? vuzp1q_u32(vreinterpretq_u32_u8(vld1q_u8(at)),
                                                vreinterpretq_u32_u8(vld1q_u8(at + 16)))
                                   : vreinterpretq_u32_u8(vqtbl1q_u8(vld1q_u8(at), with->spread));
        hash = vmlaq_n_u32(hash, vandq_u32(quad, with->kept[i]), b2_quad_multipliers[i]);
    }
    return hash;
}

B2_INLINE uint16x8_t low_halves(uint32x4_t a, uint32x4_t b)
{
    return vuzp1q_u16(vreinterpretq_u16_u32(a), vreinterpretq_u16_u32(b));
}

B2_INLINE uint16x8_t high_halves(uint32x4_t a, uint32x4_t b)
{
    return vuzp2q_u16(vreinterpretq_u16_u32(a), vreinterpretq_u16_u32(b));
}

B2_INLINE uint8x16_t low_bytes(uint16x8_t a, uint16x8_t b)
{
    return vuzp1q_u8(vreinterpretq_u8_u16(a), vreinterpretq_u8_u16(b));
}

/* One bit for each byte, which is all ones or all zeros. */
B2_INLINE uint64_t step_mask(const uint8x16_t groups[GROUPS_PER_STEP])
{
    const uint8x16_t bits = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201U));
    uint8x16_t sums = vpaddq_u8(vpaddq_u8(vandq_u8(groups[0], bits), vandq_u8(groups[1], bits)),
                                vpaddq_u8(vandq_u8(groups[2], bits), vandq_u8(groups[3], bits)));
    return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)), 0);
}

/* Tests bit `bit` (of 32) in the cell that starts at byte `cell` of a map in registers. */
B2_INLINE uint8x16_t test_in_registers(const uint8x16x4_t table[2], uint8x16_t cell, uint8x16_t bit)
{
    uint8x16_t index = vorrq_u8(cell, vandq_u8(vshrq_n_u8(bit, 3), vdupq_n_u8(3)));
    uint8x16_t bytes =
        vqtbx4q_u8(vqtbl4q_u8(table[0], index), table[1], veorq_u8(index, vdupq_n_u8(64)));
    int8x16_t within = vreinterpretq_s8_u8(vandq_u8(bit, vdupq_n_u8(7)));
    return vtstq_u8(bytes, vshlq_u8(vdupq_n_u8(1), within));
}

B2_INLINE void mask_in_registers(const b2_motif_map *map, const uint8_t *data, size_t steps,
                                 uint64_t *masks, bool stride_8, size_t quads)
{
    constants with = make_constants(map);
    const uint8_t *cells = (const uint8_t *)map->cells;
    const uint8x16x4_t table[2] = {vld1q_u8_x4(cells), vld1q_u8_x4(cells + 64)};
    for (size_t step = 0; step < steps; step++) {
        uint8x16_t passed[GROUPS_PER_STEP];
        for (size_t group = 0; group < GROUPS_PER_STEP; group++) {
            uint32x4_t hashes[GROUP_LOOKUPS / LANES];
            b2_prefetch_ahead(data);
            for (size_t i = 0; i < GROUP_LOOKUPS / LANES; i++, data += LANES * with.stride) {
                hashes[i] = hash_motifs(&with, data, stride_8, quads);
            }
            /* From the top: five bits of cell, five of first bit, five of second bit. */
            uint16x8_t a = high_halves(hashes[0], hashes[1]);
            uint16x8_t b = high_halves(hashes[2], hashes[3]);
            uint8x16_t cell = vshlq_n_u8(low_bytes(vshrq_n_u16(a, 11), vshrq_n_u16(b, 11)), 2);
            uint8x16_t first = low_bytes(vshrq_n_u16(a, 6), vshrq_n_u16(b, 6));
            uint8x16_t second = vshrq_n_u8(low_bytes(a, b), 1);
            passed[group] = vandq_u8(test_in_registers(table, cell, first),
                                     test_in_registers(table, cell, second));
        }
        masks[step] = step_mask(passed);
    }
}

/* All ones where the cell has both bits of the hash. */
B2_INLINE uint32x4_t test_cells(const uint32_t *hashes, const uint32_t *cells, uint32_t shift)
{
    uint32x4_t hash = vld1q_u32(hashes);
    uint32x4_t wanted = vdupq_n_u32(0);
    for (uint32_t probe = 1; probe <= 2; probe++) {
        int32x4_t down = vdupq_n_s32(-(int32_t)(shift - probe * B2_BIT_INDEX_BITS));
        uint32x4_t bit = vandq_u32(vshlq_u32(hash, down), vdupq_n_u32(31));
        wanted = vorrq_u32(wanted, vshlq_u32(vdupq_n_u32(1), vreinterpretq_s32_u32(bit)));
    }
    return vceqzq_u32(vbicq_u32(wanted, vld1q_u32(cells)));
}

B2_INLINE uint64_t test_step(const uint32_t *hashes, const uint32_t *cells, uint32_t shift)
{
    uint8x16_t passed[GROUPS_PER_STEP];
    for (size_t group = 0; group < GROUPS_PER_STEP; group++) {
        uint32x4_t tests[GROUP_LOOKUPS / LANES];
        for (size_t i = 0; i < GROUP_LOOKUPS / LANES; i++, hashes += LANES, cells += LANES) {
            tests[i] = test_cells(hashes, cells, shift);
        }
        passed[group] = low_bytes(low_halves(tests[0], tests[1]), low_halves(tests[2], tests[3]));
    }
    return step_mask(passed);
}

/* Replaces each index by its cell. `count` is a multiple of 8. */
B2_INLINE void load_cells(const uint32_t *cells, uint32_t *indexes, size_t count)
{
    for (size_t i = 0; i < count; i += 8) {
#pragma GCC unroll 8
        for (size_t j = 0; j < 8; j++) {
            indexes[i + j] = cells[indexes[i + j]];
        }
    }
}

B2_INLINE void mask_by_loads(const b2_motif_map *map, const uint8_t *data, size_t steps,
                             uint64_t *masks, bool stride_8, size_t quads)
{
    constants with = make_constants(map);
    uint32_t shift = map->shift;
    uint32_t hashes[BATCH_LOOKUPS];
    uint32_t cells[BATCH_LOOKUPS];
    for (size_t step = 0; step < steps; step += BATCH_STEPS) {
        size_t lookups = b2_min(steps - step, BATCH_STEPS) * B2_STEP_LOOKUPS;
        for (size_t i = 0; i < lookups; i += LANES, data += LANES * with.stride) {
            uint32x4_t hash = hash_motifs(&with, data, stride_8, quads);
            vst1q_u32(hashes + i, hash);
            vst1q_u32(cells + i, vshlq_u32(hash, vdupq_n_s32(-(int32_t)shift)));
        }
        load_cells(map->cells, cells, lookups);
        for (size_t i = 0; i < lookups; i += B2_STEP_LOOKUPS) {
            masks[step + i / B2_STEP_LOOKUPS] = test_step(hashes + i, cells + i, shift);
        }
    }
}

B2_INLINE void mask_lookups(const b2_motif_map *map, const uint8_t *data, size_t steps,
                            uint64_t *masks, bool stride_8, size_t quads)
{
    if (map->shift == 32 - B2_MIN_MAP_BITS) {
        mask_in_registers(map, data, steps, masks, stride_8, quads);
    } else {
        mask_by_loads(map, data, steps, masks, stride_8, quads);
    }
}

static void mask_steps(const b2_motif_map *map, const uint8_t *data, size_t steps, uint64_t *masks)
{
    if (map->stride == 8) {
        B2_WITH_CONSTANT_QUADS(map, mask_lookups, map, data, steps, masks, true);
    } else {
        B2_WITH_CONSTANT_QUADS(map, mask_lookups, map, data, steps, masks, false);
    }
}

static size_t harvest(const b2_motif_map *map, const uint8_t *data, size_t steps, size_t first,
                      uint16_t *hits)
{
    uint64_t masks[B2_MAX_STEPS] = {0};
    mask_steps(map, data, steps, masks);
    return list_hits(masks, steps, map->stride, first, hits);
}

/* The hits of less than a step, a vector at a time. */
B2_INLINE uint64_t mask_few(const b2_motif_map *map, const uint8_t *data, size_t lookups,
                            size_t quads)
{
    static const uint32_t lane_bits[LANES] = {1, 2, 4, 8};
    constants with = make_constants(map);
    uint64_t mask = 0;
    for (size_t done = 0; done < lookups; done += LANES, data += LANES * with.stride) {
        uint32_t hashes[LANES];
        uint32_t cells[LANES];
        vst1q_u32(hashes, hash_motifs(&with, data, with.stride == 8, quads));
        for (size_t i = 0; i < LANES; i++) {
            cells[i] = map->cells[hashes[i] >> map->shift];
        }
        uint32x4_t passed = test_cells(hashes, cells, map->shift);
        mask |= (uint64_t)vaddvq_u32(vandq_u32(passed, vld1q_u32(lane_bits))) << done;
    }
    return mask & b2_wanted_lookups(lookups);
}

B2_INLINE uint16_t *list_motifs(const b2_motif_map *map, const uint8_t *data, size_t lookups,
                                size_t origin, uint16_t *hits)
{
    uint64_t masks[B2_SHORT_SIZE / B2_STEP_LOOKUPS] = {0};
    size_t steps = lookups / B2_STEP_LOOKUPS;
    if (steps != 0) {
        mask_steps(map, data, steps, masks);
    }
    if (lookups % B2_STEP_LOOKUPS != 0) {
        data += steps * B2_STEP_LOOKUPS * map->stride;
        masks[steps++] =
            B2_WITH_CONSTANT_QUADS(map, mask_few, map, data, lookups % B2_STEP_LOOKUPS);
    }
    for (size_t step = 0; step < steps; step++) {
        hits = b2_list_bits(masks[step], 1, origin + step * B2_STEP_LOOKUPS, hits);
    }
    return hits;
}

B2_INLINE bool same_head(const uint8_t *input, const uint8_t *text, const uint8_t *ignored,
                         size_t length)
{
    static const uint8_t offsets[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    uint8x16_t end = vdupq_n_u8((uint8_t)b2_min(length, B2_HEAD_SIZE));
    uint8x16_t differing = vdupq_n_u8(0);
    for (size_t i = 0; i < B2_HEAD_SIZE; i += 16) {
        uint8x16_t in_word = vcltq_u8(vaddq_u8(vld1q_u8(offsets), vdupq_n_u8((uint8_t)i)), end);
        uint8x16_t bits = veorq_u8(vld1q_u8(input + i), vld1q_u8(text + i));
        differing = vorrq_u8(differing, vandq_u8(vbicq_u8(bits, vld1q_u8(ignored + i)), in_word));
    }
    return vmaxvq_u32(vreinterpretq_u32_u8(differing)) == 0;
}

B2_INLINE uint64_t run_mask(const uint8_t *data, size_t last)
{
    uint8x16_t same[GROUPS_PER_STEP];
    for (size_t group = 0; group < GROUPS_PER_STEP; group++, data += GROUP_LOOKUPS) {
        uint8x16_t bytes = vld1q_u8(data);
        same[group] = vandq_u8(
            vandq_u8(vceqq_u8(bytes, vld1q_u8(data + 1)), vceqq_u8(bytes, vld1q_u8(data + 2))),
            vceqq_u8(bytes, vld1q_u8(data + last)));
    }
    return step_mask(same);
}

B2_INLINE size_t list_hits(const uint64_t *masks, size_t steps, size_t stride, size_t first,
                           uint16_t *hits)
{
    return b2_list_hits(masks, steps, stride, first, hits);
}

B2_INLINE void copy_input(uint8_t *to, const uint8_t *from, size_t length)
{
    memcpy(to, from, length);
}

const b2_kernel b2_kernel_neon = {
    .name = BOUMA2_KERNEL_NEON,
    .costs = {.lookup = 2.0F, .extra_quad = 0.3F, .register_lookup = 0.9F},
    .harvest = harvest,
    .harvest_runs = b2_harvest_runs,
    .resolve = b2_resolve,
    .scan_short = b2_scan_short,
};
