/* The working memory of one scan, and the stages that share it. */
#ifndef BOUMA2_SCAN_SCRATCH_H
#define BOUMA2_SCAN_SCRATCH_H

#include <stdatomic.h>

#include "kernels/kernel.h"
#include "scan/automaton.h"
#include "scan/leftmost.h"

/* The harvest copies the end of a buffer, less than a step and its overread, to read past it. */
#define B2_EDGE_SIZE (2 * (B2_STEP_LOOKUPS * B2_MAX_STRIDE + B2_HARVEST_OVERREAD) + 64)

/* Hits and visits that a real match may take without being a sign of a flood. */
#define B2_WORK_PER_MATCH 12U

#define B2_MAX_HITS (B2_BLOCK_SIZE + B2_STEP_LOOKUPS + B2_HITS_SLACK)
#define B2_MAX_RUNS (B2_BLOCK_SIZE / B2_SHORTEST_RUN_WORD + 2)

/* A run of one byte, in block positions. Its words are reported at their starts. */
typedef struct {
    uint32_t next, stop; /* the starts still to report */
    uint32_t end;        /* of the run, or of its longest word at the last start */
} b2_run;

/* What the fast path found in one block. */
typedef struct {
    b2_hits hits[B2_MAX_TIERS];
    b2_run *runs;
    size_t run_count;
} b2_harvest;

typedef struct {
    bouma2_match_fn on_match;
    void *context;
    uint64_t origin; /* added to every offset */
} b2_sink;

/* Watches for floods. It lasts from call to call, as a flood may come in small packets. */
typedef struct {
    size_t bytes, work; /* since the last verdict */
    size_t remaining;   /* bytes of the stretch that the automaton was given */
    size_t severity;    /* the work for each BYTES_PER_WORK bytes of that flood; 0 for none */
} b2_flood_watch;

struct bouma2_scratch {
    const bouma2_matcher *matcher;
    atomic_bool in_use;
    b2_queues queues;
    b2_leftmost leftmost;
    b2_flood_watch flood;
    b2_automaton automaton;
    uint16_t *hits; /* B2_MAX_HITS for each tier, and for runs */
    b2_run *runs;
    bouma2_stats *gathered;
    size_t until_next_sample;
    uint64_t bytes, lookups, motif_hits, descents, visits, matches;
    uint8_t edge[B2_EDGE_SIZE];
};

/* Claims the scratch for one public call on `length` bytes at `data`. */
bouma2_status b2_scratch_enter(bouma2_scratch *scratch, const void *data, size_t length);
void b2_scratch_leave(bouma2_scratch *scratch);

/* Counts input, and samples it if statistics are being gathered. */
void b2_scratch_observe(bouma2_scratch *scratch, const uint8_t *data, size_t length);

/* The fast path over the first `span` positions of a block. */
void b2_harvest_block(bouma2_scratch *scratch, const b2_block *block, size_t span,
                      b2_harvest *harvest);

/* The run that starts at `position`, for starts below `span`; empty if no word fits in it. */
b2_run b2_measure_run(const bouma2_matcher *matcher, const b2_block *block, size_t position,
                      size_t span);

/* The slow path: reports in the order of positions. False if the callback stopped it. Given a
 * `span`, it may lower that and leave the rest of the block, if the work is great and in vain. */
bool b2_resolve_block(bouma2_scratch *scratch, const b2_block *block, b2_harvest *harvest,
                      const b2_sink *sink, size_t *span);

/* Both paths over the motifs of [from, to). False if the callback stopped it. */
bool b2_scan(bouma2_scratch *scratch, const uint8_t *data, size_t length, size_t from, size_t to,
             const b2_sink *sink);

#endif
