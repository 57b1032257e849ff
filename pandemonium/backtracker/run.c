/* Ways are tried in PCRE2's order, less those that the next byte or text rules out. Runs and texts
 * are passed a vector at a time. Limits are checked only between attempts, and where a way is
 * remembered or taken up: between those, an attempt just moves forward. */
#include "backtracker/run.h"

#include "kernels/seek.h"
#include "outline/edges.h"

enum {
    /* What the budget charges for passing over text. */
    BYTES_PER_STEP = 32,
    WIDE_BYTES_PER_STEP = 2
};

/* An instruction to go on with, and where. `at` is NULL after a failure. */
typedef struct {
    const pan_instruction *step;
    const uint8_t *at;
} position;

PAN_INLINE const pan_nibbles *set_at(const pan_attempts *state, uint32_t offset)
{
    return (const void *)(state->pool + offset);
}

PAN_INLINE pan_text text_of(const pan_attempts *state, const pan_instruction *text)
{
    return (pan_text){state->pool + text->value, text->min};
}

PAN_INLINE size_t *slot_at(const pan_attempts *state, uint32_t slot)
{
    return (void *)((char *)state->spans + slot);
}

PAN_INLINE void charge(pan_attempts *state, ptrdiff_t bytes)
{
    state->budget -= (int64_t)((size_t)bytes / BYTES_PER_STEP);
}

/* Returns `at`, or NULL at a limit. */
PAN_INLINE const uint8_t *remember(pan_attempts *state, pan_waypoint point, const uint8_t *at)
{
    if (state->budget < 0 || state->top == state->bottom + PAN_MAX_WAYPOINTS) {
        state->budget = -1;
        return NULL;
    }
    *state->top++ = point;
    return at;
}

/* How many of up to `limit` bytes from `at` are members, or are not. */
PAN_INLINE size_t members_from(const pan_attempts *state, const uint8_t *at, size_t limit,
                               uint32_t set, bool members)
{
    size_t count = 0;
    for (size_t run = PROBE; run == PROBE && count < limit; count += run) {
        run = members_in_probe(at + count, set_at(state, set), members, true);
    }
    return pan_min(count, limit);
}

/* The first or last place in [low, high] where the text starts, or NULL. */
PAN_INLINE const uint8_t *place_of_text(const pan_attempts *state, const pan_instruction *text,
                                        const uint8_t *low, const uint8_t *high, bool first)
{
    if ((size_t)(state->end - low) < text->min) {
        return NULL;
    }
    high = high < state->end - text->min ? high : state->end - text->min;
    return first ? find_text(low, high, state->end + PROBE, text_of(state, text))
                 : find_last_text(low, high, state->end + PROBE, text_of(state, text));
}

/* The same for a member of the set, or the end of the record. */
PAN_INLINE const uint8_t *place_of_member(const pan_attempts *state, uint32_t set,
                                          const uint8_t *low, const uint8_t *high, bool first)
{
    size_t places = (size_t)(high - low) + 1;
    if (first && pan_nibbles_have(set_at(state, set), *low)) {
        return low;
    }
    if (first) {
        size_t skipped = members_from(state, low, places - (high == state->end), set, false);
        return skipped < places ? low + skipped : NULL;
    }
    size_t skipped = high == state->end ? 0
                                        : count_members(high + 1, state->begin - PROBE, places,
                                                        set_at(state, set), false, false);
    return skipped < places ? high - skipped : NULL;
}

/* The most wanted of a run's ends in [low, high] that what follows may accept, or NULL. */
PAN_OUT_OF_LINE static const uint8_t *end_run(pan_attempts *state, const pan_instruction *run,
                                              const uint8_t *low, const uint8_t *high)
{
    bool lazy = run->greed == GRAMMAR_LAZY;
    const uint8_t *at = run->other != PAN_NO_INSTRUCTION
                            ? place_of_text(state, &state->steps[run->other], low, high, lazy)
                            : place_of_member(state, run->follow, low, high, lazy);
    charge(state, at == NULL ? high - low : lazy ? at - low : high - at);
    return at == NULL || at == (lazy ? high : low)
               ? at
               : remember(state, (pan_waypoint){run, {lazy ? at + 1 : low}, lazy ? high : at - 1},
                          at);
}

PAN_INLINE const uint8_t *pass_run(pan_attempts *state, const pan_instruction *run,
                                   const uint8_t *at)
{
    size_t room = (size_t)(state->end - at);
    if (run->max == 1 && run->min == 1) {
        return room > 0 && pan_nibbles_have(set_at(state, run->value), *at) ? at + 1 : NULL;
    }
    size_t count = members_in_probe(at, set_at(state, run->value), true, true);
    if (count == PROBE) {
        room = run->max == PAN_UNBOUNDED ? room : pan_min(room, run->max);
        count = members_from(state, at, room, run->value, true);
        charge(state, (ptrdiff_t)count);
    } else {
        count = pan_min(count, pan_min(room, run->max));
    }
    return count < run->min                   ? NULL
           : run->greed == GRAMMAR_POSSESSIVE ? at + count
                                              : end_run(state, run, at + run->min, at + count);
}

/* Returns `at`, or NULL after a failure or an answer that cannot be trusted. */
PAN_INLINE const uint8_t *unless_unsure(pan_attempts *state, const uint8_t *at)
{
    state->budget = state->characters->failed ? -1 : state->budget;
    return state->characters->failed ? NULL : at;
}

PAN_OUT_OF_LINE static const uint8_t *pass_wide_run(pan_attempts *state, const pan_instruction *run,
                                                    const uint8_t *at)
{
    pan_inquiry about = {state->characters, state->pool, run->value, state->begin, state->end};
    size_t missing = run->min;
    size_t spare = run->max == PAN_UNBOUNDED ? SIZE_MAX : run->max - run->min;
    const uint8_t *low = pan_pass_members(&about, at, &missing);
    const uint8_t *high = missing == 0 && spare > 0 ? pan_pass_members(&about, low, &spare) : low;
    state->budget -= (high - at) / WIDE_BYTES_PER_STEP;
    if (unless_unsure(state, high) == NULL || missing > 0) {
        return NULL;
    }
    return run->greed == GRAMMAR_POSSESSIVE ? high : end_run(state, run, low, high);
}

PAN_OUT_OF_LINE static const uint8_t *pass_wide_edge(pan_attempts *state,
                                                     const pan_instruction *edge, const uint8_t *at)
{
    pan_inquiry about = {state->characters, state->pool, edge->min, state->begin, state->end};
    size_t one = 1;
    bool before = edge->value != PAN_EDGE_NO_WORD_AFTER && pan_has_member_before(&about, at);
    bool after = edge->value != PAN_EDGE_NO_WORD_BEFORE && pan_pass_members(&about, at, &one) != at;
    state->budget--;
    return unless_unsure(state,
                         (before != after) == (edge->value == PAN_EDGE_BOUNDARY) ? at : NULL);
}

PAN_INLINE const uint8_t *pass_back(pan_attempts *state, const pan_instruction *back,
                                    const uint8_t *at)
{
    if (state->program->reading != PAN_READS_UTF8) {
        return (size_t)(at - state->begin) >= back->min ? at - back->min : NULL;
    }
    state->budget -= back->min / WIDE_BYTES_PER_STEP;
    return pan_step_back(state->begin, at, back->min);
}

PAN_INLINE const uint8_t *pass_text(pan_attempts *state, const pan_instruction *text,
                                    const uint8_t *at)
{
    pan_text needle = text_of(state, text);
    if ((size_t)(state->end - at) < needle.length) {
        return NULL;
    }
    if (needle.length <= PROBE) {
        return short_text_is_at(at, needle) ? at + needle.length : NULL;
    }
    charge(state, text->min);
    return text_is_at(at, state->end + PROBE, needle) ? at + needle.length : NULL;
}

PAN_INLINE position take_fork(pan_attempts *state, const pan_instruction *fork, const uint8_t *at)
{
    bool at_end = at == state->end;
    if (!at_end && !pan_nibbles_have(set_at(state, fork->value), *at)) {
        return (position){&state->steps[fork->other], at};
    }
    if (at_end || pan_nibbles_have(set_at(state, fork->follow), *at)) {
        at = remember(state, (pan_waypoint){fork, {at}, NULL}, at);
    }
    return (position){&state->steps[fork->next], at};
}

PAN_INLINE const uint8_t *save(pan_attempts *state, const pan_instruction *step, const uint8_t *at)
{
    size_t *saved = slot_at(state, step->value);
    size_t before = *saved;
    *saved = (size_t)(at - state->begin);
    return remember(state, (pan_waypoint){step, {.offset = before}, NULL}, at);
}

/* Drops the innermost open part with the ways within it, and keeps what it has saved. Returns where
 * it began. */
PAN_INLINE const uint8_t *close_part(pan_attempts *state)
{
    pan_waypoint *open = state->top - 1;
    while (open->step->operation != PAN_DO_OPEN) {
        open--;
    }
    const uint8_t *began = open->at;
    pan_waypoint *kept = open;
    state->budget -= state->top - open - 1;
    for (const pan_waypoint *point = open + 1; point != state->top; point++) {
        if (point->step->operation == PAN_DO_SAVE) {
            *kept++ = *point;
        }
    }
    state->top = kept;
    return began;
}

/* Any but a fork or the end. Returns the place after it, or NULL. */
PAN_INLINE const uint8_t *perform(pan_attempts *state, const pan_instruction *step,
                                  const uint8_t *at)
{
    switch ((pan_operation)step->operation) {
    case PAN_DO_SAVE:
        return save(state, step, at);
    case PAN_DO_EDGE:
        return pan_edge_holds(step->value, pan_sides_of(step->value, state->begin, at, state->end))
                   ? at
                   : NULL;
    case PAN_DO_BACK:
        return pass_back(state, step, at);
    case PAN_DO_WIDE_RUN:
        return pass_wide_run(state, step, at);
    case PAN_DO_WIDE_EDGE:
        return pass_wide_edge(state, step, at);
    case PAN_DO_OPEN:
        return remember(state, (pan_waypoint){step, {at}, NULL}, at);
    default: {
        const uint8_t *began = close_part(state);
        return step->operation == PAN_DO_RETURN   ? began
               : step->operation == PAN_DO_COMMIT ? at
                                                  : NULL;
    }
    }
}

/* Fails once all ways have, or at a limit. */
PAN_INLINE position go_back(pan_attempts *state)
{
    while (state->top != state->bottom && state->budget >= 0) {
        const pan_waypoint *point = --state->top;
        const pan_instruction *step = point->step;
        if (step->operation == PAN_DO_SAVE) {
            *slot_at(state, step->value) = point->offset;
        } else if (step->operation == PAN_DO_RUN || step->operation == PAN_DO_WIDE_RUN) {
            const uint8_t *at = end_run(state, step, point->at, point->last);
            if (at != NULL) {
                return (position){&state->steps[step->next], at};
            }
        } else if (step->other != PAN_NO_INSTRUCTION) {
            return (position){&state->steps[step->other], point->at};
        }
    }
    return (position){NULL, NULL};
}

/* The end of the match, which is not `refused`; or NULL. */
PAN_INLINE const uint8_t *attempt(pan_attempts *state, const uint8_t *start, const uint8_t *refused)
{
    position now = {&state->steps[state->program->entry], start};
    while (now.at != NULL || (now = go_back(state)).at != NULL) {
        const pan_instruction *step = now.step;
        *slot_at(state, step->mark) = (size_t)(now.at - state->begin);
        state->budget--;
        if (step->operation == PAN_DO_TEXT) {
            now = (position){&state->steps[step->next], pass_text(state, step, now.at)};
        } else if (step->operation == PAN_DO_RUN) {
            now = (position){&state->steps[step->next], pass_run(state, step, now.at)};
        } else if (step->operation == PAN_DO_FORK) {
            now = take_fork(state, step, now.at);
        } else if (step->operation != PAN_DO_MATCH) {
            now = (position){&state->steps[step->next], perform(state, step, now.at)};
        } else if (now.at != refused) {
            break;
        } else {
            now.at = NULL;
        }
    }
    return now.at;
}

PAN_INLINE const uint8_t *next_start(const pan_attempts *state, const uint8_t *from,
                                     const uint8_t *last)
{
    const pan_instruction *leader = &state->steps[state->program->leader];
    if (from >= last) {
        return from > last || (state->program->reading == PAN_READS_UTF8 && from != state->end &&
                               pan_is_continuation(*from))
                   ? NULL
                   : from;
    }
    return leader->operation == PAN_DO_TEXT
               ? place_of_text(state, leader, from, last, true)
               : place_of_member(state, state->program->first_bytes, from, last, true);
}

static pan_run_result run_program(pan_attempts *state, size_t from, size_t until, bool not_empty)
{
    if (state->budget < 0) {
        return PAN_RUN_GAVE_UP;
    }
    const uint8_t *last = state->begin + pan_min(until, (size_t)(state->end - state->begin));
    for (size_t group = 1; group < state->span_count; group++) {
        state->spans[group] = (pan_span){PAN_UNSET, PAN_UNSET};
    }
    state->top = state->bottom;
    for (const uint8_t *start = state->begin + from; (start = next_start(state, start, last));) {
        const uint8_t *stop = attempt(state, start, not_empty ? start : NULL);
        if (stop != NULL) {
            state->spans[0] =
                (pan_span){(size_t)(start - state->begin), (size_t)(stop - state->begin)};
            return PAN_RUN_MATCH;
        }
        if (state->budget < 0) {
            return PAN_RUN_GAVE_UP;
        }
        const pan_instruction *leader = &state->steps[state->program->leader];
        start += 1 + (leader->operation == PAN_DO_RUN
                          ? members_from(state, start, (size_t)(last - start), leader->value, true)
                          : 0);
    }
    return PAN_RUN_NO_MATCH;
}

pan_program_runner *const KERNEL_SYMBOL(runner) = run_program;
