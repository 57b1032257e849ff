/* Walks are quick but can backtrack, so those of one pattern in one record have a budget, past
 * which the record is swept. A screen is steady but dear to build: a pattern gets one once it would
 * have paid, and uses it for as long as the savings last. */
#include "scan/judge.h"

#include "base/hash.h"
#include "base/inlining.h"
#include "match/sweep.h"
#include "outline/queries.h"
#include "plan/costs.h"

enum {
    /* Walks may cost about what a sweep of the record would. */
    BASE_BUDGET = 640,
    BYTES_PER_BUDGET_STEP = 4,
    /* Asking a query. */
    QUERY_WORK = 10,
    BYTES_PER_QUERY_WORK = 16,
    QUERIES_ASKED = 3,       /* before one refuses, usually */
    SHARERS_PER_ANSWER = 16, /* of which one is a candidate in the same record */
    MOST_ANSWERS = 8,
    /* Making a screen, by the length of the pattern. */
    SCREEN_WORK = 20000,
    SCREEN_WORK_PER_BYTE = 50,
    MOST_SAVINGS = 1 << 24,
    LATER_SAVINGS_DIVISOR = 4,
    /* A search that must follow anyway is its own filter, once four in five succeed. */
    TRUSTED = 4,
    MOST_TRUST = 20,
    TRUST_LOST = 4
};

static const pan_pattern *pattern_of(const pan_judge *judge, uint32_t number)
{
    return &judge->catalog->patterns.items[number];
}

static void spend(pan_candidate *candidate, uint64_t work)
{
    candidate->work = pan_saturate(candidate->work + work);
}

void pan_aim_at_record(pan_judge *judge)
{
    pan_record *record = judge->record;
    size_t length = pan_record_length(record);
    if (!pan_has_margins(record) && length <= sizeof judge->padded - 2 * PAN_MARGIN) {
        size_t visible = pan_length_for(record, 0);
        record->begin = memcpy(judge->padded + PAN_MARGIN, record->begin, length);
        record->end = record->begin + length;
        record->visible_end = record->begin + visible;
        record->floor = judge->padded;
        record->ceiling = judge->padded + sizeof judge->padded;
    }
    judge->walk.floor = record->floor;
    judge->walk.ceiling = record->ceiling;
    judge->walk.begin = record->begin;
    judge->walked_serial = record->serial;
}

PAN_INLINE pan_walk *aim_walk(pan_judge *judge, unsigned traits)
{
    pan_give_margins(judge);
    judge->walk.end = pan_end_for(judge->record, traits);
    return &judge->walk;
}

static uint64_t query_work(const pan_judge *judge)
{
    return QUERY_WORK + pan_record_length(judge->record) / BYTES_PER_QUERY_WORK;
}

static bool record_satisfies(void *context, const pan_node *query)
{
    pan_judge *judge = context;
    uint64_t key = (uint64_t)query->value << 32 | (uint64_t)query->min << 2 |
                   (uint64_t)query->wide << 1 | query->kind;
    pan_memo *memo = &judge->memos[pan_slot_of(key, PAN_MEMO_BITS)];
    if (memo->key != key || memo->serial != judge->record->serial) {
        bool holds = judge->calls->occurs(aim_walk(judge, PAN_TRAIT_SEES_CR), query);
        *memo = (pan_memo){key, judge->record->serial, holds};
        judge->tally->work += query_work(judge);
    }
    return memo->holds;
}

bool pan_record_may_match(pan_judge *judge, uint32_t number)
{
    const pan_pattern *pattern = pattern_of(judge, number);
    return (judge->record->unusual & pattern->traits) ||
           (pan_record_length(judge->record) >= pattern->min_length &&
            pan_ask_queries(&judge->catalog->outlines, pattern, &judge->histories[number].lead,
                            record_satisfies, judge));
}

static pan_verdict sweep_record(pan_judge *judge, pan_candidate *candidate)
{
    const pan_pattern *pattern = pattern_of(judge, candidate->pattern);
    const pan_record *record = judge->record;
    pan_bitmaps *bitmaps = judge->bitmaps;
    pan_subject text = {record->begin, pan_length_for(record, pattern->traits)};
    if (pattern->traits & PAN_TRAIT_WORD) {
        return PAN_MAYBE;
    }
    if (judge->swept_serial != record->serial || bitmaps->length != text.length) {
        if (!pan_bitmaps_open(bitmaps, text, (pan_framing){PAN_NO_SEPARATOR, false})) {
            return PAN_UNDECIDED;
        }
        judge->swept_serial = record->serial;
    }
    uint64_t operations = bitmaps->operations;
    pan_swept swept = pan_sweep(bitmaps, pattern);
    spend(candidate, pan_operations_work(bitmaps->operations - operations, text.length));
    return bitmaps->failed        ? PAN_UNDECIDED
           : swept.sure != NULL   ? PAN_YES
           : swept.likely != NULL ? PAN_MAYBE
                                  : PAN_NO;
}

/* An answer serves every pattern that has the query, so a common text is worth more. */
static uint16_t worth_of_asking(const pan_judge *judge, uint32_t number, uint64_t vain_work)
{
    const pan_outlines *outlines = &judge->catalog->outlines;
    uint32_t lead = pattern_of(judge, number)->queries[judge->histories[number].lead];
    const pan_node *query = &outlines->nodes.items[lead];
    size_t sharers =
        query->kind == PAN_NODE_TEXT ? outlines->texts.strings.items[query->max].uses : 1;
    return (uint16_t)pan_min(vain_work * pan_min(1 + sharers / SHARERS_PER_ANSWER, MOST_ANSWERS),
                             UINT16_MAX);
}

/* Undecided if no walk succeeds; the candidate is then unsighted if the budget ran out. */
PAN_INLINE pan_verdict walk_sightings(pan_judge *judge, pan_candidate *candidate)
{
    const pan_sighting *sightings = judge->candidates->sightings;
    unsigned traits = sightings[candidate->first_sighting].trigger->traits;
    pan_walk *walk = aim_walk(judge, traits);
    /* A word's walks take a step or two, and it has no outline to sweep. */
    walk->budget = traits & PAN_TRAIT_WORD ? UINT32_MAX : candidate->budget;
    int64_t budget = walk->budget;
    pan_verdict verdict = PAN_NO;
    for (uint32_t at = candidate->first_sighting; at != 0 && verdict == PAN_NO;
         at = sightings[at].next) {
        const pan_trigger *trigger = sightings[at].trigger;
        const uint8_t *start = walk->begin + sightings[at].start;
        candidate->where.least = pan_earliest_start(trigger, sightings[at].start);
        candidate->where.inside = sightings[at].start;
        verdict = judge->calls->walk(walk, trigger->before, start, trigger->after,
                                     start + sightings[at].length);
    }
    uint64_t work = (uint64_t)(budget - walk->budget) * PAN_STEP_WORK;
    spend(candidate, work);
    bool vain = verdict == PAN_NO || verdict == PAN_UNDECIDED;
    judge->histories[candidate->pattern].worth_asking =
        vain ? worth_of_asking(judge, candidate->pattern, work) : 0;
    candidate->first_sighting = 0;
    candidate->budget = walk->budget > 0 ? (uint32_t)walk->budget : 0;
    candidate->unsighted = verdict == PAN_UNDECIDED;
    return vain                                               ? PAN_UNDECIDED
           : verdict == PAN_YES && (traits & PAN_TRAIT_EXACT) ? PAN_YES
                                                              : PAN_MAYBE;
}

static uint64_t screen_work(const pan_judge *judge)
{
    return PAN_SCREEN_CALL_WORK +
           (uint64_t)(PAN_SCREEN_BYTE_WORK * 16) * pan_record_length(judge->record) / 16;
}

static void save(pan_history *history, int64_t saving)
{
    int64_t sum = history->savings + saving;
    history->savings = (int32_t)(sum > MOST_SAVINGS    ? MOST_SAVINGS
                                 : sum < -MOST_SAVINGS ? -MOST_SAVINGS
                                                       : sum);
}

PAN_INLINE bool prefers_screen(pan_judge *judge, const pan_candidate *candidate)
{
    const pan_history *history = &judge->histories[candidate->pattern];
    if (judge->shuffle != 0) {
        return pan_random(&judge->shuffle) % 4 == 0;
    }
    return history->savings > 0 && history->usual_work > screen_work(judge) &&
           (history->has_screen ||
            (uint32_t)history->savings >
                SCREEN_WORK +
                    SCREEN_WORK_PER_BYTE * pattern_of(judge, candidate->pattern)->source_length);
}

static pan_verdict screen_record(pan_judge *judge, pan_candidate *candidate)
{
    pan_automaton_work work = {0, 0};
    pan_verdict verdict =
        pan_screen_alone(judge->machines, candidate->pattern, judge->record, &work);
    judge->histories[candidate->pattern].has_screen = true;
    candidate->screened = true;
    spend(candidate, work.running + work.building);
    return verdict;
}

/* No if the pattern's queries rule it out at once. */
PAN_INLINE pan_verdict take_up(pan_judge *judge, pan_candidate *candidate)
{
    candidate->taken_up = true;
    candidate->budget =
        pan_saturate(BASE_BUDGET + pan_record_length(judge->record) / BYTES_PER_BUDGET_STEP);
    judge->tally->patterns[candidate->pattern].counters[PAN_COUNTER_CANDIDATES]++;
    spend(candidate, PAN_CANDIDATE_WORK);
    return candidate->verdict == PAN_UNDECIDED &&
                   judge->histories[candidate->pattern].worth_asking >
                       QUERIES_ASKED * query_work(judge) &&
                   !pan_record_may_match(judge, candidate->pattern)
               ? PAN_NO
               : (pan_verdict)candidate->verdict;
}

/* Settles a candidate that its sightings can; else it stays undecided. */
PAN_INLINE pan_verdict follow(pan_judge *judge, pan_candidate *candidate)
{
    pan_verdict verdict = candidate->taken_up ? candidate->verdict : take_up(judge, candidate);
    if (verdict != PAN_UNDECIDED || candidate->unsighted || candidate->first_sighting == 0) {
        return verdict;
    }
    candidate->unsighted = prefers_screen(judge, candidate);
    return candidate->unsighted ? PAN_UNDECIDED : walk_sightings(judge, candidate);
}

void pan_follow_sightings(pan_judge *judge)
{
    pan_candidates *candidates = judge->candidates;
    for (uint32_t at = 1; at <= candidates->last_sighting; at++) {
        uint32_t pattern = candidates->sightings[at].trigger->pattern;
        pan_candidate *candidate = pan_candidate_for(candidates, pattern, PAN_ANYWHERE);
        if (candidate != NULL && candidate->first_sighting != 0) {
            uint64_t started = pan_start_timer(judge->tally);
            pan_settle(candidates, candidate, follow(judge, candidate));
            pan_stop_timer(judge->tally, pattern, started);
        }
    }
    candidates->last_sighting = 0;
}

static bool is_trusted(pan_judge *judge, const pan_candidate *candidate, bool wants_spans)
{
    if (judge->histories[candidate->pattern].trust < TRUSTED ||
        pan_record_length(judge->record) > PAN_SHORT_RECORD) {
        return false;
    }
    unsigned traits = pattern_of(judge, candidate->pattern)->traits;
    return wants_spans || (!(traits & PAN_TRAIT_EXACT) &&
                           !((traits & PAN_TRAIT_SCREENABLE) && prefers_screen(judge, candidate)));
}

PAN_OUT_OF_LINE static pan_verdict filter_whole_record(pan_judge *judge, pan_candidate *candidate,
                                                       pan_verdict verdict)
{
    bool screens = !candidate->screened && prefers_screen(judge, candidate);
    bool asks =
        judge->histories[candidate->pattern].trust == 0 || (verdict == PAN_UNDECIDED && !screens);
    if (asks && !pan_record_may_match(judge, candidate->pattern)) {
        return PAN_NO;
    }
    if (screens) {
        return screen_record(judge, candidate);
    }
    return verdict == PAN_UNDECIDED ? sweep_record(judge, candidate) : verdict;
}

void pan_filter(pan_judge *judge, pan_candidate *candidate, bool wants_spans)
{
    if (candidate->verdict != PAN_YES && is_trusted(judge, candidate, wants_spans)) {
        candidate->verdict = PAN_MAYBE;
        if (!candidate->taken_up) {
            take_up(judge, candidate);
        }
        return;
    }
    pan_verdict verdict = follow(judge, candidate);
    if (verdict == PAN_UNDECIDED && !candidate->unsighted) {
        verdict = PAN_NO;
    } else if (verdict == PAN_UNDECIDED || verdict == PAN_MAYBE) {
        verdict = filter_whole_record(judge, candidate, verdict);
    }
    judge->candidates->failed |= verdict == PAN_UNDECIDED;
    candidate->verdict = (uint8_t)(verdict == PAN_UNDECIDED ? PAN_NO : verdict);
}

void pan_learn(pan_judge *judge, const pan_candidate *candidate, bool matched, uint64_t searching)
{
    pan_history *history = &judge->histories[candidate->pattern];
    uint64_t work = candidate->work + searching;
    pan_charge(judge->tally, candidate->pattern, work, matched);
    history->trust = (uint8_t)(matched ? pan_min(history->trust + 1U, MOST_TRUST)
                                       : history->trust - pan_min(history->trust, TRUST_LOST));
    if (candidate->screened) {
        save(history, (int64_t)history->usual_work - (int64_t)work);
        return;
    }
    history->usual_work = pan_saturate((7 * (uint64_t)history->usual_work + work) / 8);
    int64_t excess = (int64_t)work - (int64_t)screen_work(judge);
    /* A screen that has used up its savings may be one that never stops building states. */
    excess /= history->has_screen ? LATER_SAVINGS_DIVISOR : 1;
    /* Cheap candidates use savings up, but make no debt. */
    int64_t least = history->savings > 0 ? -history->savings : 0;
    save(history, excess > least ? excess : least);
}
