/* The fast path over one block: motifs for each tier, and runs of one byte. */
#ifndef BOUMA2_SCAN_HARVEST_H
#define BOUMA2_SCAN_HARVEST_H

#include "kernels/kernel.h"

/* The harvest copies the end of a buffer, less than a step and its overread, to read past it. */
#define B2_EDGE_SIZE (2 * (B2_STEP_LOOKUPS * B2_MAX_STRIDE + B2_HARVEST_OVERREAD) + 64)

#define B2_MAX_HITS (B2_BLOCK_SIZE + B2_STEP_LOOKUPS + B2_HITS_SLACK)
#define B2_MAX_RUNS (B2_BLOCK_SIZE / B2_SHORTEST_RUN_WORD + 2)

/* A run of one byte, in block positions. Its words are reported at their starts. */
typedef struct {
    uint32_t next, stop; /* the starts still to report */
    uint32_t end;        /* of the run, or of its longest word at the last start */
} b2_run;

typedef struct {
    b2_run *list;
    size_t count;
} b2_runs;

/* What the fast path found in one block. */
typedef struct {
    b2_hits hits[B2_MAX_TIERS];
    b2_runs runs;
} b2_harvest;

typedef struct {
    const bouma2_matcher *matcher;
    uint64_t lookups, hit_count; /* totals */
    size_t ends[B2_SOURCES];     /* where each source's words must end, as offsets in the buffer */
    uint16_t *hits;              /* B2_MAX_HITS for each tier, and for runs */
    b2_run *runs;
    uint8_t edge[B2_EDGE_SIZE];
} b2_harvester;

/* Takes a zeroed object. False if out of memory. */
bool b2_harvester_init(b2_harvester *harvester, const bouma2_matcher *matcher);
void b2_harvester_release(b2_harvester *harvester);
size_t b2_harvester_bytes(const b2_harvester *harvester);

/* Harvests the first `span` positions of a block. */
void b2_harvest_block(b2_harvester *harvester, const b2_block *block, size_t span,
                      b2_harvest *harvest);

/* The run that starts at `position`, for starts below `span`; empty if no word fits in it. */
b2_run b2_measure_run(const bouma2_matcher *matcher, const b2_block *block, size_t position,
                      size_t span);

/* The runs at these ascending positions that hold a word. */
b2_runs b2_measure_runs(b2_harvester *harvester, const b2_block *block, b2_hits starts,
                        size_t span);

#endif
