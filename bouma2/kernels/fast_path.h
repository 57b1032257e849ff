/* The scalar parts of the fast path that the kernels share. */
#ifndef BOUMA2_KERNELS_FAST_PATH_H
#define BOUMA2_KERNELS_FAST_PATH_H

#include "kernels/kernel.h"

#define B2_MAX_STEPS (B2_BLOCK_SIZE / B2_STEP_LOOKUPS + 1)

/* How far ahead input is requested. Hardware prefetch stops at page ends and between blocks. */
#define B2_PREFETCH_DISTANCE 2048U

/* Lookups whose cells are loaded in one go, where there is no fast gather instruction. */
#define B2_BATCH_STEPS 4U
#define B2_BATCH_LOOKUPS (B2_BATCH_STEPS * B2_STEP_LOOKUPS)

/* Runs `loop(..., quads)` with the motif's number of quads as a constant. */
#define B2_WITH_CONSTANT_QUADS(map, loop, ...)                                                     \
    ((map)->width <= 4    ? loop(__VA_ARGS__, 1)                                                   \
     : (map)->width <= 8  ? loop(__VA_ARGS__, 2)                                                   \
     : (map)->width <= 12 ? loop(__VA_ARGS__, 3)                                                   \
                          : loop(__VA_ARGS__, 4))

/* The same with the number of its sieve's probes. */
#define B2_WITH_CONSTANT_PROBES(map, loop, ...)                                                    \
    ((map)->sieve->probes == 2   ? loop(__VA_ARGS__, 2)                                            \
     : (map)->sieve->probes == 4 ? loop(__VA_ARGS__, 4)                                            \
                                 : loop(__VA_ARGS__, B2_SIEVE_PROBES))

/* A prefetch never faults, so the address may lie past the buffer. */
B2_INLINE void b2_prefetch_ahead(const uint8_t *data)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): pointer arithmetic may not leave the buffer */
    __builtin_prefetch((const void *)((uintptr_t)data + B2_PREFETCH_DISTANCE));
}

/* Replaces each index by its cell. `count` is a multiple of 8. */
B2_INLINE void b2_load_cells(const uint32_t *cells, uint32_t *indexes, size_t count)
{
    for (size_t i = 0; i < count; i += 8) {
#pragma GCC unroll 8
        for (size_t j = 0; j < 8; j++) {
            indexes[i + j] = cells[indexes[i + j]];
        }
    }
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

/* Turns a bit for each lookup into positions. They are written four at a time, wanted or not,
 * which makes the inner loop predictable. */
B2_INLINE size_t b2_list_hits(const uint64_t *masks, size_t steps, size_t stride, size_t first,
                              uint16_t *hits)
{
    uint16_t listed[B2_MAX_STEPS];
    size_t count = 0;
    for (size_t i = 0, total = b2_steps_with_hits(masks, steps, listed); i < total; i++) {
        uint64_t mask = masks[listed[i]];
        size_t origin = first + (size_t)listed[i] * B2_STEP_LOOKUPS * stride;
        uint16_t *out = hits + count;
        count += (size_t)__builtin_popcountll(mask);
        do {
#pragma GCC unroll 4
            for (size_t j = 0; j < 4; j++) {
                size_t lookup = (size_t)__builtin_ctzll(mask | (uint64_t)1 << 63);
                *out++ = (uint16_t)(origin + lookup * stride);
                mask &= mask - 1;
            }
        } while (mask != 0);
    }
    return count;
}

/* A bit for each of 64 lookups whose byte recurs 1, 2 and `last` bytes on. */
typedef uint64_t (*b2_run_mask_fn)(const uint8_t *data, size_t last);

B2_INLINE void b2_mask_run_starts(const b2_motif_map *map, const uint8_t *data, size_t steps,
                                  uint64_t *masks, b2_run_mask_fn run_mask)
{
    size_t last = map->width - 1;
    uint64_t before = 0;
    for (size_t step = 0; step < steps; step++, data += B2_STEP_LOOKUPS) {
        uint64_t mask = run_mask(data, last);
        masks[step] = mask & ~(mask << 1 | before >> 63);
        before = mask;
    }
}

#endif
