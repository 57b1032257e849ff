/* How often a masked word is expected at a given offset of the input. Estimates steer choices
 * between sound plans, so an error here costs only speed. */
#ifndef PAN_PLAN_RATES_H
#define PAN_PLAN_RATES_H

#include "base/array.h"

/* Zeroed, it has seen no input, and goes by the core's built-in statistics. */
typedef struct {
    uint16_t *counts; /* of hashed short substrings of the sample */
    unsigned table_bits;
    size_t sample_length;
} pan_rates;

/* Appends evenly spread pieces of the input, as many as are of use. Like the next, false if memory
 * runs out. */
bool pan_cut_sample(pan_bytes *sample, const uint8_t *input, size_t length);

bool pan_rates_learn(pan_rates *rates, const uint8_t *sample, size_t length);

/* `sharers` is how many patterns hold the word: what many rules name is common in their input.
 * One of a long list is less so, by `rarity`. */
double pan_rate(const pan_rates *rates, const uint8_t *word, size_t length, uint32_t sharers,
                double rarity);

void pan_rates_release(pan_rates *rates);

#endif
