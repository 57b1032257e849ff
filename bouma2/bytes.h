/* Byte, bit and array helpers that both building and scanning use. */
#ifndef BOUMA2_BYTES_H
#define BOUMA2_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define B2_INLINE static inline __attribute__((always_inline))
#define B2_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define B2_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* 2^64 over the golden ratio: the usual multiplier for multiplicative hashing. */
#define B2_GOLDEN 0x9E3779B97F4A7C15U

/* Building requests an entry of a large table this many items before it needs it. */
#define B2_PREFETCH_AHEAD 16U

B2_INLINE size_t b2_min(size_t a, size_t b)
{
    return a < b ? a : b;
}

B2_INLINE size_t b2_max(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* The first byte is the lowest, on any platform. */
B2_INLINE uint64_t b2_load8(const uint8_t *bytes)
{
    uint64_t value;
    memcpy(&value, bytes, sizeof value);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    value = __builtin_bswap64(value);
#endif
    return value;
}

B2_INLINE uint64_t b2_each_byte(uint8_t byte)
{
    return 0x0101010101010101U * byte;
}

/* Ones in the lowest `count` bytes. */
B2_INLINE uint64_t b2_low_bytes(size_t count)
{
    return count >= 8 ? UINT64_MAX : ((uint64_t)1 << (8 * count)) - 1;
}

/* The least n with 2^n >= value. */
B2_INLINE unsigned b2_log2_ceiling(size_t value)
{
    return value <= 1 ? 0 : 64U - (unsigned)__builtin_clzll(value - 1);
}

B2_INLINE uint64_t b2_mix(uint64_t value)
{
    value *= B2_GOLDEN;
    value ^= value >> 32;
    return value * B2_GOLDEN;
}

/* Zeroed, and NULL only on failure, even for no items. Release it with free. */
void *b2_array(size_t count, size_t item_size) __attribute__((malloc));

/* Returns `items`, moved if need be, with room for `wanted`; NULL leaves them as they were. */
static inline void *b2_grow(void *items, size_t *capacity, size_t wanted, size_t item_size)
{
    if (items != NULL && wanted <= *capacity) {
        return items;
    }
    size_t larger = b2_max(b2_max(wanted, 16), *capacity + *capacity / 2);
    void *moved = larger <= SIZE_MAX / item_size ? realloc(items, larger * item_size) : NULL;
    if (moved != NULL) {
        *capacity = larger;
    }
    return moved;
}

#endif
