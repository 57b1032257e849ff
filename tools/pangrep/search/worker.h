/* The state of a run: what all threads share, and what each has to itself. */
#ifndef PANGREP_WORKER_H
#define PANGREP_WORKER_H

#include "match/matcher.h"
#include "output/order.h"

typedef struct {
    uint64_t inputs;
    uint64_t bytes;
    uint64_t lines;
    uint64_t selected;
    bool trouble;
    uint64_t *rule_counts; /* under --count-by-pattern, once a search has begun; else NULL */
} tally;

typedef struct slot slot;

typedef struct {
    matcher engine;
    tally totals;
    uint64_t *input_counts; /* like totals.rule_counts, for the input being searched */
    slot *slots;            /* for the blocks of the input that this thread reads */
    size_t slot_count;
} worker;

typedef struct {
    const query *search;
    pool *threads;
    order *output;
    worker *workers; /* one for each possible thread */
} crew;

#endif
