/* In the modes that want only the first rule, that is often an early one. The horizon is a pattern
 * number below which most first matches lie, so that work for later patterns can wait. */
#ifndef PAN_SCAN_HORIZON_H
#define PAN_SCAN_HORIZON_H

#include "base/array.h"

#define PAN_NO_PATTERN UINT32_MAX /* as a horizon, none */
#define PAN_RECENT_FIRSTS 64U

typedef struct {
    uint32_t limit;
    uint32_t firsts[PAN_RECENT_FIRSTS];
    uint64_t records;
    uint64_t settled_until; /* this many records: till then it can only be given up */
} pan_horizon;

void pan_review_horizon(pan_horizon *horizon, bool may_move);

/* `first` is the pattern that matched a record, or PAN_NO_PATTERN. Without `may_move`, only the
 * first records can set a horizon. */
static inline void pan_note_first(pan_horizon *horizon, uint32_t first, bool may_move)
{
    horizon->firsts[horizon->records++ % PAN_RECENT_FIRSTS] = first;
    if (horizon->records % PAN_RECENT_FIRSTS == 0) {
        pan_review_horizon(horizon, may_move);
    }
}

#endif
