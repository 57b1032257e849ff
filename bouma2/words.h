/* A list of words: what a builder collects, and what a matcher keeps to confirm occurrences. */
#ifndef BOUMA2_WORDS_H
#define BOUMA2_WORDS_H

#include "bouma2.h"
#include "bytes.h"

/* Readable bytes after the last word, so that a whole vector can be loaded at any of its bytes. */
#define B2_TEXT_PADDING 32U

typedef struct {
    uint32_t text; /* offset in both `text` and `ignored` */
    uint32_t length;
    uint32_t id; /* the caller's or, if the list has terms, the index of this word's */
    /* In a matcher, words that are one but for ignored bits follow each other. The first has the
     * number of the others here, plus B2_SPELT_VARIOUSLY unless all are equal. Each other has 1 if
     * it is spelt just as the one before it. */
    uint32_t twins;
} b2_word;

#define B2_SPELT_VARIOUSLY 0x80000000U

/* Both take the first word of a group of twins. */
B2_INLINE size_t b2_twin_count(const b2_word *first)
{
    return first->twins & ~B2_SPELT_VARIOUSLY;
}

B2_INLINE bool b2_is_spelt_variously(const b2_word *first)
{
    return first->twins >= B2_SPELT_VARIOUSLY;
}

/* When a word is reported, and under which id. */
typedef struct {
    uint64_t min_start, max_end;
    uint32_t id;
    uint32_t text;  /* as in the word */
    uint8_t period; /* if `once`: two occurrences this close may come out of order; 0 for none */
    uint8_t source; /* in a matcher: the word's tier, or B2_RUN_SOURCE */
    bool once;
} b2_terms;

B2_INLINE bool b2_within_bounds(const b2_terms *terms, uint64_t start, uint64_t end)
{
    return start >= terms->min_start && end <= terms->max_end;
}

typedef struct {
    b2_word *list;
    b2_terms *terms; /* NULL until a word has some */
    uint8_t *text;
    uint8_t *ignored; /* NULL until a word ignores a bit */
    size_t count, text_size, longest;
    size_t list_capacity, text_capacity, ignored_capacity, terms_capacity;
    uint8_t fold; /* the bits that any word ignores; hashes leave them out */
} b2_words;

/* `ignored` may be NULL. On failure the list is unchanged. */
bouma2_status b2_words_add(b2_words *words, const uint8_t *text, const uint8_t *ignored,
                           size_t length, uint32_t id, bool caseless);

/* The terms of the last word, to be changed. NULL if out of memory. */
b2_terms *b2_words_last_terms(b2_words *words);

void b2_words_release(b2_words *words);

/* The first offset in [from, to) at which `input` is not the word, or `to`. If `folded`, it ignores
 * the bits that any word does, and so stands for its twins too. */
size_t b2_first_mismatch(const b2_words *words, const b2_word *word, bool folded,
                         const uint8_t *input, size_t from, size_t to);

static inline bool b2_word_matches(const b2_words *words, const b2_word *word, bool folded,
                                   const uint8_t *input)
{
    return b2_first_mismatch(words, word, folded, input, 0, word->length) == word->length;
}

#endif
