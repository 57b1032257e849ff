/*
 * A kernel, written once over the primitives that each instruction set's file defines first:
 *
 *   PROBE          bytes that a probe reads: a power of two, from 8 to 64
 *   probe_class    a bit for each byte that is a member; `ascii` promises that no high byte is
 *   probe_byte     a bit for each byte that, with some bits set, equals one byte
 *   probe_text     the same, against as many different bytes
 *   lanes          a vector of 64-bit words
 *   lanes_below    the word below each lane, which for the first is the top of the previous vector
 *   lanes_add      addition as of one long number
 *   lanes_set      a bit for each lane that is not zero
 *
 * KERNEL_CALLS(name) then initialises the table.
 */
#ifndef PAN_KERNELS_GENERIC_H
#define PAN_KERNELS_GENERIC_H

#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define PROBE_BITS (UINT64_MAX >> (64 - PROBE))

#include "kernels/generic_bitmaps.h"
#include "kernels/generic_walk.h"

#define KERNEL_CALLS(name)                                                                         \
    {                                                                                              \
        name, mark_class, mark_byte, mark_text, step, star, next_of, shift_and, shift_or, both,    \
            either, without, list_bits, count_byte, walk_both_ways, occurs                         \
    }

#endif
