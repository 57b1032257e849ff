/* The sweep: bit-parallel matching, as in Parabix. A bitmap marks every place that the outline so
 * far can reach, from any start; each node moves all marks at once. There is no backtracking, so
 * the work is linear in the text.
 *
 * Wide nodes are read strictly, which finds only true matches. Where the block is not all ASCII, a
 * second, loose reading finds the records that might match too. */
#include "match/sweep.h"

#include "base/utf8.h"

enum {
    MAX_SHIFT = 63,
    FEWEST_COUNTED = 4, /* characters of a wide run; fewer, or further ones, count as a byte each */
    MOST_COUNTED = 32,
    FEW_MARKS = 6, /* from which walking on is cheaper than sweeping on */
    WALK_BUDGET = 64,
    WALK_OPERATIONS = 1,
    MAX_ROUNDS = 128, /* of loops; after that they are taken to reach all later places */
    STEPPED_SPARE = 2 /* up to this many optional members are stepped over one by one */
};

/* The registers that a sweep uses. */
enum {
    REGISTER_SURE = 0,
    REGISTER_LIKELY = 1,
    REGISTER_TEMPORARY = 2,
    REGISTER_MARKS = 3,
    REGISTER_NESTED = 4
};

typedef struct {
    pan_bitmaps *block;
    const pan_node *nodes;
    unsigned view;
    unsigned rounds_left; /* nested loops multiply their rounds, so all share one allowance */
    bool exact, may_walk;
    bool utf;
    pan_bits marks; /* as in pan_swept */
} sweeper;

static pan_bits sweep_list(sweeper *sweep, uint32_t first, pan_bits in, uint64_t *out,
                           size_t spare);

static pan_bits pass_text(sweeper *sweep, const pan_node *node, pan_bits in, uint64_t *out)
{
    pan_bitmaps *block = sweep->block;
    if (node->min != 2) {
        return pan_step_by(block, out, in, pan_text_bits(block, node), node->min);
    }
    /* Single bytes are shared by more patterns than pairs are. */
    const uint8_t *pair = pan_text_of(block->outlines, node);
    in = pan_step(block, out, in, pan_byte_bits(block, pair[0], pair[2]));
    return in == NULL ? NULL : pan_step(block, out, in, pan_byte_bits(block, pair[1], pair[3]));
}

/* A place is within `spare` members of a mark if members lead to it from some mark, and some mark
 * lies that near: then they lead to it from the nearest. */
static pan_bits pass_up_to(pan_bitmaps *block, pan_bits members, uint64_t spare, pan_bits in,
                           uint64_t *out)
{
    if (spare >= block->length || members == NULL) {
        return pan_star(block, out, in, members);
    }
    uint64_t *near = pan_register(block, REGISTER_TEMPORARY);
    if (spare <= STEPPED_SPARE) {
        for (; spare > 0; spare--) {
            in = pan_either(block, out, in, pan_step(block, near, in, members));
        }
        return in;
    }
    pan_bits smeared = in;
    for (size_t covered = 0, by = 0; covered < spare; covered += by) {
        by = pan_min(pan_min(covered + 1, spare - covered), MAX_SHIFT);
        block->kernel->shift_or(near, smeared, (unsigned)by, smeared, block->words);
        smeared = near;
    }
    return pan_both(block, out, pan_star(block, out, in, members), near);
}

/* Steps over characters, each of which may be a member, in a block without strays. */
static pan_bits pass_characters(pan_bitmaps *block, const pan_node *node, unsigned view,
                                uint32_t count, pan_bits in, uint64_t *out)
{
    pan_bits continuations = pan_byte_bits(block, 0xBF, 0x3F);
    pan_bits firsts = pan_without(block, pan_register(block, REGISTER_TEMPORARY),
                                  pan_class_bits(block, node->value, view), continuations);
    /* Marks inside a character are dropped by the next step. */
    for (; count > 0 && in != NULL; count--) {
        in = pan_star(block, out, pan_step(block, out, in, firsts), continuations);
        block->operations += 2;
    }
    return in;
}

static pan_bits pass_run(sweeper *sweep, const pan_node *node, pan_bits in, uint64_t *out)
{
    pan_bitmaps *block = sweep->block;
    unsigned view = node->wide ? sweep->view : sweep->view & ~(unsigned)PAN_VIEW_LOOSE;
    uint32_t counted = 0;
    if ((view & PAN_VIEW_LOOSE) && sweep->utf && node->min >= FEWEST_COUNTED &&
        !pan_block_may_have_strays(block)) {
        counted = (uint32_t)pan_min(node->min, MOST_COUNTED);
        in = pass_characters(block, node, view, counted, in, out);
    }
    for (uint32_t left = node->min - counted, count = 0; left > 0 && in != NULL; left -= count) {
        count = (uint32_t)pan_min(left, MAX_SHIFT);
        in = count == 1 ? pan_step(block, out, in, pan_class_bits(block, node->value, view))
                        : pan_shift_and(block, out, in, count,
                                        pan_run_bits(block, node->value, count, view));
    }
    uint64_t most = (uint64_t)node->max * (view & PAN_VIEW_LOOSE ? PAN_UTF8_MAX : 1);
    if (in == NULL || most == node->min || pan_is_outermost(node)) {
        return in;
    }
    return pass_up_to(block, pan_class_bits(block, node->value, view),
                      node->max == PAN_UNBOUNDED ? UINT64_MAX : most - node->min, in, out);
}

static pan_bits pass_choice(sweeper *sweep, const pan_node *node, pan_bits in, uint64_t *out,
                            size_t spare)
{
    pan_bitmaps *block = sweep->block;
    uint64_t *one = pan_register(block, spare);
    uint64_t *all = pan_register(block, spare + 1);
    pan_bits reached = NULL;
    for (uint32_t b = node->value; b != PAN_NO_NODE; b = sweep->nodes[b].sibling) {
        pan_bits ends = sweep_list(sweep, sweep->nodes[b].value, in, one, spare + 2);
        reached =
            pan_either(block, sweep->nodes[b].sibling == PAN_NO_NODE ? out : all, reached, ends);
    }
    return reached;
}

static pan_bits pass_loop(sweeper *sweep, const pan_node *node, pan_bits in, uint64_t *out,
                          size_t spare)
{
    pan_bitmaps *block = sweep->block;
    uint64_t *fresh = pan_register(block, spare);
    pan_bits reached = pan_either(block, out, in, NULL);
    while (in != NULL) {
        if (sweep->rounds_left == 0) {
            sweep->exact = false;
            pan_make_room(block);
            return pan_star(block, out, reached, pan_class_bits(block, PAN_ANY_CLASS, 0));
        }
        sweep->rounds_left--;
        in = sweep_list(sweep, sweep->nodes[node->value].value, in, fresh, spare + 2);
        in = pan_without(block, fresh, in, reached);
        reached = pan_either(block, out, reached, in);
    }
    return reached;
}

/* The result is `in`, `out` or NULL. Registers from `spare` on are free. */
static pan_bits pass_node(sweeper *sweep, const pan_node *node, pan_bits in, uint64_t *out,
                          size_t spare)
{
    pan_bitmaps *block = sweep->block;
    if (pan_is_idle(node)) {
        return in;
    }
    pan_make_room(block);
    block->operations += node->kind == PAN_NODE_RUN && node->max > 1 ? 3 : 1;
    switch (node->kind) {
    case PAN_NODE_TEXT:
        return pass_text(sweep, node, in, out);
    case PAN_NODE_RUN:
        return pass_run(sweep, node, in, out);
    case PAN_NODE_EDGE:
        return pan_both(block, out, in,
                        pan_edge_bits(block, (pan_edge)node->value, node->wide, sweep->view));
    case PAN_NODE_CHOICE:
        return pass_choice(sweep, node, in, out, spare);
    default:
        return pass_loop(sweep, node, in, out, spare);
    }
}

static pan_bits sweep_list(sweeper *sweep, uint32_t first, pan_bits in, uint64_t *out, size_t spare)
{
    for (uint32_t at = first; at != PAN_NO_NODE && in != NULL; at = sweep->nodes[at].sibling) {
        in = pass_node(sweep, &sweep->nodes[at], in, out, spare);
    }
    return in;
}

/* If the marks in `out` are few, keeps those from which a walk gets from node `at` to the end, and
 * sets *marks to them. Otherwise false. */
static bool finish_by_walking(sweeper *sweep, uint32_t at, uint64_t *out, pan_bits *marks)
{
    pan_bitmaps *block = sweep->block;
    size_t places[FEW_MARKS];
    size_t count = block->kernel->list_bits(places, FEW_MARKS, out, block->words);
    if (count == SIZE_MAX) {
        return false;
    }
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        pan_walk walk;
        pan_aim_walk(block, places[i], sweep->view, &walk);
        walk.budget = WALK_BUDGET;
        const uint8_t *place = block->text + places[i];
        pan_verdict verdict = place > walk.end ? PAN_NO
                                               : pan_walk_calls_for(block->kernel->name)
                                                     ->walk(&walk, PAN_NO_NODE, place, at, place);
        block->operations += WALK_OPERATIONS;
        if (verdict == PAN_UNDECIDED) {
            sweep->may_walk = false;
            return false;
        }
        if (verdict == PAN_YES || (verdict == PAN_MAYBE && (sweep->view & PAN_VIEW_LOOSE))) {
            any = true;
        } else {
            out[places[i] / 64] ^= UINT64_C(1) << places[i] % 64;
        }
    }
    *marks = any ? out : NULL;
    return true;
}

/* The ends of the records that hold any of `places`. */
static pan_bits records_of(pan_bitmaps *block, uint64_t *out, pan_bits places)
{
    if (places == NULL) {
        return NULL;
    }
    pan_make_room(block);
    block->kernel->next_of(out, places, pan_edge_bits(block, PAN_EDGE_END, false, 0), block->words);
    return out;
}

static pan_bits sweep_records(sweeper *sweep, const pan_pattern *pattern, size_t result)
{
    pan_bitmaps *block = sweep->block;
    uint64_t *out = pan_register(block, REGISTER_MARKS);
    pan_make_room(block);
    /* Only an empty match could lie beyond a hidden CR. */
    pan_bits marks = pan_all_places(block);
    if (pattern->min_length == 0) {
        marks = pan_either(block, out, pan_place_bits(block, sweep->view), NULL);
    }
    sweep->rounds_left = MAX_ROUNDS;
    sweep->may_walk = true;
    bool thinned = false;
    for (uint32_t at = pattern->first; at != PAN_NO_NODE && marks != NULL;
         at = sweep->nodes[at].sibling) {
        const pan_node *node = &sweep->nodes[at];
        if (pan_is_idle(node)) {
            continue;
        }
        if (thinned && marks == out && sweep->may_walk &&
            finish_by_walking(sweep, at, out, &marks)) {
            break;
        }
        marks = pass_node(sweep, node, marks, out, REGISTER_NESTED);
        thinned = pan_node_extent(node).min > 0;
    }
    sweep->marks = marks == out ? marks : NULL;
    return records_of(block, pan_register(block, result), marks);
}

pan_swept pan_sweep(pan_bitmaps *block, const pan_pattern *pattern)
{
    sweeper sweep = {.block = block,
                     .nodes = block->outlines->nodes.items,
                     .view = pattern->traits & PAN_TRAIT_SEES_CR ? 0U : PAN_VIEW_HIDE_CR,
                     .utf = (pattern->traits & PAN_TRAIT_UTF) != 0,
                     .exact = (pattern->traits & PAN_TRAIT_EXACT) != 0};
    pan_bits found = sweep_records(&sweep, pattern, REGISTER_SURE);
    pan_swept swept = {sweep.exact ? found : NULL, sweep.exact ? NULL : found, sweep.marks};
    pan_make_room(block);
    if (!(pattern->traits & PAN_TRAIT_WIDE) || pan_high_bits(block) == NULL) {
        return swept;
    }
    sweep.view |= PAN_VIEW_LOOSE;
    swept.marks = NULL;
    pan_bits loose = sweep_records(&sweep, pattern, REGISTER_LIKELY);
    if (loose != NULL) {
        uint64_t *out = pan_register(block, REGISTER_LIKELY);
        uint64_t *temporary = pan_register(block, REGISTER_TEMPORARY);
        pan_make_room(block);
        pan_bits high = pan_either(block, temporary, pan_high_bits(block), NULL);
        loose = pan_both(block, out, loose, records_of(block, temporary, high));
        swept.likely =
            pan_either(block, out, pan_without(block, out, loose, swept.sure), swept.likely);
    }
    return swept;
}

bool pan_block_satisfies(pan_bitmaps *block, const pan_node *query)
{
    pan_make_room(block);
    if (query->kind == PAN_NODE_TEXT) {
        return pan_text_bits(block, query) != NULL;
    }
    unsigned view = query->wide && pan_high_bits(block) != NULL ? PAN_VIEW_LOOSE : 0;
    return pan_run_bits(block, query->value, (uint32_t)pan_min(query->min, MAX_SHIFT), view) !=
           NULL;
}
