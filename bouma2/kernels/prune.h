/* Drops terminals that the words' terms rule out, before they are compared, sorted and reported. */
#ifndef BOUMA2_KERNELS_PRUNE_H
#define BOUMA2_KERNELS_PRUNE_H

#include "kernels/kernel.h"

/* Takes the first `count` terminals of queues that have a gate, and returns how many remain. */
size_t b2_prune_terminals(const b2_block *block, const b2_queues *queues, size_t count);

#endif
