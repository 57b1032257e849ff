/*
 * The fast path of the x86 kernels, for blocks and for short input. A kernel includes it after
 * defining its vector of hashes (`lanes`, LANES) and the steps of a lookup in cells and in a sieve.
 * Cells are read by gathers or, where those are slow, by plain loads between two vector loops.
 */
#ifndef BOUMA2_KERNELS_VECTOR_LOOPS_H
#define BOUMA2_KERNELS_VECTOR_LOOPS_H

/* Runs `loop(..., lie, quads)` with both as constants. */
#define WITH_CONSTANT_SHAPE(map, loop, ...)                                                        \
    ((map)->stride < 4    ? B2_WITH_CONSTANT_QUADS(map, loop, __VA_ARGS__, CLOSER_THAN_4)          \
     : (map)->stride == 4 ? B2_WITH_CONSTANT_QUADS(map, loop, __VA_ARGS__, STRIDE_4)               \
                          : B2_WITH_CONSTANT_QUADS(map, loop, __VA_ARGS__, STRIDE_8))

/* Lookups whose cells are loaded in one go. */
#define BATCH_LOOKUPS 256U
#define BATCH_VECTORS (BATCH_LOOKUPS / LANES)

typedef struct {
    lanes hashes[BATCH_VECTORS];
    union {
        lanes vectors[BATCH_VECTORS];
        uint32_t each[BATCH_LOOKUPS];
    } indexes;
} batch;

B2_INLINE void prefetch(const uint8_t *data, spacing lie)
{
    b2_prefetch_ahead(data);
    if (lie == STRIDE_8 && 8 * LANES > 64) {
        b2_prefetch_ahead(data + 64);
    }
}

B2_INLINE void hash_batch(const b2_motif_map *map, const uint8_t *data, size_t vectors, batch *into,
                          bool prefetches, spacing lie, size_t quads)
{
    constants with = make_constants(map, lie);
#pragma GCC unroll 1
    for (size_t i = 0; i < vectors; i++, data += LANES * with.stride) {
        if (prefetches) {
            prefetch(data, lie);
        }
        into->hashes[i] = hash_motifs(&with, data, lie, quads);
        into->indexes.vectors[i] = shift_right(into->hashes[i], with.cell_shift);
    }
}

B2_INLINE uint64_t mask_vector(const constants *with, const uint32_t *cells, const batch *from,
                               size_t vector, bool gathers)
{
    return hit_mask(with, from->hashes[vector],
                    gathers ? gather_cells(cells, from->indexes.vectors[vector])
                            : load_cells(cells, from->indexes.each + vector * LANES));
}

B2_INLINE void store_mask(uint64_t *masks, size_t vector, uint64_t mask)
{
    memcpy((uint8_t *)masks + vector * (LANES / 8), &mask, LANES / 8);
}

B2_INLINE void mask_steps_by_gathers(const b2_motif_map *map, const uint8_t *data, size_t steps,
                                     uint64_t *masks, spacing lie, size_t quads)
{
    constants with = make_constants(map, lie);
    const uint32_t *cells = map->cells;
#pragma GCC unroll 2
    for (size_t i = 0; i < steps * VECTORS_PER_STEP; i++, data += LANES * with.stride) {
        prefetch(data, lie);
        lanes hash = hash_motifs(&with, data, lie, quads);
        store_mask(masks, i,
                   hit_mask(&with, hash, gather_cells(cells, shift_right(hash, with.cell_shift))));
    }
}

static void mask_steps_by_loads(const b2_motif_map *map, const uint8_t *data, size_t steps,
                                uint64_t *masks)
{
    constants with = make_constants(map, STRIDE_4); /* the tests are the same for any stride */
    const uint32_t *cells = map->cells;
    batch made;
    for (size_t done = 0, total = steps * VECTORS_PER_STEP; done < total; done += BATCH_VECTORS) {
        size_t vectors = b2_min(total - done, BATCH_VECTORS);
        WITH_CONSTANT_SHAPE(map, hash_batch, map, data + done * LANES * with.stride, vectors, &made,
                            true);
        for (size_t i = 0; i < vectors; i += VECTORS_PER_STEP) {
#pragma GCC unroll 8
            for (size_t j = 0; j < VECTORS_PER_STEP; j++) {
                store_mask(masks + (done + i) / VECTORS_PER_STEP, j,
                           mask_vector(&with, cells, &made, i + j, false));
            }
        }
    }
}

B2_INLINE uint16_t *list_batch(const b2_motif_map *map, const batch *from, size_t lookups,
                               size_t origin, uint16_t *hits, bool gathers)
{
    constants with = make_constants(map, STRIDE_4);
    const uint32_t *cells = map->cells;
    size_t first = 0;
    for (; lookups >= B2_STEP_LOOKUPS; lookups -= B2_STEP_LOOKUPS, first += VECTORS_PER_STEP) {
        uint64_t mask = 0;
#pragma GCC unroll 8
        for (size_t i = 0; i < VECTORS_PER_STEP; i++) {
            mask |= mask_vector(&with, cells, from, first + i, gathers) << i * LANES;
        }
        hits = b2_list_bits(mask, 1, origin + first * LANES, hits);
    }
    if (lookups == 0) {
        return hits;
    }
    uint64_t mask = 0;
#pragma GCC unroll 1
    for (size_t i = first + (lookups - 1) / LANES + 1; i-- > first;) {
        mask = mask << LANES | mask_vector(&with, cells, from, i, gathers);
    }
    return b2_list_bits(_bzhi_u64(mask, (unsigned)lookups), 1, origin + first * LANES, hits);
}

B2_INLINE uint16_t *list_by_cells(const b2_motif_map *map, const uint8_t *data, size_t lookups,
                                  size_t origin, uint16_t *hits)
{
    batch made;
    for (size_t done = 0; done < lookups; done += BATCH_LOOKUPS) {
        size_t count = b2_min(lookups - done, BATCH_LOOKUPS);
        WITH_CONSTANT_SHAPE(map, hash_batch, map, data + done * map->stride,
                            (count + LANES - 1) / LANES, &made, false);
        hits = map->gathers ? list_batch(map, &made, count, origin + done, hits, true)
                            : list_batch(map, &made, count, origin + done, hits, false);
    }
    return hits;
}

B2_INLINE void mask_steps_by_sieve(const b2_motif_map *map, const uint8_t *data, size_t steps,
                                   uint64_t *masks, size_t probes)
{
    loaded_sieve sieve = load_sieve(map);
    for (size_t step = 0; step < steps; step++, data += B2_STEP_LOOKUPS) {
        b2_prefetch_ahead(data);
        masks[step] = mask_sieve(&sieve, data, probes);
    }
}

B2_INLINE uint16_t *list_by_sieve(const b2_motif_map *map, const uint8_t *data, size_t lookups,
                                  size_t origin, uint16_t *hits, size_t probes)
{
    loaded_sieve sieve = load_sieve(map);
    for (size_t done = 0; done < lookups; done += B2_STEP_LOOKUPS) {
        hits = b2_list_bits(mask_sieve(&sieve, data + done, probes) &
                                b2_wanted_lookups(lookups - done),
                            1, origin + done, hits);
    }
    return hits;
}

static size_t harvest(const b2_motif_map *map, const uint8_t *data, size_t steps, size_t first,
                      uint16_t *hits)
{
    uint64_t masks[B2_MAX_STEPS];
    if (map->sieve != NULL) {
        B2_WITH_CONSTANT_PROBES(map, mask_steps_by_sieve, map, data, steps, masks);
    } else if (map->gathers) {
        WITH_CONSTANT_SHAPE(map, mask_steps_by_gathers, map, data, steps, masks);
    } else {
        mask_steps_by_loads(map, data, steps, masks);
    }
    return list_hits(masks, steps, map->stride, first, hits);
}

B2_INLINE uint16_t *list_motifs(const b2_motif_map *map, const uint8_t *data, size_t lookups,
                                size_t origin, uint16_t *hits)
{
    return map->sieve != NULL
               ? B2_WITH_CONSTANT_PROBES(map, list_by_sieve, map, data, lookups, origin, hits)
               : list_by_cells(map, data, lookups, origin, hits);
}

#endif
