/*
 * One pattern, run by plain PCRE2 as <pandemonium.h> describes: no filter, no shortcut, and none
 * of the library's or the parser's code.
 */
#ifndef TESTS_PROOF_ORACLE_H
#define TESTS_PROOF_ORACLE_H

#include "support/pattern_case.h"

/* The interpreter is the reference. The others show where PCRE2 disagrees with itself. */
typedef enum {
    ORACLE_INTERPRETER,
    ORACLE_JIT,
    ORACLE_UNOPTIMISED,
    ORACLE_ENGINES
} oracle_engine;

/* Hits laid end to end, each as its pattern, its number of spans, and their starts and ends. */
typedef struct {
    size_t *words;
    size_t count, capacity;
} hit_list;

void hit_list_add(hit_list *list, size_t pattern, const pan_span *spans, size_t span_count);
void hit_list_add_hit(hit_list *list, const size_t *hit);
bool hit_list_equal(const hit_list *first, const hit_list *second);
void hit_list_free(hit_list *list);

static inline size_t hit_size(const size_t *hit)
{
    return 2 + 2 * hit[1];
}

/* A record as bytes and as UTF-8. */
typedef struct {
    const text *bytes;
    bool ends_with_hidden_cr;
    text utf8;       /* stray bytes have become their Windows-1252 characters */
    size_t *origins; /* for each offset in `utf8`, and its end, the offset in `bytes` */
} reading;

reading reading_of(const text *bytes, bool hide_cr);
void reading_free(reading *record);

typedef struct oracle oracle;

/* NULL if PCRE2 refuses the pattern. Hits carry `number`. */
oracle *oracle_new(const pattern_case *source, size_t number);
void oracle_free(oracle *judge);

/* If so, the library may never give up on it. */
bool oracle_is_plainly_regular(const oracle *judge);

bool oracle_agrees_on_groups(const oracle *judge, const pan_set *set);

/* Adds to `hits`. False if PCRE2 gave up, or cannot be asked. */
bool oracle_all_matches(oracle *judge, oracle_engine engine, const reading *record, hit_list *hits);

typedef struct {
    hit_list hit;   /* empty if there is none */
    size_t attempt; /* where it began, which \K can put before its start */
} pending_match;

/* Searches as grep -o does: an empty match moves the search on by a character. False if PCRE2 gave
 * up. */
bool oracle_next_nonempty(oracle *judge, oracle_engine engine, const reading *record, size_t from,
                          pending_match *next);

#endif
