/* The kernel in plain C: the reference for the others. */
#include "kernels/short_path.h"

/* Writes each hit's number times `scale` plus `origin`, and returns how many there are. */
B2_INLINE size_t look_up(const b2_motif_map *shared_map, const uint8_t *data, size_t lookups,
                         size_t scale, size_t origin, uint16_t *hits, size_t quads)
{
    const b2_motif_map map = *shared_map;
    const uint8_t *motif = data;
    size_t count = 0;
    /* The first bit alone rejects most lookups, so the second is tested in a loop of its own. */
    for (size_t lookup = 0; lookup < lookups;) {
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++, lookup++, motif += map.stride) {
            uint32_t bit = b2_motif_hash(&map, motif, quads) >> (map.shift - B2_BIT_INDEX_BITS);
            hits[count] = (uint16_t)lookup;
            count += map.cells[bit >> B2_BIT_INDEX_BITS] >> (bit & 31) & 1;
        }
    }
    size_t passed = 0;
    for (size_t i = 0; i < count; i++) {
        size_t lookup = hits[i];
        hits[passed] = (uint16_t)(origin + lookup * scale);
        passed += (lookup < lookups) &
                  b2_cell_has(&map, b2_motif_hash(&map, data + lookup * map.stride, quads));
    }
    return passed;
}

static size_t harvest(const b2_motif_map *map, const uint8_t *data, size_t steps, size_t first,
                      uint16_t *hits)
{
    return B2_WITH_CONSTANT_QUADS(map, look_up, map, data, steps * B2_STEP_LOOKUPS, map->stride,
                                  first, hits);
}

B2_INLINE uint16_t *list_motifs(const b2_motif_map *map, const uint8_t *data, size_t lookups,
                                size_t origin, uint16_t *hits)
{
    return hits + B2_WITH_CONSTANT_QUADS(map, look_up, map, data, lookups, 1, origin, hits);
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

B2_INLINE size_t list_hits(const uint64_t *masks, size_t steps, size_t stride, size_t first,
                           uint16_t *hits)
{
    return b2_list_hits(masks, steps, stride, first, hits);
}

B2_INLINE void copy_input(uint8_t *to, const uint8_t *from, size_t length)
{
    memcpy(to, from, length);
}

const b2_kernel b2_kernel_portable = {
    .name = BOUMA2_KERNEL_PORTABLE,
    .costs = {.lookup = 2.4F, .extra_quad = 0.7F},
    .harvest = harvest,
    .harvest_runs = b2_harvest_runs,
    .resolve = b2_resolve,
    .scan_short = b2_scan_short,
};
