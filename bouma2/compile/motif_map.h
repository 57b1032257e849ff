/* Sizes and fills a tier's motif map. */
#ifndef BOUMA2_COMPILE_MOTIF_MAP_H
#define BOUMA2_COMPILE_MOTIF_MAP_H

#include "kernels/kernel.h"

typedef struct {
    unsigned size;    /* a sieve's probes, or the bits of a cell's index */
    float collisions; /* the share of lookups that hit by chance */
    float cycles;     /* for a lookup, those hits included; huge if the kernel has no such map */
} b2_map_plan;

/* What the contour check takes to reject a hit, in a tier with so many motifs. */
float b2_hit_cycles(size_t motifs);

/* The fastest map of each kind for so many motifs. */
b2_map_plan b2_plan_cells(const b2_kernel *kernel, size_t motifs);
b2_map_plan b2_plan_sieve(const b2_kernel *kernel, size_t motifs);

static inline bool b2_suits_sieve(size_t width, size_t stride)
{
    return width <= B2_SIEVE_WIDTH && stride == 1;
}

/* Takes a tier with its width, stride and motif count. False if out of memory. */
bool b2_build_motif_map(b2_tier *tier, const bouma2_matcher *matcher, const b2_node *mappings,
                        size_t count);

#endif
