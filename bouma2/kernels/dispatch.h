/* All detection of processor features. */
#ifndef BOUMA2_KERNELS_DISPATCH_H
#define BOUMA2_KERNELS_DISPATCH_H

#include "kernels/kernel.h"

#define B2_MAX_KERNELS 6U

/* Lists the kernels that this processor runs, best first. */
size_t b2_kernels_available(const b2_kernel *kernels[B2_MAX_KERNELS]);

/* NULL if there is none of that name. */
const b2_kernel *b2_kernel_choose(bouma2_kernel name);

#endif
