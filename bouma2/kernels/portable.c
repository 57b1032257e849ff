/* The kernel in plain C: the reference for the others. */
#include "kernels/fast_path.h"
#include "kernels/slow_path.h"

B2_INLINE size_t harvest_loop(const b2_motif_map *shared_map, const uint8_t *data, size_t steps,
                              size_t first, uint16_t *hits, size_t quads)
{
    const b2_motif_map map = *shared_map;
    size_t end = steps * B2_STEP_LOOKUPS * map.stride;
    size_t count = 0;
    /* The first bit alone rejects most lookups, so the second is tested in a loop of its own. */
    for (size_t at = 0; at < end;) {
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++, at += map.stride) {
            uint32_t bit = b2_motif_hash(&map, data + at, quads) >> (map.shift - B2_BIT_INDEX_BITS);
            hits[count] = (uint16_t)at;
            count += map.cells[bit >> B2_BIT_INDEX_BITS] >> (bit & 31) & 1;
        }
    }
    size_t passed = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t hash = b2_motif_hash(&map, data + hits[i], quads);
        hits[passed] = (uint16_t)(first + hits[i]);
        passed += b2_cell_has(&map, hash);
    }
    return passed;
}

static size_t harvest(const b2_motif_map *map, const uint8_t *data, size_t steps, size_t first,
                      uint16_t *hits)
{
    return B2_WITH_CONSTANT_QUADS(map, harvest_loop, map, data, steps, first, hits);
}

B2_INLINE bool same_head(const uint8_t *input, const uint8_t *text, const uint8_t *ignored,
                         size_t length)
{
    static const uint8_t ones_then_zeros[2 * B2_HEAD_SIZE] = {
        255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255,
        255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255};
    const uint8_t *in_word = ones_then_zeros + B2_HEAD_SIZE - b2_min(length, B2_HEAD_SIZE);
    uint64_t differing = 0;
    for (size_t i = 0; i < B2_HEAD_SIZE; i += 8) {
        differing |= (b2_load8(input + i) ^ b2_load8(text + i)) & ~b2_load8(ignored + i) &
                     b2_load8(in_word + i);
    }
    return differing == 0;
}

static bool resolve(const bouma2_matcher *matcher, const b2_block *block, const b2_hits *hits,
                    b2_queues *queues)
{
    return b2_resolve(matcher, block, hits, queues, same_head);
}

B2_INLINE uint64_t run_mask(const uint8_t *data, size_t last)
{
    uint64_t mask = 0;
    for (size_t i = 0; i < B2_STEP_LOOKUPS; i += 8) {
        const uint8_t *at = data + i;
        uint64_t bytes = b2_load8(at);
        uint64_t differing =
            (bytes ^ b2_load8(at + 1)) | (bytes ^ b2_load8(at + 2)) | (bytes ^ b2_load8(at + last));
        uint64_t low_bits = b2_each_byte(0x7F);
        uint64_t zeros = ~(((differing & low_bits) + low_bits) | differing | low_bits);
        /* The product collects each byte's top bit in the top byte. */
        mask |= (zeros * 0x0002040810204081U >> 56) << i;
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

const b2_kernel b2_kernel_portable = {
    .name = BOUMA2_KERNEL_PORTABLE,
    .costs = {.lookup = 2.4F, .extra_quad = 0.7F},
    .harvest = harvest,
    .harvest_runs = harvest_runs,
    .resolve = resolve,
};
