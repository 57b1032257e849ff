/* The cheapest cut of an outline: in a list the best node will do, in a choice every branch needs
 * its own. From where it starts, a word grows along the graph, through choices and small classes,
 * for as long as the longer words cost less together. Words cover whole nodes. */
#include "plan/fragments.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"

/* Nanoseconds for one hit. */
#define HIT_COST 25.0     /* the core's report, and the start of a walk */
#define NODE_COST 2.5     /* walking over one node; about half of them are reached */
#define GAP_COST 15.0     /* searching for the end of a run */
#define USUAL_HIT 80.0    /* assumed while hits are too rare for it to matter */
#define DEAREST_HIT 250.0 /* longer walks mostly fail early */

/* Nanoseconds for each byte of input. */
#define WORD_COST 1e-4                 /* what one more word takes from the core's speed */
#define GOOD_ENOUGH (4 * WORD_COST)    /* several longer words would cost about as much */
#define STEP_COST PAN_LEAST_SWEEP_COST /* one operation on the bitmaps of a block */
#define FIND_STEPS 13.0                /* finding a text in a block, in such operations */
#define CLASS_STEPS 3.0                /* a pattern's share of making a class bitmap */
#define UNSAMPLED_CAUTION 1.5          /* multiplies the cost of a sweep */

enum {
    AMPLE_LENGTH = PAN_MAX_FRAGMENT - PAN_MAX_TEXT, /* a word this long grows no further */
    MAX_SPELLINGS = 16,                             /* of a run that a word grows through */
    SHORT_WORD = 24, /* over the squared length, what shortness adds to its cost */
    COMMON_RUN = 12, /* runs without a space grow rarer beyond this length */
    MAX_SPELLED_LENGTH = 4,
    GROWTH_BUDGET = 96 /* words tried from one start */
};

typedef struct {
    pan_chooser *chooser;
    uint8_t bytes[PAN_MAX_FRAGMENT], ignored[PAN_MAX_FRAGMENT];
    uint32_t before, lead;
    int budget;
} growth;

/* The word so far, and the node that follows it. */
typedef struct {
    uint32_t length, sharers, at;
} stem;

static double grow(growth *word, stem from);

static double shuffled(pan_chooser *chooser, double cost)
{
    return chooser->shuffle == 0 ? cost : 1.0 / (double)(1U << pan_random(&chooser->shuffle) % 12);
}

static double word_cost(growth *word, stem end)
{
    pan_chooser *chooser = word->chooser;
    if (end.length < chooser->shortest) {
        return INFINITY;
    }
    uint32_t sharers = end.sharers == UINT32_MAX ? 1 : end.sharers;
    /* The core's motifs lie within a word, so a short one leaves it fewer to choose from. */
    double cost = WORD_COST / chooser->crowding * (0.5 + 0.5 / sharers) *
                      (1 + SHORT_WORD / (double)(end.length * end.length)) +
                  chooser->hit_cost * pan_rate(chooser->rates, word->bytes, end.length, sharers);
    return shuffled(chooser, cost);
}

static void emit(growth *word, stem end)
{
    pan_chooser *chooser = word->chooser;
    pan_fragment fragment = {chooser->bytes.count, end.length, word->before, end.at,
                             pan_saturate((uint64_t)word->lead + end.length)};
    chooser->failed |= !pan_append(&chooser->bytes, word->bytes, end.length) ||
                       !pan_append(&chooser->bytes, word->ignored, end.length) ||
                       !pan_push(&chooser->fragments, fragment);
}

/* A sum that reached its bound was left unfinished, and must never pass for a cut. */
static double if_below(double sum, double bound)
{
    return sum < bound ? sum : INFINITY;
}

static bool is_small_run(const pan_outlines *outlines, const pan_node *node)
{
    if (node->kind != PAN_NODE_RUN || node->wide || node->max > MAX_SPELLED_LENGTH) {
        return false;
    }
    uint64_t spellings = 1;
    for (uint32_t i = 0; i < node->max; i++) {
        spellings *= outlines->classes.items[node->value].size;
    }
    return spellings <= MAX_SPELLINGS;
}

/* Grows through every spelling of the rest of a run; gives up once the sum passes `bound`. */
static double grow_through_run(growth *word, stem from, uint32_t taken, double bound)
{
    const pan_outlines *outlines = word->chooser->outlines;
    const pan_node *run = &outlines->nodes.items[from.at];
    const pan_byte_set *set = &outlines->classes.items[run->value].set;
    double sum = 0;
    if (taken >= run->min) {
        sum = grow(word, (stem){from.length, from.sharers, run->next[PAN_FORWARD]});
    }
    for (unsigned b = pan_set_next(set, 0); taken < run->max && b < 256 && sum < bound;
         b = pan_set_next(set, b + 1)) {
        bool both_cases = pan_is_letter(b) && pan_set_has(set, b ^ PAN_CASE_BIT);
        if (!both_cases || (b & PAN_CASE_BIT)) {
            word->bytes[from.length] = (uint8_t)b;
            word->ignored[from.length] = both_cases ? PAN_CASE_BIT : 0;
            stem longer = {from.length + 1, from.sharers, from.at};
            sum += grow_through_run(word, longer, taken + 1, bound - sum);
        }
    }
    return if_below(sum, bound);
}

static double grow_through_fork(growth *word, stem from, double bound)
{
    const pan_outlines *outlines = word->chooser->outlines;
    const pan_node *nodes = outlines->nodes.items;
    if (is_small_run(outlines, &nodes[from.at])) {
        return grow_through_run(word, from, 0, bound);
    }
    if (nodes[from.at].kind != PAN_NODE_CHOICE) {
        return INFINITY;
    }
    double sum = 0;
    for (uint32_t b = nodes[from.at].value; b != PAN_NO_NODE && sum < bound; b = nodes[b].sibling) {
        sum += grow(word, (stem){from.length, from.sharers, nodes[b].next[PAN_FORWARD]});
    }
    return if_below(sum, bound);
}

/* Emits the best words that begin with the stem, which ends up at least one byte long. */
static double grow(growth *word, stem from)
{
    pan_chooser *chooser = word->chooser;
    const pan_outlines *outlines = chooser->outlines;
    const pan_node *node = &outlines->nodes.items[from.at];
    for (; node->kind == PAN_NODE_TEXT && from.length < AMPLE_LENGTH;
         node = &outlines->nodes.items[from.at]) {
        memcpy(word->bytes + from.length, pan_text_of(outlines, node), node->min);
        memcpy(word->ignored + from.length, pan_text_of(outlines, node) + node->min, node->min);
        from.length += node->min;
        from.sharers =
            (uint32_t)pan_min(from.sharers, outlines->texts.strings.items[node->max].uses);
        from.at = node->next[PAN_FORWARD];
    }
    double cost = word_cost(word, from);
    if (chooser->least_text == 0 && --word->budget > 0 && from.length < AMPLE_LENGTH &&
        cost > GOOD_ENOUGH) {
        size_t mark = chooser->fragments.count;
        double longer = grow_through_fork(word, from, cost);
        if (longer < cost) {
            return longer;
        }
        chooser->fragments.count = mark;
    }
    emit(word, from);
    return cost;
}

static double cut_list(pan_chooser *chooser, uint32_t first, uint32_t lead, double bound);

static double cut_node(pan_chooser *chooser, uint32_t at, uint32_t lead, double bound)
{
    const pan_node *nodes = chooser->outlines->nodes.items;
    const pan_node *node = &nodes[at];
    if (chooser->least_text != 0 &&
        (node->kind != PAN_NODE_TEXT || node->min < chooser->least_text)) {
        return INFINITY;
    }
    if (node->kind == PAN_NODE_LOOK || (node->kind == PAN_NODE_CHOICE && !node->optional)) {
        double sum = 0;
        for (uint32_t b = node->value; b != PAN_NO_NODE && sum < bound; b = nodes[b].sibling) {
            sum += cut_list(chooser, nodes[b].value, lead, bound - sum);
        }
        return if_below(sum, bound);
    }
    if (node->optional || node->kind > PAN_NODE_RUN) {
        return INFINITY;
    }
    growth word;
    word.chooser = chooser;
    word.before = node->next[PAN_BACKWARD];
    word.lead = lead;
    word.budget = GROWTH_BUDGET;
    stem empty = {0, UINT32_MAX, at};
    return node->kind == PAN_NODE_TEXT ? grow(&word, empty)
                                       : grow_through_fork(&word, empty, bound);
}

/* Replaces the fragments from `mark` on with those from `rival` on. */
static void keep_from(pan_chooser *chooser, size_t mark, size_t rival)
{
    while (rival < chooser->fragments.count) {
        chooser->fragments.items[mark++] = chooser->fragments.items[rival++];
    }
    chooser->fragments.count = mark;
}

/* Emits the cheapest cut of a list that starts at most `lead` bytes into a match; infinite if none
 * costs less than `bound`. */
static double cut_list(pan_chooser *chooser, uint32_t first, uint32_t lead, double bound)
{
    const pan_node *nodes = chooser->outlines->nodes.items;
    size_t mark = chooser->fragments.count;
    double best = INFINITY;
    for (uint32_t at = first; at != PAN_NO_NODE; at = nodes[at].sibling) {
        size_t rival = chooser->fragments.count;
        double cost = cut_node(chooser, at, lead, bound);
        if (cost < bound) {
            keep_from(chooser, mark, rival);
            best = bound = cost;
        } else {
            chooser->fragments.count = rival;
        }
        lead = pan_saturate((uint64_t)lead + pan_node_extent(&nodes[at]).max);
    }
    return best;
}

/* A walk takes one branch of a choice, so the dearest stands for all. */
static double walk_cost(const pan_node *nodes, uint32_t first)
{
    double cost = 0;
    for (uint32_t at = first; at != PAN_NO_NODE; at = nodes[at].sibling) {
        const pan_node *node = &nodes[at];
        if (pan_is_idle(node)) {
            continue;
        }
        double dearest = 0;
        for (uint32_t b = node->kind >= PAN_NODE_CHOICE ? node->value : PAN_NO_NODE;
             b != PAN_NO_NODE; b = nodes[b].sibling) {
            double branch = walk_cost(nodes, nodes[b].value);
            dearest = branch > dearest ? branch : dearest;
        }
        bool gap = node->kind == PAN_NODE_RUN &&
                   !(node->longest[PAN_FORWARD] && node->longest[PAN_BACKWARD]);
        cost += dearest + (gap || node->kind == PAN_NODE_LOOP ? GAP_COST : NODE_COST);
    }
    return cost;
}

static double cut_afresh(pan_chooser *chooser, uint32_t first, uint32_t least_text, double bound)
{
    chooser->fragments.count = chooser->bytes.count = 0;
    chooser->least_text = least_text;
    return cut_list(chooser, first, 0, bound);
}

double pan_choose_fragments(pan_chooser *chooser, const pan_pattern *pattern)
{
    const pan_node *nodes = chooser->outlines->nodes.items;
    /* Most patterns have a text that is good enough alone, often their longest: quick to find. */
    const pan_node *longest = &nodes[pattern->queries[0]];
    chooser->hit_cost = USUAL_HIT;
    double cost = longest->kind == PAN_NODE_TEXT
                      ? cut_afresh(chooser, pattern->first, longest->min, GOOD_ENOUGH / 2)
                      : INFINITY;
    if (cost > GOOD_ENOUGH) {
        cost = cut_afresh(chooser, pattern->first, 1, GOOD_ENOUGH);
    }
    if (cost > GOOD_ENOUGH) {
        double hit_cost = HIT_COST + walk_cost(nodes, pattern->first);
        chooser->hit_cost = hit_cost < DEAREST_HIT ? hit_cost : DEAREST_HIT;
        cost = cut_afresh(chooser, pattern->first, 0, INFINITY);
    }
    return cost;
}

static double bits_of(uint32_t number)
{
    return number == 0 ? 0 : 32 - __builtin_clz(number);
}

/* The chance that a block holds a node's text, or its run. */
static double chance_of(const pan_chooser *chooser, const pan_node *node)
{
    double chance = 1;
    if (node->kind == PAN_NODE_TEXT) {
        chance = PAN_BLOCK_BYTES *
                 pan_rate(chooser->rates, pan_text_of(chooser->outlines, node), node->min, 1);
    } else if (node->kind == PAN_NODE_RUN && node->min > COMMON_RUN &&
               !pan_set_has(&chooser->outlines->classes.items[node->value].set, ' ')) {
        chance = (double)(COMMON_RUN * COMMON_RUN) / ((double)node->min * node->min);
    }
    return chance < 1 ? chance : 1;
}

/* Operations for a list. *alive is the chance that a block gets this far: a sweep ends early. */
static double list_steps(const pan_chooser *chooser, uint32_t first, double *alive)
{
    const pan_node *nodes = chooser->outlines->nodes.items;
    double steps = 0;
    for (uint32_t at = first; at != PAN_NO_NODE; at = nodes[at].sibling) {
        const pan_node *node = &nodes[at];
        if (pan_is_idle(node)) {
            continue;
        }
        if (node->kind == PAN_NODE_TEXT) {
            steps += *alive * (node->min <= 2 ? 2.0 * node->min : FIND_STEPS);
        } else if (node->kind == PAN_NODE_RUN) {
            uint32_t spare = node->max == PAN_UNBOUNDED ? 1 : node->max - node->min;
            steps += *alive * (CLASS_STEPS + bits_of(node->min) + 2 * bits_of(spare));
        } else if (node->kind == PAN_NODE_EDGE) {
            steps += *alive;
        } else {
            double any = 0;
            for (uint32_t b = node->value; b != PAN_NO_NODE; b = nodes[b].sibling) {
                double inside = *alive;
                double once = *alive + list_steps(chooser, nodes[b].value, &inside);
                steps += node->kind == PAN_NODE_LOOP ? 4 * once : once;
                any += inside;
            }
            *alive = node->optional || any > *alive ? *alive : any;
        }
        double chance = chance_of(chooser, node);
        *alive = chance < *alive ? chance : *alive;
    }
    return steps;
}

double pan_sweep_cost(pan_chooser *chooser, const pan_pattern *pattern)
{
    double alive = 1;
    double steps = list_steps(chooser, pattern->first, &alive);
    steps += 2 * alive;
    double fewest = steps;
    for (size_t i = 0; i < PAN_MAX_QUERIES && pattern->queries[i] != PAN_NO_NODE; i++) {
        const pan_node *query = &chooser->outlines->nodes.items[pattern->queries[i]];
        double asked =
            (query->kind == PAN_NODE_TEXT && query->min > 1 ? FIND_STEPS : 2 * CLASS_STEPS) +
            chance_of(chooser, query) * steps;
        fewest = asked < fewest ? asked : fewest;
    }
    /* Sweeping is a sure cost, while without a sample hits are a guess that a scratch can correct.
     */
    double caution = chooser->rates->sample_length == 0 ? UNSAMPLED_CAUTION : 1;
    return shuffled(chooser, caution * STEP_COST * (1 + fewest));
}

void pan_chooser_release(pan_chooser *chooser)
{
    free(chooser->fragments.items);
    free(chooser->bytes.items);
}
