/* The scalar parts of the fast path that the kernels share. */
#ifndef BOUMA2_KERNELS_FAST_PATH_H
#define BOUMA2_KERNELS_FAST_PATH_H

#include "kernels/primitives.h"

#define B2_MAX_STEPS (B2_BLOCK_SIZE / B2_STEP_LOOKUPS + 1)

/* How far ahead input is requested. Hardware prefetch stops at page ends and between blocks. */
#define B2_PREFETCH_DISTANCE 2048U

/* Runs `loop(..., quads)` with the motif's number of quads as a constant. */
#define B2_WITH_CONSTANT_QUADS(map, loop, ...)                                                     \
    ((map)->width <= 4    ? loop(__VA_ARGS__, 1)                                                   \
     : (map)->width <= 8  ? loop(__VA_ARGS__, 2)                                                   \
     : (map)->width <= 12 ? loop(__VA_ARGS__, 3)                                                   \
                          : loop(__VA_ARGS__, 4))

/* A prefetch never faults, so the address may lie past the buffer. */
B2_INLINE void b2_prefetch_ahead(const uint8_t *data)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): pointer arithmetic may not leave the buffer */
    __builtin_prefetch((const void *)((uintptr_t)data + B2_PREFETCH_DISTANCE));
}

/* Lists the steps with a hit, without a branch for each, and returns their number. */
B2_INLINE size_t b2_steps_with_hits(const uint64_t *masks, size_t steps, uint16_t *listed)
{
    size_t count = 0;
    for (size_t step = 0; step < steps; step++) {
        listed[count] = (uint16_t)step;
        count += masks[step] != 0;
    }
    return count;
}

/* Anything for 0. */
B2_INLINE size_t b2_lowest_bit(uint64_t mask)
{
#if defined(__BMI__)
    return __builtin_ia32_tzcnt_u64(mask);
#else
    return (size_t)__builtin_ctzll(mask | (uint64_t)1 << 63);
#endif
}

/* Appends the mask's bits, each times `stride` plus `origin`. They are written four at a time,
 * wanted or not, which makes the loop predictable. */
B2_INLINE uint16_t *b2_list_bits(uint64_t mask, size_t stride, size_t origin, uint16_t *hits)
{
    uint16_t *end = hits + __builtin_popcountll(mask);
    do {
#pragma GCC unroll 4
        for (size_t j = 0; j < 4; j++) {
            *hits++ = (uint16_t)(origin + b2_lowest_bit(mask) * stride);
            mask &= mask - 1;
        }
    } while (mask != 0);
    return end;
}

/* The positions of the hits in the `count` steps that are listed. */
B2_INLINE size_t b2_list_steps(const uint64_t *masks, const uint16_t *listed, size_t count,
                               size_t stride, size_t first, uint16_t *hits)
{
    uint16_t *end = hits;
    for (size_t i = 0; i < count; i++) {
        size_t origin = first + (size_t)listed[i] * B2_STEP_LOOKUPS * stride;
        end = b2_list_bits(masks[listed[i]], stride, origin, end);
    }
    return (size_t)(end - hits);
}

/* list_hits for any instruction set. */
B2_INLINE size_t b2_list_hits(const uint64_t *masks, size_t steps, size_t stride, size_t first,
                              uint16_t *hits)
{
    uint16_t listed[B2_MAX_STEPS];
    return b2_list_steps(masks, listed, b2_steps_with_hits(masks, steps, listed), stride, first,
                         hits);
}

/* Ones for the lookups of a step, when `left` of them, at least one, remain. */
B2_INLINE uint64_t b2_wanted_lookups(size_t left)
{
    return UINT64_MAX >> (B2_STEP_LOOKUPS - b2_min(left, B2_STEP_LOOKUPS));
}

/* The lookups that pass run_mask while the one before does not. */
B2_INLINE uint64_t b2_run_starts(const uint8_t *data, size_t last, uint64_t *before)
{
    uint64_t mask = run_mask(data, last);
    uint64_t starts = mask & ~(mask << 1 | *before >> 63);
    *before = mask;
    return starts;
}

static size_t b2_harvest_runs(const b2_motif_map *map, const uint8_t *data, size_t steps,
                              size_t first, uint16_t *hits)
{
    uint64_t masks[B2_MAX_STEPS];
    size_t last = map->width - 1;
    uint64_t before = 0;
    for (size_t step = 0; step < steps; step++, data += B2_STEP_LOOKUPS) {
        masks[step] = b2_run_starts(data, last, &before);
    }
    return list_hits(masks, steps, 1, first, hits);
}

#endif
