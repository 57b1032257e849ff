/*
 * The primitives of one instruction set. A file that includes this is compiled once for each.
 *
 *   KERNEL_NAME    its pan_kernel
 *   KERNEL_SYMBOL  makes a name that is its own
 *   PROBE          bytes that a probe reads: a power of two, from 8 to 64
 *   probe_class    a bit for each byte that is a member; `ascii` promises that no high byte is
 *   probe_byte     a bit for each byte that, with some bits set, equals one byte
 *   probe_text     the same, against as many different bytes
 *   lanes          a vector of 64-bit words
 *   lanes_below    the word below each lane, which for the first is the top of the previous vector
 *   lanes_add      addition as of one long number
 *   lanes_set      a bit for each lane that is not zero
 */
#ifndef PAN_KERNELS_PROBES_H
#define PAN_KERNELS_PROBES_H

#include "base/inlining.h"

#if defined(PAN_FOR_AVX512)
#include "kernels/avx512.h"
#elif defined(PAN_FOR_AVX2)
#include "kernels/avx2.h"
#elif defined(PAN_FOR_NEON)
#include "kernels/neon.h"
#else
#include "kernels/portable.h"
#endif

#define PROBE_BITS (UINT64_MAX >> (64 - PROBE))

#endif
