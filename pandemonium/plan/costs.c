/* The estimates only have to rank routes. A scratch corrects the worst by what it counts. */
#include "plan/costs.h"

#include <math.h>

/* For a walk. */
#define NODE_COST 2.5       /* about half of the nodes are reached */
#define GAP_COST 15.0       /* searching for the end of a run */
#define BRANCH_COST 1.0     /* trying one */
#define TRIES_AFTER_GAP 8.0 /* of a choice, at the ends of a run before it */
#define DEAREST_WALK 600.0  /* longer ones mostly fail early, or are left to a screen */

/* For a sweep. */
#define FIND_OPERATIONS 13.0 /* finding a text in a block */
#define CLASS_OPERATIONS 3.0 /* a pattern's share of making a class bitmap */

/* For a screen, whose states multiply with the parts that stay under way for long. */
#define MEMBER_COST 0.02
#define SCREENED_BYTE_COST 2e-5 /* of the pattern's source */
#define LINGERING_COST 0.2
#define ANCHORED_SHARE 0.25 /* such a pattern has one start, and mostly ends early */

enum {
    COMMON_RUN = 12,        /* runs without a space grow rarer beyond this length */
    LONGEST_SCREENED = 256, /* least length; counting so far takes many states, and seldom pays */
    LONG_RUN = 8
};

static bool is_gap(const pan_node *node)
{
    return node->kind == PAN_NODE_LOOP ||
           (node->kind == PAN_NODE_RUN &&
            (node->slack[PAN_FORWARD] != 0 || node->slack[PAN_BACKWARD] != 0));
}

/* A walk takes one branch of a choice, so the dearest stands for all. */
static double list_cost(const pan_node *nodes, uint32_t first, uint32_t choice)
{
    double cost = 0;
    double tries = 1;
    for (uint32_t at = first; at != PAN_NO_NODE; at = nodes[at].sibling) {
        const pan_node *node = &nodes[at];
        if (pan_is_idle(node)) {
            continue;
        }
        double dearest = 0;
        for (uint32_t b = node->kind >= PAN_NODE_CHOICE && at != choice ? node->value : PAN_NO_NODE;
             b != PAN_NO_NODE; b = nodes[b].sibling) {
            double branch = list_cost(nodes, nodes[b].value, choice);
            dearest = branch > dearest ? branch : dearest;
            cost += tries * BRANCH_COST;
        }
        cost += dearest + (is_gap(node) ? GAP_COST : NODE_COST);
        tries = is_gap(node) ? TRIES_AFTER_GAP : 1;
    }
    return cost;
}

double pan_walk_cost(const pan_outlines *outlines, uint32_t first, uint32_t choice)
{
    double cost = list_cost(outlines->nodes.items, first, choice);
    return PAN_SIGHTING_WORK + PAN_CANDIDATE_WORK + (cost < DEAREST_WALK ? cost : DEAREST_WALK);
}

typedef struct {
    const pan_outlines *outlines;
    const pan_rates *rates;
    double block_length;
} sweep_model;

static double bits_of(uint32_t number)
{
    return number == 0 ? 0 : 32 - __builtin_clz(number);
}

/* The chance that a block holds a node's text, or its run. */
static double chance_of(const sweep_model *model, const pan_node *node)
{
    double chance = 1;
    if (node->kind == PAN_NODE_TEXT) {
        chance = model->block_length *
                 pan_rate(model->rates, pan_text_of(model->outlines, node), node->min, 1, 1);
    } else if (node->kind == PAN_NODE_RUN && node->min > COMMON_RUN &&
               !pan_set_has(&model->outlines->classes.items[node->value].set, ' ')) {
        chance = (double)(COMMON_RUN * COMMON_RUN) / ((double)node->min * node->min);
    }
    return chance < 1 ? chance : 1;
}

/* Operations for a list. *alive is the chance that a block gets this far: a sweep ends early. */
static double list_operations(const sweep_model *model, uint32_t first, double *alive)
{
    const pan_node *nodes = model->outlines->nodes.items;
    double operations = 0;
    for (uint32_t at = first; at != PAN_NO_NODE; at = nodes[at].sibling) {
        const pan_node *node = &nodes[at];
        if (pan_is_idle(node)) {
            continue;
        }
        if (node->kind == PAN_NODE_TEXT) {
            operations += *alive * (node->min <= 2 ? 2.0 * node->min : FIND_OPERATIONS);
        } else if (node->kind == PAN_NODE_RUN) {
            uint32_t spare = node->max == PAN_UNBOUNDED ? 1 : node->max - node->min;
            operations += *alive * (CLASS_OPERATIONS + bits_of(node->min) + 2 * bits_of(spare));
        } else if (node->kind == PAN_NODE_EDGE) {
            operations += *alive;
        } else {
            double any = 0;
            for (uint32_t b = node->value; b != PAN_NO_NODE; b = nodes[b].sibling) {
                double inside = *alive;
                double once = *alive + list_operations(model, nodes[b].value, &inside);
                operations += node->kind == PAN_NODE_LOOP ? 4 * once : once;
                any += inside;
            }
            *alive = node->optional || any > *alive ? *alive : any;
        }
        double chance = chance_of(model, node);
        *alive = chance < *alive ? chance : *alive;
    }
    return operations;
}

double pan_sweep_operations(const pan_outlines *outlines, const pan_rates *rates,
                            const pan_pattern *pattern, double block_length)
{
    const sweep_model model = {outlines, rates, block_length};
    double alive = 1;
    double whole = list_operations(&model, pattern->first, &alive);
    whole += 2 * alive;
    double fewest = whole;
    for (size_t i = 0; i < PAN_MAX_QUERIES && pattern->queries[i] != PAN_NO_NODE; i++) {
        const pan_node *query = &outlines->nodes.items[pattern->queries[i]];
        bool is_text = query->kind == PAN_NODE_TEXT && query->min > 1;
        double asked =
            (is_text ? FIND_OPERATIONS : 2 * CLASS_OPERATIONS) + chance_of(&model, query) * whole;
        fewest = asked < fewest ? asked : fewest;
    }
    return 1 + fewest;
}

/* Whether the list has a long run that crosses words, between other parts. */
static bool lingers(const pan_outlines *outlines, uint32_t first)
{
    const pan_node *nodes = outlines->nodes.items;
    for (uint32_t at = first; at != PAN_NO_NODE; at = nodes[at].sibling) {
        const pan_node *node = &nodes[at];
        if (pan_is_idle(node)) {
            continue;
        }
        if (node->kind == PAN_NODE_RUN) {
            const pan_byte_set *set = &outlines->classes.items[node->value].set;
            if (node->max > LONG_RUN && pan_set_has(set, ' ') && pan_set_has(set, 'e')) {
                return true;
            }
        } else if (node->kind >= PAN_NODE_CHOICE && lingers(outlines, node->value)) {
            return true;
        }
    }
    return false;
}

double pan_screening_cost(const pan_outlines *outlines, const pan_pattern *pattern)
{
    if (pattern->min_length > LONGEST_SCREENED) {
        return INFINITY;
    }
    return (pattern->traits & PAN_TRAIT_ANCHORED ? ANCHORED_SHARE : 1) *
           (MEMBER_COST + SCREENED_BYTE_COST * pattern->source_length +
            (lingers(outlines, pattern->first) ? LINGERING_COST : 0));
}
