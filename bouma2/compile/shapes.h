/* The cost model: which words share a tier, and each tier's motif width, stride and map size. */
#ifndef BOUMA2_COMPILE_SHAPES_H
#define BOUMA2_COMPILE_SHAPES_H

#include "compile/model.h"

typedef struct {
    uint32_t width, stride;
    size_t shortest, longest; /* of the words that the tier takes */
} b2_shape;

/* Plans tiers for the `count` words with these indexes, shortest first. False if out of memory. */
bool b2_choose_shapes(const b2_model *model, const b2_settings *settings, const uint32_t *indexes,
                      size_t count, b2_shape shapes[B2_MAX_TIERS], size_t *shape_count);

/* The motif map gets 2^bits cells. */
unsigned b2_choose_map_bits(const b2_kernel *kernel, size_t motifs);

/* The share of lookups that hit such a map by chance, while that is small. */
float b2_collision_rate(size_t motifs, unsigned bits);

bool b2_is_stride(uint64_t stride);

#endif
