/* A pattern with subjects to try it on, and the places that such cases come from. */
#ifndef TESTS_SUPPORT_PATTERN_CASE_H
#define TESTS_SUPPORT_PATTERN_CASE_H

#include "grammar.h"
#include "pandemonium.h"
#include "random.h"
#include "text.h"

typedef struct {
    text pattern;
    unsigned flags; /* PAN_ flags */
    text_list subjects;
} pattern_case;

typedef struct {
    pattern_case *items;
    size_t count, capacity;
} case_list;

/* Adds a case with no subjects. The pointer is valid until the next addition. */
pattern_case *case_list_add(case_list *list, const void *pattern, size_t length, unsigned flags);
void case_list_free(case_list *list);

/* Letters for PAN_ flags: i caseless, m multiline, s dot-all, x extended, u UTF-8, p UCP,
 * J duplicate names, F literal, w whole word, l whole line, a ASCII case, L longest. Others are
 * ignored. */
unsigned flags_from_letters(const char *letters);
void print_flags(FILE *stream, unsigned flags);

/* Of the linked release. */
bool pcre2_accepts(const char *pattern);
bool pcre2_has_loose_braces(void);

uint32_t grammar_options_of(unsigned flags);
uint32_t pcre2_options_of(unsigned flags);

/* Constructs for which "this text must occur" or "the match starts here" is easily got wrong. */
void add_hard_cases(case_list *list);

/* Spellings that the rewriting for PAN_ASCII_CASE could spoil. */
void add_ascii_case_cases(case_list *list);

/* Syntax and faults of particular releases of PCRE2. The linked one may refuse most. */
void add_release_cases(case_list *list);

/* PCRE2's own test patterns, from the reference folder. False, with a note, if that is absent. */
bool add_pcre2_suite(case_list *list);

/* Patterns of one style share their characters, so that they often match each other's subjects. */
typedef struct {
    const char *const *pieces; /* the literal text of patterns, in UTF-8; ends with NULL */
    unsigned exotic;           /* percentage of items that lie outside regular syntax */
    unsigned oversized;        /* percentage of items that are very deep, long or often repeated */
    unsigned longest_run;      /* pieces in one literal */
    unsigned most_items;       /* in the outermost sequence */
    unsigned largest_count;    /* in braces */
    unsigned usual_flags;
    bool steady_flags; /* every pattern has just the usual flags, as in a grep */
} pattern_style;

pattern_style random_style(random_source *random);

/* Adds a case with no subjects. PCRE2 accepts most of these patterns, not all. */
pattern_case *add_random_pattern(case_list *list, random_source *random,
                                 const pattern_style *style);

/* Adds subjects that match the case's pattern, or nearly do. */
void add_random_subjects(pattern_case *target, random_source *random, size_t count);

/* Seeds for a property test: `usual` of them from 1, unless PAN_SEEDS=FIRST,COUNT says otherwise.
 */
typedef struct {
    uint64_t first, end;
} seed_range;

seed_range test_seeds(uint64_t usual);

#endif
