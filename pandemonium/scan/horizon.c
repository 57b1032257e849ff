/* A new horizon needs a new screen, so each holds many times as long as the last. */
#include "scan/horizon.h"

#include <stdlib.h>

enum {
    SPACING = 8,
    USUAL_FIRSTS = PAN_RECENT_FIRSTS * 7 / 8, /* that a new horizon takes in */
    FEWEST_FIRSTS = PAN_RECENT_FIRSTS / 2     /* below which it is given up */
};

static int ascending(const void *one, const void *other)
{
    uint32_t a = *(const uint32_t *)one;
    uint32_t b = *(const uint32_t *)other;
    return (a > b) - (a < b);
}

void pan_review_horizon(pan_horizon *horizon, bool may_move)
{
    size_t within = 0;
    for (size_t i = 0; i < PAN_RECENT_FIRSTS; i++) {
        within += horizon->firsts[i] < horizon->limit;
    }
    if (within < FEWEST_FIRSTS) {
        horizon->limit = PAN_NO_PATTERN;
    }
    if (horizon->records < horizon->settled_until || (!may_move && horizon->settled_until != 0)) {
        return;
    }
    horizon->settled_until = SPACING * horizon->records;
    qsort(horizon->firsts, PAN_RECENT_FIRSTS, sizeof *horizon->firsts, ascending);
    uint32_t last = horizon->firsts[USUAL_FIRSTS - 1];
    if (within < USUAL_FIRSTS || last < horizon->limit / 2) {
        horizon->limit = last == PAN_NO_PATTERN ? last : last + 1;
    }
}
