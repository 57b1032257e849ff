/* What a scratch keeps for searches, and the choice of an engine for each: plain comparison for a
 * literal, the backtracker, PCRE2, or the automata. */
#ifndef PAN_MATCH_SEARCHER_H
#define PAN_MATCH_SEARCHER_H

#include "backtracker/backtracker.h"
#include "match/confirm.h"
#include "match/excerpt.h"
#include "match/machines.h"
#include "match/valid_text.h"

/* Up to this length, PCRE2 with a budget is trusted with any regular pattern. */
#define PAN_SHORT_RECORD 1024U

/* The end of a match whose start alone has been looked for. */
#define PAN_OPEN_END (PAN_UNSET - 1)

/* Offsets of a long record, between which matches of a literal may start. They keep the search for
 * the spans of many literals from passing over the whole record for each. */
typedef struct {
    size_t from, until;
    uint32_t next; /* of the same pattern, plus 1 */
} pan_range;

typedef PAN_ARRAY(pan_range) pan_ranges;

/* What the filters have learnt of where a pattern's matches lie. */
typedef struct {
    size_t least;  /* none starts before this offset */
    size_t inside; /* each that starts before this one reaches it */
    size_t last;   /* none starts after this, but for a lookbehind */
} pan_whereabouts;

#define PAN_ANYWHERE ((pan_whereabouts){0, 0, SIZE_MAX})

typedef struct {
    const pan_catalog *catalog;
    const pan_record *record;
    const pan_ranges *ranges;
    pan_machines *machines;
    const pan_kernel_calls *kernel;
    uint64_t shuffle; /* a random state; 0 for none */
    pan_backtracker backtracker;
    pan_confirmer confirmer;
    pan_valid_text valid;
    pan_nibbles *alphabets;    /* by pattern: the bytes of its matches; made on demand */
    PAN_ARRAY(pan_span) spans; /* of the match that was completed last */
    uint64_t runs;             /* of all that changes `spans`, PCRE2's own or the programs */
} pan_searcher;

typedef enum {
    PAN_BY_COMPARING,
    PAN_BY_BACKTRACKER,
    PAN_BY_PCRE2,
    PAN_BY_FINDER
} pan_engine;

typedef struct {
    uint32_t pattern;
    uint32_t range; /* the first that is left, plus 1; 0 if matches may start anywhere */
    bool wants_spans;
    pan_engine engine;
    pan_backtracked *program;
    pan_finder *finder;  /* once it is open */
    pan_excerpt excerpt; /* that it has read */
    uint32_t reach;      /* for excerpts; 0 if it reads the whole record */
    pan_whereabouts where;
    size_t from;    /* of the last run */
    size_t attempt; /* of its match */
    pan_span match; /* start is PAN_UNSET when there are no more */
    uint64_t run;   /* the searcher's count when it was found */
    int64_t budget; /* steps that the backtracker has left for the record */
    size_t wasted;  /* bytes of matches that were found in vain */
} pan_search;

void pan_searcher_release(pan_searcher *searcher);
size_t pan_searcher_bytes(const pan_searcher *searcher);

/* Takes `pattern`, `range`, `where` and `wants_spans`, and fills in the rest. False if memory runs
 * out. */
bool pan_begin_search(pan_searcher *searcher, pan_search *search);

/* Picks the next engine. */
void pan_leave_backtracker(pan_searcher *searcher, pan_search *search);

static inline const pan_pattern *pan_pattern_sought(const pan_searcher *searcher,
                                                    const pan_search *search)
{
    return &searcher->catalog->patterns.items[search->pattern];
}

static inline size_t pan_span_count(const pan_searcher *searcher, const pan_search *search)
{
    return (size_t)pan_pattern_sought(searcher, search)->groups + 1;
}

#endif
