/*
 * The walk, which gives most answers. From a sighting of a fragment it follows the outline's graph
 * outwards, first to its end and then back to its beginning, a vector of bytes at a time. Where
 * there are several ways on, it backtracks.
 *
 * A wide node that meets a byte above ASCII fails that path, and turns a final no into maybe. Work
 * is budgeted, so that the caller can fall back on a matcher that is linear.
 */
#include "match/walk.h"

#include "kernels/seek.h"
#include "outline/edges.h"

enum {
    MAX_RETRIES = 128,
    GENERAL_STEP = 3,   /* a node that is not simple counts as this many */
    BYTES_PER_STEP = 32 /* what the budget charges for passing over text */
};

/* A way not yet tried: a branch and those after it, or a run's other ends from `at` to `last`. */
typedef struct {
    const pan_node *node;
    const uint8_t *at, *last;
} retry;

typedef struct {
    const pan_walk *walk;
    const pan_node *nodes;
    const pan_class *classes;
    const uint8_t *texts;
    const uint8_t *at;
    retry *retries;
    size_t retry_count;
    int64_t budget;
    bool unsure;
    bool inside; /* a probe can be read on either side of the record */
} walker;

PAN_INLINE size_t room_from(const pan_walk *walk, const uint8_t *at, bool forward)
{
    return (size_t)(forward ? walk->end - at : at - walk->begin);
}

PAN_INLINE bool pass_text(walker *state, const pan_node *node, bool forward)
{
    if (room_from(state->walk, state->at, forward) < node->min) {
        return false;
    }
    const uint8_t *start = forward ? state->at : state->at - node->min;
    state->at = forward ? start + node->min : start;
    return text_is_at(start, state->walk->ceiling,
                      (pan_text){state->texts + node->value, node->min});
}

PAN_INLINE bool pass_edge(walker *state, const pan_node *node)
{
    pan_sides sides = pan_sides_of(node->value, state->walk->begin, state->at, state->walk->end);
    if (node->wide && node->value >= PAN_EDGE_BOUNDARY &&
        (sides.before | sides.after) >= PAN_FIRST_HIGH) {
        state->unsure = true;
        return false;
    }
    return pan_edge_holds(node->value, sides);
}

PAN_INLINE void remember(walker *state, const pan_node *node, const uint8_t *at,
                         const uint8_t *last)
{
    if (state->retry_count == MAX_RETRIES) {
        state->budget = -1;
    } else {
        state->retries[state->retry_count++] = (retry){node, at, last};
    }
}

/* The first place in [at, last] with the text beyond it, or NULL. */
PAN_INLINE const uint8_t *place_by_text(const walker *state, const pan_node *text,
                                        const uint8_t *at, const uint8_t *last, bool forward)
{
    const pan_walk *walk = state->walk;
    /* Offsets in the record at which the text may start. */
    ptrdiff_t back = forward ? 0 : text->min;
    ptrdiff_t low = at - walk->begin - back;
    ptrdiff_t high = last - walk->begin - back;
    ptrdiff_t highest = walk->end - walk->begin - text->min;
    high = high < highest ? high : highest;
    const uint8_t *found =
        high < 0 ? NULL
                 : find_text(walk->begin + (low < 0 ? 0 : low), walk->begin + high, walk->ceiling,
                             (pan_text){state->texts + text->value, text->min});
    return found != NULL ? found + back : NULL;
}

/* The first place in [at, last] with a member or nothing beyond it, or NULL. */
PAN_INLINE const uint8_t *place_by_class(const walker *state, uint32_t class, const uint8_t *at,
                                         const uint8_t *last, bool forward)
{
    const pan_walk *walk = state->walk;
    if (!forward && at == walk->begin) {
        return at;
    }
    size_t places = (size_t)(last - at) + !(forward && last == walk->end);
    at += count_members(at - !forward, walk->ceiling, places, &state->classes[class].nibbles, false,
                        true);
    return at <= last ? at : NULL;
}

/* Moves to the first of a run's ends in [at, last] that the next node may accept. */
PAN_INLINE bool end_run(walker *state, const pan_node *run, const uint8_t *at, const uint8_t *last,
                        bool forward)
{
    const pan_node *next = &state->nodes[run->next[!forward]];
    state->at = next->kind == PAN_NODE_TEXT
                    ? place_by_text(state, next, at, last, forward)
                    : place_by_class(state, run->follow[!forward], at, last, forward);
    state->budget -= 1 + ((state->at != NULL ? state->at : last) - at) / BYTES_PER_STEP;
    if (state->at != NULL && state->at < last) {
        remember(state, run, state->at + 1, last);
    }
    return state->at != NULL;
}

PAN_INLINE bool pass_run(walker *state, const pan_node *run, bool forward)
{
    const uint8_t *at = state->at;
    size_t most = run->next[!forward] == PAN_NO_NODE ? run->min
                  : run->max == PAN_UNBOUNDED        ? SIZE_MAX
                                                     : run->max;
    size_t limit = pan_min(room_from(state->walk, at, forward), most);
    size_t count = count_members(at, forward ? state->walk->ceiling : state->walk->floor, limit,
                                 &state->classes[run->value].nibbles, true, forward);
    state->budget -= (int64_t)(count / BYTES_PER_STEP);
    if (run->wide) {
        state->unsure |= count < limit && pan_set_has(&state->classes[run->value].loose,
                                                      forward ? at[count] : *(at - count - 1));
    }
    if (count < run->min) {
        return false;
    }
    if (most == run->min) {
        /* Moving by `most`, the next node need not wait for the count. */
        state->at = forward ? at + most : at - most;
        return true;
    }
    state->at = forward ? at + count : at - count;
    size_t slack = run->slack[!forward] == PAN_ANY_SLACK ? count : run->slack[!forward];
    size_t fewest = count - pan_min(slack, count - run->min);
    if (fewest == count) {
        return true;
    }
    return forward ? end_run(state, run, at + fewest, at + count, true)
                   : end_run(state, run, at - count, at - fewest, false);
}

/* False if the branch begins with a text that is not there. */
PAN_INLINE bool may_enter(const walker *state, const pan_node *branch, size_t room, bool forward)
{
    const pan_node *entry = &state->nodes[branch->next[!forward]];
    if (entry->kind != PAN_NODE_TEXT) {
        return true;
    }
    if (entry->min > room) {
        return false;
    }
    const uint8_t *start = forward ? state->at : state->at - entry->min;
    pan_text text = {state->texts + entry->value, entry->min};
    return state->inside && text.length <= PROBE
               ? short_text_is_at(start, text)
               : (*start | text.bytes[text.length]) == *text.bytes;
}

/* The first branch from `branch` on that may be entered; NULL if there is none. */
PAN_INLINE const pan_node *enter_branch(walker *state, const pan_node *branch, bool forward)
{
    const pan_node *nodes = state->nodes;
    size_t room = room_from(state->walk, state->at, forward);
    for (; branch != nodes; branch = &nodes[branch->sibling]) {
        if (may_enter(state, branch, room, forward)) {
            if (branch->sibling != PAN_NO_NODE) {
                remember(state, &nodes[branch->sibling], state->at, NULL);
            }
            return branch;
        }
        state->budget--;
    }
    return NULL;
}

/* Each returns the node whose link to follow, or NULL on failure. */
PAN_INLINE const pan_node *pass_node(walker *state, const pan_node *node, bool forward)
{
    if (node->kind == PAN_NODE_TEXT) {
        return pass_text(state, node, forward) ? node : NULL;
    }
    if (node->kind == PAN_NODE_RUN) {
        return pass_run(state, node, forward) ? node : NULL;
    }
    if (node->kind == PAN_NODE_EDGE) {
        return pass_edge(state, node) ? node : NULL;
    }
    if (node->kind == PAN_NODE_CHOICE) {
        return enter_branch(state, &state->nodes[node->value], forward);
    }
    const pan_node *body = &state->nodes[node->value];
    if (may_enter(state, body, room_from(state->walk, state->at, forward), forward)) {
        remember(state, body, state->at, NULL);
    }
    return node;
}

PAN_INLINE const pan_node *take_retry(walker *state, bool forward)
{
    retry way = state->retries[--state->retry_count];
    state->at = way.at;
    if (way.node->kind == PAN_NODE_BRANCH) {
        return enter_branch(state, way.node, forward);
    }
    return end_run(state, way.node, way.at, way.last, forward) ? way.node : NULL;
}

/* Most nodes are short texts, or runs with one possible end, and most records lie a probe's length
 * inside the buffer. This loop takes only those, and stops at any other node or at any failure,
 * which it leaves to pass_node. */
PAN_INLINE uint32_t pass_simple_nodes(walker *state, uint32_t from, bool forward)
{
    const uint8_t *at = state->at;
    size_t room = room_from(state->walk, at, forward);
    int64_t steps = 0;
    for (;; steps++) {
        const pan_node *node = &state->nodes[from];
        size_t length = node->min;
        if (node->kind == PAN_NODE_TEXT && length <= pan_min(room, PROBE)) {
            if (!short_text_is_at(forward ? at : at - length,
                                  (pan_text){state->texts + node->value, length})) {
                break;
            }
        } else if (node->kind == PAN_NODE_RUN && node->slack[!forward] == 0) {
            size_t count = pan_min(
                members_in_probe(at, &state->classes[node->value].nibbles, true, forward), room);
            if (count < length) {
                break;
            }
            if (length != node->max) {
                if (count == PROBE ||
                    (node->wide &&
                     at[forward ? (ptrdiff_t)count : -1 - (ptrdiff_t)count] >= PAN_FIRST_HIGH)) {
                    break;
                }
                length = pan_min(count, node->max);
            }
        } else {
            break;
        }
        at = forward ? at + length : at - length;
        room -= length;
        from = node->next[!forward];
    }
    state->at = at;
    state->budget -= steps;
    return from;
}

PAN_INLINE pan_verdict walk_one_way(pan_walk *walk, uint32_t from, const uint8_t *at, bool forward)
{
    retry retries[MAX_RETRIES];
    walker state = {.walk = walk,
                    .nodes = walk->outlines->nodes.items,
                    .classes = walk->outlines->classes.items,
                    .texts = walk->outlines->texts.bytes.items,
                    .at = at,
                    .retries = retries,
                    .budget = walk->budget,
                    .inside =
                        walk->begin - walk->floor >= PROBE && walk->ceiling - walk->end >= PROBE};
    pan_verdict verdict = PAN_YES;
    while ((from = state.inside ? pass_simple_nodes(&state, from, forward) : from) != PAN_NO_NODE) {
        const pan_node *passed = pass_node(&state, &state.nodes[from], forward);
        while (passed == NULL && state.retry_count > 0) {
            passed = take_retry(&state, forward);
        }
        state.budget -= GENERAL_STEP;
        if (state.budget < 0 || passed == NULL) {
            verdict = state.budget < 0 ? PAN_UNDECIDED : state.unsure ? PAN_MAYBE : PAN_NO;
            break;
        }
        from = passed->next[!forward];
    }
    walk->budget = state.budget;
    return verdict;
}

static pan_verdict walk_both_ways(pan_walk *walk, uint32_t before, const uint8_t *start,
                                  uint32_t after, const uint8_t *stop)
{
    pan_verdict ahead = walk_one_way(walk, after, stop, true);
    if (ahead == PAN_NO || ahead == PAN_UNDECIDED) {
        return ahead;
    }
    pan_verdict behind = walk_one_way(walk, before, start, false);
    return behind == PAN_YES ? ahead : behind;
}

static bool occurs(const pan_walk *walk, const pan_node *query)
{
    if ((size_t)(walk->end - walk->begin) < query->min) {
        return false;
    }
    if (query->kind == PAN_NODE_TEXT) {
        pan_text needle = {pan_text_of(walk->outlines, query), query->min};
        return find_text(walk->begin, walk->end - query->min, walk->ceiling, needle) != NULL;
    }
    const pan_nibbles *set = &walk->outlines->classes.items[query->value].loose_nibbles;
    size_t run = 0;
    for (const uint8_t *at = walk->begin; run < query->min && at < walk->end; at += run) {
        at += count_members(at, walk->ceiling, (size_t)(walk->end - at), set, false, true);
        run = count_members(at, walk->ceiling, pan_min((size_t)(walk->end - at), query->min), set,
                            true, true);
    }
    return run >= query->min;
}

const pan_walk_calls KERNEL_SYMBOL(walk) = {walk_both_ways, occurs};
