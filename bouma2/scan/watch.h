/*
 * Weighs the work of the slow path against its matches, and decides when the automaton takes over
 * and whether contours are checked. It lasts from call to call, as a flood may come in packets.
 */
#ifndef BOUMA2_SCAN_WATCH_H
#define BOUMA2_SCAN_WATCH_H

#include "bytes.h"

/* Hits and visits that a real match may take without being a sign of a flood. */
#define B2_WORK_PER_MATCH 12U

/* A verdict comes after this many bytes, or this much work in vain. A power of two. */
#define B2_VERDICT_BYTES 4096U

typedef struct {
    size_t bytes, hits, matches, work; /* since the last verdict */
    size_t savings;   /* time that easy input has put by for hard input, in the automaton's bytes */
    size_t remaining; /* bytes of the stretch that the automaton was given */
    size_t severity;  /* how many times slower than the automaton that flood was */
} b2_watch;

typedef struct {
    bool skips_contours;
    int64_t credit; /* that the automaton may spend on building itself */
} b2_verdict;

/* True if a verdict is due. */
B2_INLINE bool b2_watch_add(b2_watch *watch, size_t bytes, size_t hits, size_t visits,
                            size_t matches)
{
    watch->bytes += bytes;
    watch->hits += hits;
    watch->matches += matches;
    watch->work += hits + visits - b2_min(hits + visits, matches * B2_WORK_PER_MATCH);
    return (watch->bytes | watch->work) >= B2_VERDICT_BYTES;
}

/* Sets `remaining` if there is a flood, and starts counting afresh. */
b2_verdict b2_watch_judge(b2_watch *watch);

/* What the automaton earns by clearing so many bytes of the flood. */
int64_t b2_watch_credit(const b2_watch *watch, size_t bytes);

#endif
