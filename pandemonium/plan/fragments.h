/* Chooses the fragments of a pattern: masked words, one of which lies on every path
 * through its outline. Costs are in nanoseconds for each byte of input. */
#ifndef PAN_PLAN_FRAGMENTS_H
#define PAN_PLAN_FRAGMENTS_H

#include "outline/pattern.h"
#include "plan/rates.h"

#define PAN_MAX_FRAGMENT 96U

typedef struct {
    size_t offset; /* in the chooser's bytes: the word, then its ignored bits */
    uint32_t length;
    uint32_t before, after; /* where the outline goes on, on either side */
    uint32_t reach;         /* most bytes from the start of a match to the end of the word */
} pan_fragment;

typedef struct {
    const pan_outlines *outlines;
    const pan_rates *rates;
    uint32_t shortest;   /* word allowed */
    double crowding;     /* 1 or more; it divides the cost of a word */
    uint32_t least_text; /* not 0: words are just the texts of this length or more */
    uint32_t first;      /* node of the outline being cut */
    double rarity;       /* 1, or more within a wide choice */
    double sighting_cost;
    int pricings_left;
    uint64_t shuffle; /* a random state; 0 for none */
    PAN_ARRAY(pan_fragment) fragments;
    pan_bytes bytes;
    uint64_t words_priced; /* a running total */
    bool failed;           /* memory ran out */
} pan_chooser;

/* Replaces the chooser's fragments, and returns their cost: infinite if some path has none. */
double pan_choose_fragments(pan_chooser *chooser, const pan_pattern *pattern);

/* The cost as it is, or a random one if the chooser shuffles. */
double pan_shuffled(pan_chooser *chooser, double cost);

void pan_chooser_release(pan_chooser *chooser);

#endif
