/*
 * How often a piece of a word will occur in the input. People search for what their input
 * resembles (addresses in logs, DNA in DNA), so the words themselves count as a sample too.
 */
#ifndef BOUMA2_COMPILE_MODEL_H
#define BOUMA2_COMPILE_MODEL_H

#include "matcher.h"
#include "stats/stats.h"

/* Every motif, and the contour after it, lies within this many bytes of its word's start. */
#define B2_PROFILE_SIZE (B2_MAX_LEAD + BOUMA2_MAX_MOTIF_WIDTH + 8)

typedef struct {
    const bouma2_stats *stats;
    const b2_words *words;
    float word_share; /* of the input, taken to look like the words */
    uint32_t *word_pairs;
    unsigned pair_shift;
    float word_singles[256], word_chances[256];
    float alone_in_input[256], alone_in_words[256]; /* surprises */
} b2_model;

typedef struct {
    float alone[B2_PROFILE_SIZE];  /* the surprise of each byte at the start of a string */
    float summed[B2_PROFILE_SIZE]; /* of the bytes up to each, given the one before */
} b2_surprises;

typedef struct {
    b2_surprises in_input, in_words;
    float word_share;
    size_t length;
} b2_profile;

bool b2_model_init(b2_model *model, const b2_words *words, const bouma2_stats *stats);
void b2_model_release(b2_model *model);

/* Profiles the word's first bytes, at most `limit` of them. */
void b2_profile_word(const b2_model *model, const b2_word *word, size_t limit, b2_profile *profile);

B2_INLINE float b2_piece_chance(const b2_surprises *of, size_t at, size_t width)
{
    return b2_string_chance(of->alone[at] + of->summed[at + width - 1] - of->summed[at], width);
}

/* The expected rate of the profiled bytes [at, at + width). */
B2_INLINE float b2_piece_rate(const b2_profile *profile, size_t at, size_t width)
{
    return (1 - profile->word_share) * b2_piece_chance(&profile->in_input, at, width) +
           profile->word_share * b2_piece_chance(&profile->in_words, at, width);
}

#endif
