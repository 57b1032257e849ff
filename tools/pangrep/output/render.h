/* The third stage: lines become output, as GNU grep's text or as JSON. */
#ifndef PANGREP_RENDER_H
#define PANGREP_RENDER_H

#include "output/renderer.h"

/* Appends to the block's output, and to its failures. */
void render_block(matcher *engine, const heading *named, block *work, turn *overflow);

/* The result for a whole input, under -c, -l and -L. */
void render_summary(buffer *out, const options *settings, const heading *named, uint64_t selected);

#endif
