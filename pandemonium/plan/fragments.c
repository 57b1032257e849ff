/* The cheapest cut of an outline: in a list the best node will do, in a choice every branch needs
 * its own. From where it starts, a word grows along the graph, through choices and small classes,
 * for as long as the longer words cost less together. Words cover whole nodes. */
#include "plan/fragments.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "plan/costs.h"

#define USUAL_SIGHTING 80.0 /* its cost, assumed while sightings are too rare for it to matter */

/* For each byte of input. */
#define WORD_COST 1e-4              /* what one more word takes from the core's speed */
#define GOOD_ENOUGH (4 * WORD_COST) /* several longer words would cost about as much */

enum {
    AMPLE_LENGTH = PAN_MAX_FRAGMENT - PAN_MAX_TEXT, /* a word this long grows no further */
    MAX_SPELLINGS = 16,                             /* of a run that a word grows through */
    SHORT_WORD = 24,   /* over the squared length, what shortness adds to its cost */
    NARROW_CHOICE = 4, /* branches; each of a wider one is the rarer for it */
    MOST_PRICINGS = 8, /* of a walk from within a choice; each reads the whole outline */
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

double pan_shuffled(pan_chooser *chooser, double cost)
{
    return chooser->shuffle == 0 ? cost : 1.0 / (double)(1U << pan_random(&chooser->shuffle) % 12);
}

static double word_cost(growth *word, stem end)
{
    pan_chooser *chooser = word->chooser;
    if (end.length < chooser->shortest) {
        return INFINITY;
    }
    chooser->words_priced++;
    uint32_t sharers = end.sharers == UINT32_MAX ? 1 : end.sharers;
    /* The core's motifs lie within a word, so a short one leaves it fewer to choose from. */
    double cost = WORD_COST / (chooser->crowding * chooser->rarity) * (0.5 + 0.5 / sharers) *
                      (1 + SHORT_WORD / (double)(end.length * end.length)) +
                  chooser->sighting_cost *
                      pan_rate(chooser->rates, word->bytes, end.length, sharers, chooser->rarity);
    return pan_shuffled(chooser, cost);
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

static double cut_branches(pan_chooser *chooser, uint32_t at, uint32_t lead, double bound)
{
    const pan_node *nodes = chooser->outlines->nodes.items;
    double rarity = chooser->rarity;
    double sighting_cost = chooser->sighting_cost;
    uint32_t branches = 0;
    for (uint32_t b = nodes[at].value; b != PAN_NO_NODE; b = nodes[b].sibling) {
        branches++;
    }
    if (branches > NARROW_CHOICE) {
        /* About the square root, with no need of the mathematics library. */
        chooser->rarity *= (double)(1U << (31 - __builtin_clz(branches / 2)) / 2);
        if (rarity == 1 && chooser->pricings_left-- > 0) {
            chooser->sighting_cost = pan_walk_cost(chooser->outlines, chooser->first, at);
        }
    }
    double sum = 0;
    for (uint32_t b = nodes[at].value; b != PAN_NO_NODE && sum < bound; b = nodes[b].sibling) {
        sum += cut_list(chooser, nodes[b].value, lead, bound - sum);
    }
    chooser->rarity = rarity;
    chooser->sighting_cost = sighting_cost;
    return if_below(sum, bound);
}

static double cut_node(pan_chooser *chooser, uint32_t at, uint32_t lead, double bound)
{
    const pan_node *nodes = chooser->outlines->nodes.items;
    const pan_node *node = &nodes[at];
    if (chooser->least_text != 0 &&
        (node->kind != PAN_NODE_TEXT || node->min < chooser->least_text)) {
        return INFINITY;
    }
    if (node->kind == PAN_NODE_LOOK || (node->kind == PAN_NODE_CHOICE && !node->optional)) {
        return cut_branches(chooser, at, lead, bound);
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

static double cut_afresh(pan_chooser *chooser, uint32_t first, uint32_t least_text, double bound)
{
    chooser->fragments.count = chooser->bytes.count = 0;
    chooser->least_text = least_text;
    chooser->first = first;
    chooser->rarity = 1;
    chooser->pricings_left = MOST_PRICINGS;
    return cut_list(chooser, first, 0, bound);
}

double pan_choose_fragments(pan_chooser *chooser, const pan_pattern *pattern)
{
    const pan_node *nodes = chooser->outlines->nodes.items;
    /* Most patterns have a text that is good enough alone, often their longest: quick to find. */
    const pan_node *longest = &nodes[pattern->queries[0]];
    chooser->sighting_cost = USUAL_SIGHTING;
    double cost = longest->kind == PAN_NODE_TEXT
                      ? cut_afresh(chooser, pattern->first, longest->min, GOOD_ENOUGH / 2)
                      : INFINITY;
    if (cost > GOOD_ENOUGH) {
        cost = cut_afresh(chooser, pattern->first, 1, GOOD_ENOUGH);
    }
    if (cost > GOOD_ENOUGH) {
        chooser->sighting_cost = pan_walk_cost(chooser->outlines, pattern->first, PAN_NO_NODE);
        cost = cut_afresh(chooser, pattern->first, 0, INFINITY);
    }
    return cost;
}

void pan_chooser_release(pan_chooser *chooser)
{
    free(chooser->fragments.items);
    free(chooser->bytes.items);
}
