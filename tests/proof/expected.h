/* What a set of patterns must report of one record, in each mode, from the oracle's matches. */
#ifndef TESTS_PROOF_EXPECTED_H
#define TESTS_PROOF_EXPECTED_H

#include "oracle.h"

typedef struct {
    oracle **oracles; /* in rule order */
    bool *enabled;
    size_t count;
} panel;

typedef struct {
    reading record;
    hit_list matches; /* every match of every pattern, whether enabled or not */
} expectation;

/* A mode, and what the callback returns for each hit. */
typedef struct {
    pan_mode mode;
    pan_action action;
} question;

typedef enum {
    VERDICT_RIGHT,
    VERDICT_DISPUTED, /* it differs only in patterns on which PCRE2 differs from itself */
    VERDICT_WRONG
} verdict;

/* Leaves in `wanted` one right answer; where the library may choose, there are others. */
verdict judge_hits(const panel *judges, const expectation *known, question asked,
                   const hit_list *reported, hit_list *wanted);

/* For a record on which PCRE2 gave up: the patterns that are not `abandoned` must be right. */
verdict judge_the_rest(const panel *judges, const expectation *known, question asked,
                       const hit_list *reported, const hit_list *abandoned);

#endif
