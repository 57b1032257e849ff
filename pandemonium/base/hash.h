/* The mixing behind every hash table and shuffle of the library. */
#ifndef PAN_BASE_HASH_H
#define PAN_BASE_HASH_H

#include <stdint.h>

#define PAN_GOLDEN_RATIO 0x9E3779B97F4A7C15U

/* A slot in a table of 2^bits. */
static inline uint32_t pan_slot_of(uint64_t key, unsigned bits)
{
    return (uint32_t)((key * PAN_GOLDEN_RATIO) >> (64 - bits));
}

static inline uint64_t pan_mix(uint64_t state, uint64_t value)
{
    uint64_t mixed = (state ^ value) * PAN_GOLDEN_RATIO;
    return mixed ^ (mixed >> 29);
}

static inline uint32_t pan_random(uint64_t *state)
{
    *state += PAN_GOLDEN_RATIO;
    return pan_slot_of(pan_mix(*state, *state >> 31), 32);
}

#endif
