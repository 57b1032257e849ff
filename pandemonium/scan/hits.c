/* From a hit of a fragment to a verdict on its pattern. Walks are quick but can backtrack, and hits
 * can flood; both have a budget, past which the record is swept instead. So the work on a record
 * stays linear in its length. */
#include "scan/scratch.h"
#include "match/sweep.h"

enum {
    /* Walks of one pattern in one record may cost about what a sweep of it would. */
    BASE_BUDGET = 256,
    BYTES_PER_BUDGET_STEP = 8,
    LONG_WALK = 12, /* steps that cost more than a few queries */
    STEPS_PER_HIT = 4,
    WINDOW_GAP = 512 /* nearer hits share a window, and shorter records have none */
};

/* The block's findings are filed already, so its bitmaps can be given over to this record. */
static pan_verdict sweep_record(pan_scratch *scratch, uint32_t number)
{
    pan_subject text = {scratch->walk.begin, (size_t)(scratch->walk.end - scratch->walk.begin)};
    pan_swept swept = {0};
    bool opened = scratch->record.swept_end == scratch->walk.end ||
                  pan_block_open(&scratch->block, scratch->set, text, PAN_NO_SEPARATOR);
    scratch->record.swept_end = opened ? scratch->walk.end : NULL;
    if (opened) {
        swept = pan_sweep(&scratch->block, &scratch->set->patterns.items[number]);
    }
    if (!opened || scratch->block.failed) {
        scratch->status = PAN_ERROR_MEMORY;
    }
    if (swept.sure != NULL) {
        return PAN_YES;
    }
    /* The pattern is settled by this, so a second look could not raise it later. */
    return swept.likely != NULL ||
                   (scratch->set->patterns.items[number].traits & scratch->record.odd)
               ? PAN_MAYBE
               : PAN_NO;
}

static void rule_out(pan_pattern_state *state)
{
    state->stamp |= 1;
    state->last_window = 0;
}

static pan_verdict walk_from(pan_scratch *scratch, const pan_trigger *trigger, const uint8_t *start,
                             const uint8_t *stop)
{
    pan_pattern_state *state = &scratch->states[trigger->pattern];
    uint64_t started = pan_start_timer(scratch);
    int64_t budget = trigger->traits & PAN_TRAIT_WORD ? BASE_BUDGET : state->budget;
    scratch->walk.budget = budget;
    pan_verdict verdict =
        scratch->set->kernel->walk(&scratch->walk, trigger->before, start, trigger->after, stop);
    int64_t steps = budget - scratch->walk.budget;
    state->budget = (uint32_t)scratch->walk.budget;
    if (verdict == PAN_TOO_COSTLY) {
        verdict = pan_record_may_match(scratch, trigger->pattern)
                      ? sweep_record(scratch, trigger->pattern)
                      : PAN_NO;
    }
    if (verdict == PAN_NO && scratch->walk.budget < 0) {
        rule_out(state);
    }
    state->walks_far = verdict == PAN_NO && steps > LONG_WALK;
    if (verdict == PAN_NO) {
        scratch->tuning.vain_steps += (uint64_t)steps + STEPS_PER_HIT;
    }
    pan_stop_timer(scratch, state, started);
    return verdict;
}

static size_t earliest_start(const pan_trigger *trigger, size_t hit)
{
    return trigger->reach != PAN_FAR && hit > trigger->reach ? hit - trigger->reach : 0;
}

/* Puts a hit in the window `last` or in a new one, and returns that; both plus 1. */
static uint32_t note_hit(pan_scratch *scratch, const pan_trigger *trigger, uint32_t last,
                         size_t hit)
{
    pan_window window = {earliest_start(trigger, hit), hit, 0};
    if (last != 0 && window.from <= scratch->windows.items[last - 1].until + WINDOW_GAP) {
        scratch->windows.items[last - 1].until =
            pan_max(hit, scratch->windows.items[last - 1].until);
        return last;
    }
    if (scratch->windows.count == UINT32_MAX || !pan_push(&scratch->windows, window)) {
        scratch->status = PAN_ERROR_MEMORY;
        return 0;
    }
    if (last != 0) {
        scratch->windows.items[last - 1].next = (uint32_t)scratch->windows.count;
    }
    return (uint32_t)scratch->windows.count;
}

static void add_hit(pan_scratch *scratch, const pan_trigger *trigger, pan_verdict verdict,
                    size_t hit)
{
    bool windowed = scratch->record.end - scratch->record.begin > WINDOW_GAP &&
                    (scratch->set->patterns.items[trigger->pattern].flags & PAN_LITERAL);
    pan_add_candidate(scratch,
                      (pan_candidate){trigger->pattern,
                                      verdict == PAN_YES && (trigger->traits & PAN_TRAIT_EXACT),
                                      earliest_start(trigger, hit),
                                      windowed ? note_hit(scratch, trigger, 0, hit) : 0});
}

/* Readies a pattern's state for the current record; false if its queries rule it out at once. */
static bool take_up(pan_scratch *scratch, uint32_t pattern)
{
    pan_pattern_state *state = &scratch->states[pattern];
    size_t length = (size_t)(scratch->record.end - scratch->record.begin);
    state->stamp = 2 * scratch->record.serial;
    state->budget = pan_saturate(BASE_BUDGET + length / BYTES_PER_BUDGET_STEP);
    state->counters[PAN_COUNTER_CANDIDATES]++;
    __builtin_prefetch(&scratch->set->patterns.items[pattern]);
    if (state->walks_far && !pan_record_may_match(scratch, pattern)) {
        rule_out(state);
        scratch->tuning.vain_steps += STEPS_PER_HIT;
        return false;
    }
    return true;
}

void pan_follow_hit(pan_scratch *scratch, const pan_trigger *trigger, const uint8_t *start,
                    const uint8_t *stop)
{
    const pan_record *record = &scratch->record;
    pan_pattern_state *state = &scratch->states[trigger->pattern];
    scratch->walk.end = pan_end_for(record, trigger->traits);
    if (trigger->pattern >= record->cutoff ||
        (size_t)(record->end - record->begin) / PAN_LENGTH_UNIT < trigger->least_length ||
        start < record->begin || stop > scratch->walk.end || state->disabled) {
        return;
    }
    size_t hit = (size_t)(start - record->begin);
    if (state->stamp == 2 * record->serial + 1) {
        if (state->last_window != 0) {
            state->last_window = note_hit(scratch, trigger, state->last_window, hit);
        }
        return;
    }
    if (state->stamp != 2 * record->serial && !take_up(scratch, trigger->pattern)) {
        return;
    }
    pan_verdict verdict = trigger->before == PAN_NO_NODE && trigger->after == PAN_NO_NODE
                              ? PAN_YES
                              : walk_from(scratch, trigger, start, stop);
    if (verdict != PAN_NO) {
        add_hit(scratch, trigger, verdict, hit);
    }
}

void pan_sweep_whole_record(pan_scratch *scratch)
{
    pan_record *record = &scratch->record;
    record->flooded = true;
    for (uint32_t i = 0;
         i < scratch->set->patterns.count && i < record->cutoff && scratch->status == PAN_OK; i++) {
        pan_pattern_state *state = &scratch->states[i];
        if (state->disabled || state->stamp == 2 * record->serial + 1) {
            continue;
        }
        unsigned traits = scratch->set->patterns.items[i].traits;
        state->counters[PAN_COUNTER_CANDIDATES] += state->stamp != 2 * record->serial;
        scratch->walk.end = pan_end_for(record, traits);
        pan_verdict verdict = traits & PAN_TRAIT_WORD ? PAN_MAYBE : sweep_record(scratch, i);
        if (verdict != PAN_NO) {
            pan_add_candidate(scratch, (pan_candidate){.pattern = i, .sure = verdict == PAN_YES});
        }
    }
}
