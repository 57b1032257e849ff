/* The working memory of one scan: the state of each stage, and the counters. */
#ifndef BOUMA2_SCAN_SCRATCH_H
#define BOUMA2_SCAN_SCRATCH_H

#include <stdatomic.h>

#include "scan/automaton.h"
#include "scan/harvest.h"
#include "scan/resolve.h"
#include "scan/selector.h"
#include "scan/watch.h"

struct bouma2_scratch {
    const bouma2_matcher *matcher;
    atomic_bool in_use;
    bouma2_stats *gathered;
    size_t until_next_sample;
    uint64_t bytes;
    b2_watch flood;
    b2_resolver resolver;
    b2_harvester harvester;
    b2_selector selector;
    b2_automaton automaton;
    b2_short_pass short_pass;
};

/* Claims the scratch for one public call on `length` bytes at `data`. An exchange would be sure to
 * catch a second thread too, but costs as much as the scan of a short line. */
B2_INLINE bouma2_status b2_scratch_enter(bouma2_scratch *scratch, const void *data, size_t length)
{
    if (scratch == NULL || (data == NULL && length != 0)) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    if (atomic_load_explicit(&scratch->in_use, memory_order_acquire)) {
        return BOUMA2_ERROR_MISUSE;
    }
    atomic_store_explicit(&scratch->in_use, true, memory_order_relaxed);
    return BOUMA2_OK;
}

B2_INLINE void b2_scratch_leave(bouma2_scratch *scratch)
{
    atomic_store_explicit(&scratch->in_use, false, memory_order_release);
}

void b2_scratch_sample(bouma2_scratch *scratch, const uint8_t *data, size_t length);

/* Counts input, and samples it if statistics are being gathered. */
B2_INLINE void b2_scratch_observe(bouma2_scratch *scratch, const uint8_t *data, size_t length)
{
    scratch->bytes += length;
    if (B2_UNLIKELY(scratch->gathered != NULL)) {
        b2_scratch_sample(scratch, data, length);
    }
}

#endif
