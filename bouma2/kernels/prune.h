/* Drops what the words' terms rule out, before later stages work on it. */
#ifndef BOUMA2_KERNELS_PRUNE_H
#define BOUMA2_KERNELS_PRUNE_H

#include "kernels/kernel.h"

/* Both take the first `count` terminals of queues that have a gate, and return how many remain. */

/* Before confirmation: those that are out of bounds, or were reported already. */
size_t b2_prune_terminals(const b2_block *block, const b2_queues *queues, size_t count);

/* After it: most repeats of words that are wanted once. */
size_t b2_prune_repeats(const b2_queues *queues, size_t count);

#endif
