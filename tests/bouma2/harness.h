/* Word sets, their occurrences by naive search, and the ways to get the same from a matcher. */
#ifndef TESTS_BOUMA2_HARNESS_H
#define TESTS_BOUMA2_HARNESS_H

#include "support/check.h"
#include "support/random.h"

#include "bouma2.h"
#include "kernels/dispatch.h"

typedef struct {
    uint8_t *text, *ignored;
    size_t length;
    uint64_t min_start, max_end; /* the second is 0 for no bound */
    bool once;
} test_word;

/* A word's id is its index. */
typedef struct {
    test_word *words;
    size_t count;
} word_set;

typedef struct {
    uint64_t start, end;
    uint32_t id;
} occurrence;

typedef struct {
    occurrence *list;
    size_t count, capacity;
    size_t stop_after; /* reports; 0 for never */
} occurrences;

/* Zero means each option's default. */
typedef struct {
    const b2_kernel *kernel;
    bouma2_cost cost;
    unsigned width, stride, state_width, effort;
    bool leftmost;
    const bouma2_stats *stats;
} build_options;

typedef struct {
    bouma2_matcher *matcher;
    bouma2_scratch *scratch;
} scanner;

typedef struct {
    char *text; /* with a NUL after it */
    size_t length;
} written_text;

/* `ignored` may be NULL. */
void add_word(word_set *set, const void *text, const void *ignored, size_t length);
void add_caseless_word(word_set *set, const void *text, size_t length);

/* From a list that ends in NULL. */
word_set words_of(const char *const *texts);
void free_words(word_set *set);

/* Those that this processor runs, and the VBMI kernels in emulation if it has the rest of AVX-512.
 */
size_t list_kernels(const b2_kernel *kernels[B2_MAX_KERNELS]);

scanner make_scanner(const word_set *set, build_options options);
void free_scanner(scanner *made);

/* Callbacks, for an `occurrences` and a `written_text`. */
int record(void *context, uint32_t id, uint64_t start, uint64_t end);
int append_text(void *context, const void *bytes, size_t length);

/* Both are sorted by start, end and id. The search keeps to bounds. */
occurrences search_naively(const word_set *set, const uint8_t *input, size_t length);
occurrences leftmost_longest_of(const occurrences *all);

/* Keeps only the first occurrence of each word that is wanted once. */
void drop_repeats(const word_set *set, occurrences *found);

/* Checks the promised order of reports. */
void expect_in_order(const occurrences *found);

/* Compares in any order, and frees `found`. */
void expect_occurrences(const occurrences *expected, occurrences *found);

/* Scans the whole input, and checks the occurrences and their order. */
void expect_scan(const scanner *with, const uint8_t *input, size_t length,
                 const occurrences *expected);

/* The same for a new matcher with each kernel, against naive search; returns how many occur. */
size_t expect_on_all_kernels(const word_set *set, build_options options, const uint8_t *input,
                             size_t length);

/* A random word set with input that is rich in its words and their near misses. */
typedef struct {
    word_set set;
    uint8_t *input;
    size_t length;
    build_options options;
} random_case;

random_case make_random_case(random_source *random, size_t longest_input);

/* Gives some or all of its words bounds and, if `once`, has some reported only once. */
void add_random_terms(random_source *random, random_case *made, bool once);
void free_case(random_case *made);

#endif
