/* The patterns that the current record may match. They are gathered first and judged afterwards,
 * in rule order, so that a mode which ends early does no work for later rules. */
#ifndef PAN_SCAN_CANDIDATES_H
#define PAN_SCAN_CANDIDATES_H

#include "match/search.h"
#include "plan/plan.h"

/* Sightings that can wait for their walks. */
#define PAN_MAX_SIGHTINGS 512U

#define PAN_SWITCHED_OFF UINT32_MAX

/* A place where the core found a fragment. */
typedef struct {
    const pan_trigger *trigger;
    size_t start; /* in the record */
    uint32_t length;
    uint32_t next; /* of the same candidate; 0 for none */
} pan_sighting;

typedef struct {
    uint32_t pattern;
    uint8_t verdict;                        /* a pan_verdict */
    bool taken_up;                          /* the judge has seen it */
    bool screened;                          /* a screen has, so none need again */
    bool unsighted;                         /* it may match anywhere, whatever its sightings */
    uint16_t first_sighting, last_sighting; /* that still wait; the first is 0 for none */
    uint32_t budget;                        /* steps left for its walks */
    uint32_t first_range, last_range;       /* plus 1 */
    uint32_t work;
    pan_whereabouts where;
} pan_candidate;

typedef struct {
    /* By pattern: its place in `list` if it is there, else anything; or PAN_SWITCHED_OFF. */
    uint32_t *places;
    PAN_ARRAY(pan_candidate) list;
    PAN_ARRAY(uint64_t) order; /* after sorting: each pattern, above 32 bits of place */
    uint64_t *marks;           /* a bit for each pattern, for sorting; otherwise clear */
    pan_ranges ranges;
    uint32_t cutoff; /* patterns from this number on can no longer be reported */
    pan_mode mode;
    size_t switched_off; /* how many patterns are */
    bool failed;         /* memory ran out */
    uint32_t last_sighting;
    pan_sighting sightings[PAN_MAX_SIGHTINGS + 1]; /* from 1 */
} pan_candidates;

/* `candidates` starts zeroed, and must be released even if memory runs out. */
bool pan_candidates_open(pan_candidates *candidates, size_t patterns);
void pan_candidates_release(pan_candidates *candidates);
size_t pan_candidates_bytes(const pan_candidates *candidates, size_t patterns);

/* Tells whether that changes anything. */
bool pan_switch_pattern(pan_candidates *candidates, size_t pattern, bool on);

/* Switching forgets a pattern's place, so call this before the list is used again in one record. */
void pan_relist_candidates(pan_candidates *candidates);

/* Fills `order`. */
void pan_sort_candidates(pan_candidates *candidates);

/* Widens the candidate's last range to a sighting of its literal, or starts another. */
void pan_note_range(pan_candidates *candidates, pan_candidate *candidate, pan_range range);

static inline void pan_clear_candidates(pan_candidates *candidates)
{
    candidates->list.count = candidates->ranges.count = 0;
    candidates->last_sighting = 0;
    candidates->cutoff = UINT32_MAX;
}

/* In rule order, once they are sorted. */
static inline pan_candidate *pan_candidate_at(const pan_candidates *candidates, size_t rank)
{
    return &candidates->list.items[(uint32_t)candidates->order.items[rank]];
}

static inline bool pan_is_switched_off(const pan_candidates *candidates, size_t pattern)
{
    return candidates->places[pattern] == PAN_SWITCHED_OFF;
}

/* The pattern's candidate, undecided if it is new; NULL if it is not wanted. It lasts until the
 * next call. */
static inline pan_candidate *pan_candidate_for(pan_candidates *candidates, uint32_t pattern,
                                               pan_whereabouts where)
{
    uint32_t place = candidates->places[pattern];
    if (place == PAN_SWITCHED_OFF || pattern >= candidates->cutoff) {
        return NULL;
    }
    if (place < candidates->list.count && candidates->list.items[place].pattern == pattern) {
        return &candidates->list.items[place];
    }
    if (!pan_reserve(&candidates->list, 1)) {
        candidates->failed = true;
        return NULL;
    }
    candidates->places[pattern] = (uint32_t)candidates->list.count;
    pan_candidate *added = &candidates->list.items[candidates->list.count++];
    *added = (pan_candidate){.pattern = pattern, .verdict = PAN_UNDECIDED, .where = where};
    return added;
}

/* Its route alone has said so, and the judge has nothing to do or to learn. */
static inline bool pan_is_known_to_match(const pan_candidate *candidate)
{
    return candidate->verdict == PAN_YES && !candidate->taken_up;
}

static inline bool pan_wants_first(pan_mode mode)
{
    return mode == PAN_MODE_FIRST || mode == PAN_MODE_CLASSIFY;
}

static inline void pan_settle(pan_candidates *candidates, pan_candidate *candidate,
                              pan_verdict verdict)
{
    candidate->verdict = (uint8_t)verdict;
    candidate->first_sighting = 0;
    pan_mode mode = candidates->mode;
    if (verdict == PAN_YES && (mode == PAN_MODE_ANY || pan_wants_first(mode)) &&
        candidate->pattern < candidates->cutoff) {
        candidates->cutoff = mode == PAN_MODE_ANY ? 0 : candidate->pattern + 1;
    }
}

/* For a pattern that was found without a sighting. */
static inline pan_candidate *pan_add_found(pan_candidates *candidates, uint32_t pattern, bool sure,
                                           pan_whereabouts where)
{
    pan_candidate *candidate = pan_candidate_for(candidates, pattern, where);
    if (candidate != NULL) {
        pan_settle(candidates, candidate, sure ? PAN_YES : PAN_MAYBE);
    }
    return candidate;
}

/* There must be room for it. */
static inline void pan_add_sighting(pan_candidates *candidates, pan_candidate *candidate,
                                    pan_sighting sighting)
{
    uint32_t added = ++candidates->last_sighting;
    candidates->sightings[added] = sighting;
    if (candidate->first_sighting == 0) {
        candidate->first_sighting = (uint16_t)added;
    } else {
        candidates->sightings[candidate->last_sighting].next = added;
    }
    candidate->last_sighting = (uint16_t)added;
}

static inline size_t pan_earliest_start(const pan_trigger *trigger, size_t sighted)
{
    return trigger->reach != PAN_FAR && sighted > trigger->reach ? sighted - trigger->reach : 0;
}

#endif
