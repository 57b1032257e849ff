/*
 * Statistics are counts of byte pairs. They give each byte a surprise in bits, given the byte
 * before it; the surprises of a string add up to an estimate of how often it occurs.
 */
#ifndef BOUMA2_STATS_STATS_H
#define BOUMA2_STATS_STATS_H

#include "bouma2.h"
#include "bytes.h"

#define B2_PAIRS 65536U

struct bouma2_stats {
    uint64_t size;
    uint64_t pair_total;
    uint64_t singles[256]; /* pairs that start with each byte */
    uint64_t pairs[B2_PAIRS];
};

/* Surprises in quarter bits above '#': a row after each byte, then one with no byte before. */
extern const char b2_builtin_surprises[257][257];
#define B2_NO_BYTE 256U

/* Both are within 1%, need no maths library, and give the same result everywhere. */
B2_INLINE float b2_log2(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    float fraction = (float)(bits & 0x7FFFFF) / 0x800000;
    return (float)((int32_t)(bits >> 23) - 127) + fraction * (1.3466F - 0.3466F * fraction);
}

/* 2 to the power of minus `surprise`, never 0. */
B2_INLINE float b2_chance(float surprise)
{
    float power = 127 - (surprise < 0 ? 0 : surprise > 120 ? 120 : surprise);
    uint32_t bits = (uint32_t)(int32_t)power << 23;
    float fraction = power - (float)(int32_t)power;
    float whole;
    memcpy(&whole, &bits, sizeof whole);
    return whole * (1 + fraction * (0.6565F + 0.3435F * fraction));
}

/* The chance of a string from the sum of its surprises. Real input repeats whole words and
 * phrases, which pairs cannot see, so the sum counts for less the longer the string is. */
B2_INLINE float b2_string_chance(float surprise, size_t length)
{
    float weight = length <= 2 ? 1 : 0.58F + 0.42F * 4 / (float)(length + 2);
    return b2_chance(surprise * weight);
}

/* A count smoothed towards `prior`, which rules while there are few observations. */
B2_INLINE float b2_smoothed(float count, float total, float prior)
{
    const float prior_weight = 32;
    return (count + prior_weight * prior) / (total + prior_weight);
}

/* `before` is a byte or B2_NO_BYTE; `stats` may be NULL. */
B2_INLINE float b2_surprise(const bouma2_stats *stats, size_t before, uint8_t byte)
{
    float built_in = (float)(b2_builtin_surprises[before][byte] - '#') / 4;
    if (stats == NULL || stats->pair_total == 0) {
        return built_in;
    }
    uint64_t count = before == B2_NO_BYTE ? stats->singles[byte] : stats->pairs[before << 8 | byte];
    uint64_t total = before == B2_NO_BYTE ? stats->pair_total : stats->singles[before];
    return -b2_log2(b2_smoothed((float)count, (float)total, b2_chance(built_in)));
}

#endif
