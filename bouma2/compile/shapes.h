/* The cost model: which words share a tier, and each tier's motif width and stride. */
#ifndef BOUMA2_COMPILE_SHAPES_H
#define BOUMA2_COMPILE_SHAPES_H

#include "compile/model.h"

/* Words this long or longer allow every shape, and form one class. */
#define B2_LONGEST_CLASS (BOUMA2_MAX_MOTIF_WIDTH + B2_MAX_STRIDE - 1)

typedef struct {
    uint32_t width, stride;
    size_t shortest, longest; /* usable lengths of the words that the tier takes */
} b2_shape;

/* The length by which a word gets its tier, at most B2_LONGEST_CLASS. It leaves out runs of filler:
 * with a long stride, some motifs would lie within them, and hit all along the input's runs. */
size_t b2_usable_length(const b2_model *model, const b2_settings *settings, const b2_word *word);

/* Plans tiers, shortest first, given each word's usable length, or 0 for one that needs no tier.
 * False if out of memory. */
bool b2_choose_shapes(const b2_model *model, const b2_settings *settings, const uint8_t *lengths,
                      size_t most_tiers, b2_shape shapes[B2_MAX_FULL_TIERS], size_t *shape_count);

bool b2_is_stride(uint64_t stride);

#endif
