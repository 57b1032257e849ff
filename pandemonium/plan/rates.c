/* A word occurs in the sample no more often than its rarest substring does. Substrings are counted
 * without case, so one table serves masked words too. */
#include "plan/rates.h"

#include <stdlib.h>

#include "base/byte_set.h"
#include "base/hash.h"
#include "base/utf8.h"
#include "bouma2.h"

enum {
    SAMPLE_PIECE = 1024,
    MOST_PIECES = 256,
    MOST_TABLE_BITS = 18,
    LEAST_TABLE_BITS = 12,
    SLOTS_PER_BYTE = 2,
    SHORT_GRAM = 4, /* all lengths up to this are counted */
    LONG_GRAM = 8,
    MODELLED_LENGTH = 10 /* past this, the floor below outweighs the built-in model */
};

/* Words of rules are not random strings: however long, they turn up now and then. */
#define FLOOR_RATE 2e-5
/* The built-in model hardly knows other scripts, but rules in one meet text in it. This is the
 * least rate of a word that is one character beyond ASCII. */
#define CHARACTER_RATE 2e-4
/* The weight left to the built-in estimate once there is a sample. */
#define PRIOR_WEIGHT 0.25

bool pan_cut_sample(pan_bytes *sample, const uint8_t *input, size_t length)
{
    bool done = true;
    for (size_t at = 0; done && at < length; at += pan_max(SAMPLE_PIECE, length / MOST_PIECES)) {
        done = pan_append(sample, input + at, pan_min(SAMPLE_PIECE, length - at));
    }
    return done;
}

static uint64_t push_byte(uint64_t recent, uint8_t byte)
{
    return recent << 8 | byte | PAN_CASE_BIT | byte >> 7;
}

/* No folded byte is 0, so grams of different lengths differ. */
static uint32_t slot_of(const pan_rates *rates, uint64_t recent, size_t gram)
{
    return pan_slot_of(recent & (UINT64_MAX >> (64 - 8 * gram)), rates->table_bits);
}

static void count(pan_rates *rates, uint64_t recent, size_t gram)
{
    uint16_t *slot = &rates->counts[slot_of(rates, recent, gram)];
    *slot = (uint16_t)(*slot + (*slot < UINT16_MAX));
}

bool pan_rates_learn(pan_rates *rates, const uint8_t *sample, size_t length)
{
    if (length == 0) {
        return true;
    }
    rates->table_bits = LEAST_TABLE_BITS;
    while (rates->table_bits < MOST_TABLE_BITS &&
           (size_t)1 << rates->table_bits < SLOTS_PER_BYTE * length) {
        rates->table_bits++;
    }
    rates->counts = calloc((size_t)1 << rates->table_bits, sizeof *rates->counts);
    if (rates->counts == NULL) {
        return false;
    }
    rates->sample_length = length;
    uint64_t recent = 0;
    for (size_t at = 0; at < length; at++) {
        recent = push_byte(recent, sample[at]);
        for (size_t gram = 1; gram <= SHORT_GRAM; gram++) {
            count(rates, recent, gram);
        }
        count(rates, recent, LONG_GRAM);
    }
    return true;
}

static size_t count_in_sample(const pan_rates *rates, const uint8_t *word, size_t length)
{
    size_t gram = pan_min(length, SHORT_GRAM);
    size_t fewest = UINT16_MAX;
    uint64_t recent = 0;
    for (size_t seen = 1; seen <= length && fewest > 0; seen++) {
        recent = push_byte(recent, word[seen - 1]);
        if (seen >= gram) {
            fewest = pan_min(fewest, rates->counts[slot_of(rates, recent, gram)]);
        }
        if (seen >= LONG_GRAM) {
            fewest = pan_min(fewest, rates->counts[slot_of(rates, recent, LONG_GRAM)]);
        }
    }
    return fewest;
}

double pan_rate(const pan_rates *rates, const uint8_t *word, size_t length, uint32_t sharers,
                double rarity)
{
    double doublings = 31 - __builtin_clz(sharers);
    double prior = FLOOR_RATE * (1 + doublings * doublings / 2) / (double)length / rarity;
    if (length <= MODELLED_LENGTH) {
        prior += bouma2_stats_rate(NULL, word, length);
    }
    if (word[0] >= PAN_FIRST_HIGH && pan_utf8_length(word, length) == length) {
        prior += CHARACTER_RATE;
    }
    if (rates->counts == NULL) {
        return prior;
    }
    /* The prior stands in for what the sample is too small to show: less than one occurrence. */
    double once = 1 / (double)rates->sample_length;
    return (double)count_in_sample(rates, word, length) * once +
           PRIOR_WEIGHT * prior * once / (prior + once);
}

void pan_rates_release(pan_rates *rates)
{
    free(rates->counts);
}
