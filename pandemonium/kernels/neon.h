/* The primitives for NEON on AArch64: 16 bytes a probe. */
#ifndef PAN_KERNELS_NEON_H
#define PAN_KERNELS_NEON_H

#include "base/array.h"
#include "base/byte_set.h"

#include <arm_neon.h>

#define KERNEL_NAME PAN_KERNEL_NEON
#define KERNEL_SYMBOL(what) pan_neon_##what
#define PROBE 16

typedef uint64_t lanes __attribute__((vector_size(16)));

static inline uint8x16_t powers_of_two(void)
{
    return vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201U));
}

/* NEON has no instruction for a bit from each byte; pairwise sums make them. */
static inline uint64_t bits_of(uint8x16_t truths)
{
    uint8x16_t sums = vandq_u8(truths, powers_of_two());
    sums = vpaddq_u8(sums, sums);
    sums = vpaddq_u8(sums, sums);
    return vgetq_lane_u16(vreinterpretq_u16_u8(vpaddq_u8(sums, sums)), 0);
}

static inline uint64_t probe_class(const uint8_t *text, const pan_nibbles *set, bool ascii)
{
    uint8x16_t bytes = vld1q_u8(text);
    /* An index past the table gives zero, so each half answers for its own bytes. */
    uint8x16_t index = vandq_u8(bytes, vdupq_n_u8(0x8F));
    uint8x16_t rows = vqtbl1q_u8(vld1q_u8(set->rows[0]), index);
    if (!ascii) {
        rows = vqtbx1q_u8(rows, vld1q_u8(set->rows[1]), veorq_u8(index, vdupq_n_u8(0x80)));
    }
    return bits_of(vtstq_u8(rows, vqtbl1q_u8(powers_of_two(), vshrq_n_u8(bytes, 4))));
}

static inline uint64_t probe_byte(const uint8_t *text, uint8_t byte, uint8_t ignored)
{
    return bits_of(vceqq_u8(vorrq_u8(vld1q_u8(text), vdupq_n_u8(ignored)), vdupq_n_u8(byte)));
}

static inline uint64_t probe_text(const uint8_t *text, const uint8_t *bytes, const uint8_t *ignored)
{
    return bits_of(vceqq_u8(vorrq_u8(vld1q_u8(text), vld1q_u8(ignored)), vld1q_u8(bytes)));
}

static inline lanes lanes_below(lanes value, lanes previous)
{
    return (lanes){previous[1], value[0]};
}

static inline lanes lanes_add(lanes a, lanes b, unsigned *carry)
{
    __extension__ typedef unsigned __int128 both_lanes;
    both_lanes low = (both_lanes)a[0] + b[0] + *carry;
    both_lanes high = (both_lanes)a[1] + b[1] + (low >> 64);
    *carry = (unsigned)(high >> 64);
    return (lanes){(uint64_t)low, (uint64_t)high};
}

static inline unsigned lanes_set(lanes value)
{
    return (unsigned)(value[0] != 0) | (unsigned)(value[1] != 0) << 1;
}

#endif
