/* Decides a pattern by following its outline outwards from one place of a record. */
#ifndef PAN_MATCH_WALK_H
#define PAN_MATCH_WALK_H

#include "kernels/kernel.h"
#include "match/record.h"

typedef struct {
    const pan_outlines *outlines;
    const uint8_t *floor, *ceiling; /* what may be read */
    const uint8_t *begin, *end;     /* the record, as the pattern sees it */
    int64_t budget;                 /* steps left */
} pan_walk;

typedef struct {
    /* Whether the outline's graph leads from `before` at `start` back to its beginning, and from
     * `after` at `stop` on to its end. Undecided once the budget is spent. */
    pan_verdict (*walk)(pan_walk *walk, uint32_t before, const uint8_t *start, uint32_t after,
                        const uint8_t *stop);
    /* Whether a text, or the shortest form of a run, occurs in the record. */
    bool (*occurs)(const pan_walk *walk, const pan_node *query);
} pan_walk_calls;

extern const pan_walk_calls pan_portable_walk, pan_avx2_walk, pan_avx512_walk, pan_neon_walk;

static inline const pan_walk_calls *pan_walk_calls_for(pan_kernel kernel)
{
    switch (kernel) {
#if defined(PAN_X86_KERNELS)
    case PAN_KERNEL_AVX512:
        return &pan_avx512_walk;
    case PAN_KERNEL_AVX2:
        return &pan_avx2_walk;
#elif defined(PAN_ARM_KERNELS)
    case PAN_KERNEL_NEON:
        return &pan_neon_walk;
#endif
    default:
        return &pan_portable_walk;
    }
}

#endif
