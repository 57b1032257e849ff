/* Filters a candidate before any search, in the way that has lately been cheapest for its pattern:
 * by its queries, by walks from its sightings, by a sweep of the record, by a screen of its own, or
 * not at all. */
#ifndef PAN_SCAN_JUDGE_H
#define PAN_SCAN_JUDGE_H

#include "match/bitmaps.h"
#include "scan/candidates.h"
#include "scan/tally.h"

#define PAN_MEMO_BITS 7U

/* What is remembered of one pattern. */
typedef struct {
    int32_t savings;       /* what its own screen would have saved, less what it has cost */
    uint32_t usual_work;   /* of a candidate, without that screen */
    uint16_t worth_asking; /* the work that a refusal would have saved in its last walks */
    uint8_t trust;         /* rises with each match, and falls faster with each miss */
    uint8_t lead;          /* the query to ask first */
    bool has_screen;
} pan_history;

/* Whether a query holds in a record. */
typedef struct {
    uint64_t key, serial;
    bool holds;
} pan_memo;

typedef struct {
    const pan_catalog *catalog;
    const pan_walk_calls *calls;
    pan_record *record;
    pan_candidates *candidates;
    pan_tally *tally;
    pan_machines *machines;
    pan_bitmaps *bitmaps; /* free for sweeps of one record once a block's findings are filed */
    uint64_t shuffle;     /* a random state; 0 for none */
    pan_history *histories;
    pan_walk walk;
    uint64_t walked_serial; /* the record that it is aimed at */
    uint64_t swept_serial;  /* the record that the bitmaps hold */
    pan_memo memos[1U << PAN_MEMO_BITS];
    uint8_t padded[PAN_MARGIN + 2 * PAN_SHORT_RECORD + PAN_MARGIN];
} pan_judge;

/* For pan_give_margins alone. */
void pan_aim_at_record(pan_judge *judge);

/* A short record at the edge of its buffer, as every subject of pan_match is, moves to a copy. */
static inline void pan_give_margins(pan_judge *judge)
{
    if (judge->walked_serial != judge->record->serial) {
        pan_aim_at_record(judge);
    }
}

/* Settles the candidate as yes, no or maybe. It may move the record to a copy. If memory runs out,
 * the candidates say so. */
void pan_filter(pan_judge *judge, pan_candidate *candidate, bool wants_spans);

/* Makes room for more sightings, by following those that wait. */
void pan_follow_sightings(pan_judge *judge);

/* Whether the record is long enough for a pattern, and satisfies its queries. */
bool pan_record_may_match(pan_judge *judge, uint32_t number);

/* Tells how a candidate came out, and the work of searching that a better filter would save. */
void pan_learn(pan_judge *judge, const pan_candidate *candidate, bool matched, uint64_t searching);

#endif
