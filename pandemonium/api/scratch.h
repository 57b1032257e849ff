/* A scratch is a scanner that can be entered only once at a time. */
#ifndef PAN_API_SCRATCH_H
#define PAN_API_SCRATCH_H

#include <stdatomic.h>

#include "api/set.h"
#include "scan/scanner.h"

struct pan_scratch {
    const pan_set *set;
    atomic_bool busy;
    pan_bytes joined; /* the subjects of pan_match_many */
    pan_scanner scanner;
};

static inline bool pan_enter(pan_scratch *scratch)
{
    return !atomic_exchange_explicit(&scratch->busy, true, memory_order_acquire);
}

static inline void pan_leave(pan_scratch *scratch)
{
    atomic_store_explicit(&scratch->busy, false, memory_order_release);
}

static inline pan_framing pan_framing_of(const pan_set *set)
{
    return (pan_framing){set->options.separator,
                         set->options.separator == '\n' && set->options.crlf};
}

#endif
