/* What the tests of the automata share. */
#ifndef TESTS_AUTOMATON_HARNESS_H
#define TESTS_AUTOMATON_HARNESS_H

#include "automaton/finder.h"
#include "automaton/regularity.h"
#include "automaton/screen.h"
#include "proof/oracle.h"

pan_source source_of(const char *pattern, unsigned flags);

/* Repairs the case's pattern first, as the library does. */
pan_source source_of_case(pattern_case *given);

typedef struct {
    pan_regularity regularity;
    size_t spans; /* of a match */
    bool atomic, keeps, utf, has_settings;
} pattern_facts;

pattern_facts facts_about(const pan_source *source);

/* PCRE2's global loop, a match at a time, so that several can take turns. */
typedef struct {
    pan_finder *finder;
    size_t spans, from;
    bool after_empty, ended;
    hit_list hits;
} match_loop;

match_loop open_loop(pan_finder *finder, size_t spans, const char *subject, size_t length);

/* False at the end. */
bool next_match(match_loop *loop);

/* A pattern in which the order of preference shows, with nested loops that may be empty, lazy or
 * atomic; and short subjects for it. */
pattern_case *add_tangled_case(case_list *list, random_source *random);

void print_case(const pan_source *source, const text *subject);

#endif
