/* Ways are tried in PCRE2's order, less those that the next byte or text rules out. Runs and texts
 * are passed a vector at a time. */
#include "backtracker/run.h"

#include "kernels/seek.h"
#include "outline/edges.h"

enum {
    BYTES_PER_STEP = 32 /* what the budget charges for passing over text */
};

typedef struct {
    const pan_instruction *steps;
    const uint8_t *pool;
    const pan_attempts *attempts;
    const uint8_t *at, *end;
    pan_waypoint *bottom, *top;
    int64_t budget;
} runner;

PAN_INLINE const pan_nibbles *set_at(const runner *state, uint32_t offset)
{
    return (const void *)(state->pool + offset);
}

PAN_INLINE pan_text text_of(const runner *state, const pan_instruction *text)
{
    return (pan_text){state->pool + text->value, text->min};
}

PAN_INLINE void charge(runner *state, ptrdiff_t bytes)
{
    state->budget -= (int64_t)((size_t)bytes / BYTES_PER_STEP);
}

PAN_INLINE size_t members_from(const runner *state, const uint8_t *at, size_t most, uint32_t set,
                               bool members)
{
    return count_members(at, state->attempts->ceiling, pan_min((size_t)(state->end - at), most),
                         set_at(state, set), members, true);
}

PAN_INLINE size_t *saved_offset(const runner *state, const pan_instruction *save)
{
    pan_span *span = &state->attempts->spans[save->value / 2];
    return save->value % 2 == 0 ? &span->start : &span->end;
}

/* The first or last place in [low, high] where the text starts, or NULL. */
PAN_INLINE const uint8_t *place_of_text(const runner *state, const pan_instruction *text,
                                        const uint8_t *low, const uint8_t *high, bool first)
{
    const pan_attempts *attempts = state->attempts;
    if ((size_t)(state->end - low) < text->min) {
        return NULL;
    }
    high = high < state->end - text->min ? high : state->end - text->min;
    return first ? find_text(low, high, attempts->ceiling, text_of(state, text))
                 : find_last_text(low, high, attempts->floor, attempts->ceiling,
                                  text_of(state, text));
}

/* The same for a member of the set, or the end of the record. */
PAN_INLINE const uint8_t *place_of_member(const runner *state, uint32_t set, const uint8_t *low,
                                          const uint8_t *high, bool first)
{
    size_t places = (size_t)(high - low) + 1;
    if (first) {
        size_t skipped = members_from(state, low, places, set, false);
        return skipped < places ? low + skipped : NULL;
    }
    size_t skipped = high == state->end ? 0
                                        : count_members(high + 1, state->attempts->floor, places,
                                                        set_at(state, set), false, false);
    return skipped < places ? high - skipped : NULL;
}

/* Moves to the most wanted of a run's ends in [low, high] that what follows may accept. */
PAN_INLINE bool end_run(runner *state, const pan_instruction *run, const uint8_t *low,
                        const uint8_t *high)
{
    bool lazy = run->greed == GRAMMAR_LAZY;
    const uint8_t *at = run->other != PAN_NO_INSTRUCTION
                            ? place_of_text(state, &state->steps[run->other], low, high, lazy)
                            : place_of_member(state, run->follow, low, high, lazy);
    charge(state, at == NULL ? high - low : lazy ? at - low : high - at);
    if (at == NULL) {
        return false;
    }
    if (at != (lazy ? high : low)) {
        *state->top++ = (pan_waypoint){run, {lazy ? at + 1 : low}, lazy ? high : at - 1};
    }
    state->at = at;
    return true;
}

PAN_INLINE bool pass_run(runner *state, const pan_instruction *run)
{
    const uint8_t *at = state->at;
    size_t count =
        members_from(state, at, run->max == PAN_UNBOUNDED ? SIZE_MAX : run->max, run->value, true);
    charge(state, (ptrdiff_t)count);
    state->at = at + count;
    return count >= run->min &&
           (run->greed == GRAMMAR_POSSESSIVE || end_run(state, run, at + run->min, at + count));
}

PAN_INLINE bool pass_text(runner *state, const pan_instruction *text)
{
    if ((size_t)(state->end - state->at) < text->min) {
        return false;
    }
    charge(state, text->min);
    state->at += text->min;
    return text_is_at(state->at - text->min, state->attempts->ceiling, text_of(state, text));
}

PAN_INLINE uint32_t take_fork(runner *state, const pan_instruction *fork)
{
    bool at_end = state->at == state->end;
    unsigned byte = at_end ? 0 : *state->at;
    if (!at_end && !pan_nibbles_have(set_at(state, fork->value), byte)) {
        return fork->other;
    }
    if (at_end || pan_nibbles_have(set_at(state, fork->follow), byte)) {
        *state->top++ = (pan_waypoint){fork, {state->at}, NULL};
    }
    return fork->next;
}

/* Drops the innermost open part with the ways within it, and keeps what it has saved. Returns where
 * it began. */
PAN_INLINE const uint8_t *close_part(runner *state)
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

/* The instruction to go on with, or none after a failure. */
PAN_INLINE uint32_t perform(runner *state, const pan_instruction *step)
{
    const uint8_t *begin = state->attempts->begin;
    bool passed = true;
    if (step->operation == PAN_DO_TEXT) {
        passed = pass_text(state, step);
    } else if (step->operation == PAN_DO_RUN) {
        passed = pass_run(state, step);
    } else if (step->operation == PAN_DO_SAVE) {
        size_t *saved = saved_offset(state, step);
        *state->top++ = (pan_waypoint){step, {.offset = *saved}, NULL};
        *saved = (size_t)(state->at - begin);
    } else if (step->operation == PAN_DO_FORK) {
        return take_fork(state, step);
    } else if (step->operation == PAN_DO_EDGE) {
        passed =
            pan_edge_holds(step->value, pan_sides_of(step->value, begin, state->at, state->end));
    } else if (step->operation == PAN_DO_BACK) {
        passed = (size_t)(state->at - begin) >= step->min;
        state->at -= passed ? step->min : 0;
    } else if (step->operation == PAN_DO_OPEN) {
        *state->top++ = (pan_waypoint){step, {state->at}, NULL};
    } else {
        const uint8_t *began = close_part(state);
        state->at = step->operation == PAN_DO_RETURN ? began : state->at;
        passed = step->operation != PAN_DO_REFUTE;
    }
    return passed ? step->next : PAN_NO_INSTRUCTION;
}

/* The instruction to go on with, or none once all ways have failed. */
PAN_INLINE uint32_t go_back(runner *state)
{
    while (state->top != state->bottom) {
        pan_waypoint point = *--state->top;
        if (point.step->operation == PAN_DO_SAVE) {
            *saved_offset(state, point.step) = point.offset;
        } else if (point.step->operation == PAN_DO_RUN) {
            if (end_run(state, point.step, point.at, point.last)) {
                return point.step->next;
            }
        } else if (point.step->other != PAN_NO_INSTRUCTION) {
            state->at = point.at;
            return point.step->other;
        }
    }
    return PAN_NO_INSTRUCTION;
}

/* An instruction adds one waypoint at most. */
PAN_INLINE pan_run_result attempt(runner *state, uint32_t entry, const uint8_t *start)
{
    state->at = start;
    for (uint32_t next = entry; next != PAN_NO_INSTRUCTION;) {
        const pan_instruction *step = &state->steps[next];
        if (--state->budget < 0 || state->top == state->bottom + PAN_MAX_WAYPOINTS) {
            return PAN_RUN_GAVE_UP;
        }
        if (step->operation != PAN_DO_MATCH) {
            next = perform(state, step);
        } else if (state->at != start || !state->attempts->not_empty) {
            return PAN_RUN_MATCH;
        } else {
            next = PAN_NO_INSTRUCTION;
        }
        next = next != PAN_NO_INSTRUCTION ? next : go_back(state);
    }
    return PAN_RUN_NO_MATCH;
}

static pan_run_result run_program(const pan_programs *programs, const pan_program *program,
                                  pan_waypoint *waypoints, pan_attempts *attempts)
{
    runner state = {.steps = programs->instructions.items,
                    .pool = programs->pool.bytes.items,
                    .attempts = attempts,
                    .end = attempts->end,
                    .bottom = waypoints,
                    .top = waypoints,
                    .budget = attempts->budget};
    const pan_instruction *leader = &state.steps[program->leader];
    const uint8_t *begin = attempts->begin;
    size_t until = pan_min(attempts->until, (size_t)(state.end - begin));
    for (size_t group = 1; group < attempts->span_count; group++) {
        attempts->spans[group] = (pan_span){PAN_UNSET, PAN_UNSET};
    }
    pan_run_result result = PAN_RUN_NO_MATCH;
    for (size_t from = attempts->from; from <= until;) {
        const uint8_t *start =
            from == until ? begin + from
            : leader->operation == PAN_DO_TEXT
                ? place_of_text(&state, leader, begin + from, begin + until, true)
                : place_of_member(&state, program->first_bytes, begin + from, begin + until, true);
        if (start == NULL) {
            break;
        }
        from = (size_t)(start - begin);
        result = attempt(&state, program->entry, start);
        if (result != PAN_RUN_NO_MATCH) {
            attempts->spans[0] = (pan_span){from, (size_t)(state.at - begin)};
            break;
        }
        from += 1 + (leader->operation == PAN_DO_RUN
                         ? members_from(&state, start, until - from, leader->value, true)
                         : 0);
    }
    attempts->budget = state.budget;
    return result;
}

pan_program_runner *const KERNEL_SYMBOL(runner) = run_program;
