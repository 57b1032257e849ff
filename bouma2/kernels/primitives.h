/* What each kernel defines for its instruction set. The paths are written once, over these. */
#ifndef BOUMA2_KERNELS_PRIMITIVES_H
#define BOUMA2_KERNELS_PRIMITIVES_H

#include "kernels/kernel.h"

#define B2_HEAD_SIZE B2_TEXT_PADDING

/* Makes one lookup or more, and appends the hits' numbers plus `origin`. Returns the new end of
 * the list, and may write B2_HITS_SLACK entries past it. */
B2_INLINE uint16_t *list_motifs(const b2_motif_map *map, const uint8_t *data, size_t lookups,
                                size_t origin, uint16_t *hits);

/* Turns a bit for each lookup of a block into positions, and returns their number. */
B2_INLINE size_t list_hits(const uint64_t *masks, size_t steps, size_t stride, size_t first,
                           uint16_t *hits);

/* A bit for each of 64 lookups whose byte recurs 1, 2 and `last` bytes on. */
B2_INLINE uint64_t run_mask(const uint8_t *data, size_t last);

/* Do the first min(length, B2_HEAD_SIZE) bytes agree, but for the ignored bits? */
B2_INLINE bool same_head(const uint8_t *input, const uint8_t *text, const uint8_t *ignored,
                         size_t length);

/* Reads exactly `length` bytes, which is not 0, and may write 64 more. */
B2_INLINE void copy_input(uint8_t *to, const uint8_t *from, size_t length);

#endif
