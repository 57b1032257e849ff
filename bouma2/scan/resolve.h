/* The slow path over one block: from its harvest to the callback. */
#ifndef BOUMA2_SCAN_RESOLVE_H
#define BOUMA2_SCAN_RESOLVE_H

#include "scan/report.h"

typedef struct {
    const bouma2_matcher *matcher;
    b2_queues queues;
    uint64_t descents, visits, matches; /* totals; the last includes pruned terminals */
} b2_resolver;

/* Takes a zeroed object. False if out of memory. */
bool b2_resolver_init(b2_resolver *resolver, const bouma2_matcher *matcher);
void b2_resolver_release(b2_resolver *resolver);
size_t b2_resolver_bytes(const b2_resolver *resolver);

/* Reports in the order of positions. False if the callback stopped it. Given a `span`, it may
 * lower that and leave the rest of the block, if the work is great and in vain. */
bool b2_resolve_block(b2_resolver *resolver, const b2_block *block, b2_harvest *harvest,
                      const b2_sink *sink, size_t *span);

#endif
