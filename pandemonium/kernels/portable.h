/* The primitives for any processor, and the reference for the others: 64-bit words, 8 bytes a
 * probe. */
#ifndef PAN_KERNELS_PORTABLE_H
#define PAN_KERNELS_PORTABLE_H

#include "base/array.h"
#include "base/byte_set.h"

#define KERNEL_NAME PAN_KERNEL_PORTABLE
#define KERNEL_SYMBOL(what) pan_portable_##what
#define PROBE 8
#define EACH_BYTE 0x0101010101010101U

typedef uint64_t lanes;

/* A bit for each byte that is zero. The multiplication gathers the top bits. */
static inline uint64_t zero_bytes(uint64_t word)
{
    const uint64_t low = 0x7F * EACH_BYTE;
    return ((~(((word & low) + low) | word | low) >> 7) * 0x0102040810204080U) >> 56;
}

static inline uint64_t probe_class(const uint8_t *text, const pan_nibbles *set, bool ascii)
{
    (void)ascii;
    uint64_t bits = 0;
#pragma GCC unroll 8
    for (unsigned i = 0; i < PROBE; i++) {
        bits |= (uint64_t)pan_nibbles_have(set, text[i]) << i;
    }
    return bits;
}

static inline uint64_t probe_byte(const uint8_t *text, uint8_t byte, uint8_t ignored)
{
    return zero_bytes((pan_load_little_endian(text) | ignored * EACH_BYTE) ^ byte * EACH_BYTE);
}

static inline uint64_t probe_text(const uint8_t *text, const uint8_t *bytes, const uint8_t *ignored)
{
    return zero_bytes((pan_load_little_endian(text) | pan_load_little_endian(ignored)) ^
                      pan_load_little_endian(bytes));
}

static inline lanes lanes_below(lanes value, lanes previous)
{
    (void)value;
    return previous;
}

static inline lanes lanes_add(lanes a, lanes b, unsigned *carry)
{
    lanes sum = a + b;
    lanes total = sum + *carry;
    *carry = sum < a || total < sum;
    return total;
}

static inline unsigned lanes_set(lanes value)
{
    return value != 0;
}

#endif
