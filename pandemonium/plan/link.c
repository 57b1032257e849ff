/* Threads an outline's tree into a graph, once for each direction. Only yes or no is asked of an
 * outline, so links pass by looks, and by optional nodes that nothing follows. */
#include "plan/outline.h"

/* Choices within choices are not searched further for their first bytes. */
enum {
    CHOICE_LOOKAHEAD = 2,
    BRANCH_LOOKAHEAD = 8
};

/* Marks the optional nodes of a list, and tells whether all are. */
static bool mark_optional(pan_node *nodes, uint32_t first)
{
    bool all = true;
    for (uint32_t at = first; at != PAN_NO_NODE; at = nodes[at].sibling) {
        pan_node *node = &nodes[at];
        node->optional = node->kind == PAN_NODE_LOOP || node->kind == PAN_NODE_LOOK ||
                         (node->kind == PAN_NODE_RUN && node->min == 0);
        if (node->kind >= PAN_NODE_CHOICE) {
            for (uint32_t b = node->value; b != PAN_NO_NODE; b = nodes[b].sibling) {
                node->optional |= mark_optional(nodes, nodes[b].value);
            }
        }
        all &= node->optional;
    }
    return all;
}

static uint32_t reverse(pan_node *nodes, uint32_t first)
{
    uint32_t reversed = PAN_NO_NODE;
    while (first != PAN_NO_NODE) {
        uint32_t rest = nodes[first].sibling;
        nodes[first].sibling = reversed;
        reversed = first;
        first = rest;
    }
    return reversed;
}

static uint32_t link_list(pan_node *nodes, uint32_t first, pan_direction way, uint32_t after);

static void link_branches(pan_node *nodes, uint32_t at, pan_direction way)
{
    const pan_node *node = &nodes[at];
    uint32_t after = node->kind == PAN_NODE_LOOP ? at : node->next[way];
    if (node->kind == PAN_NODE_LOOK && node->behind == (way == PAN_BACKWARD)) {
        after = PAN_NO_NODE; /* the far end of a look leads nowhere */
    }
    for (uint32_t b = node->value; b != PAN_NO_NODE; b = nodes[b].sibling) {
        nodes[b].next[way] = link_list(nodes, nodes[b].value, way, after);
    }
}

/* Links a list that `after` follows, starting at that end, and returns where to enter it. */
static uint32_t link_list(pan_node *nodes, uint32_t first, pan_direction way, uint32_t after)
{
    uint32_t start = way == PAN_FORWARD ? reverse(nodes, first) : first;
    for (uint32_t at = start; at != PAN_NO_NODE; at = nodes[at].sibling) {
        pan_node *node = &nodes[at];
        node->next[way] = after;
        if (node->kind >= PAN_NODE_CHOICE) {
            link_branches(nodes, at, way);
        }
        if (node->kind != PAN_NODE_LOOK && !(node->optional && after == PAN_NO_NODE)) {
            after = at;
        }
    }
    if (way == PAN_FORWARD) {
        reverse(nodes, start);
    }
    return after;
}

static bool edge_refuses(const pan_byte_set *set, pan_edge edge, pan_direction way, bool inside)
{
    bool forward = way == PAN_FORWARD;
    bool all_word = (set->bits[0] & ~PAN_WORD_BYTES.bits[0]) == 0 &&
                    (set->bits[1] & ~PAN_WORD_BYTES.bits[1]) == 0 &&
                    (set->bits[2] | set->bits[3]) == 0;
    switch (edge) {
    case PAN_EDGE_START:
    case PAN_EDGE_END:
        return forward == (edge == PAN_EDGE_END);
    case PAN_EDGE_FINAL_NEWLINE:
    case PAN_EDGE_LINE_END:
    case PAN_EDGE_LINE_START:
        return forward != (edge == PAN_EDGE_LINE_START) && !pan_set_has(set, '\n');
    case PAN_EDGE_BOUNDARY:
        return all_word && inside;
    case PAN_EDGE_NO_WORD_BEFORE:
    case PAN_EDGE_NO_WORD_AFTER:
        return all_word && forward == (edge == PAN_EDGE_NO_WORD_AFTER);
    default:
        return false;
    }
}

/* Whether node `at` must fail when the next byte is still a member of `run`. */
static bool refuses(const pan_outlines *outlines, const pan_node *run, uint32_t at,
                    pan_direction way, unsigned depth)
{
    const pan_byte_set *set = &outlines->classes.items[run->value].set;
    const pan_node *nodes = outlines->nodes.items;
    const pan_node *node = &nodes[at];
    if (node->kind == PAN_NODE_TEXT) {
        const uint8_t *byte =
            pan_text_of(outlines, node) + (way == PAN_FORWARD ? 0 : node->min - 1);
        unsigned ignored = byte[node->min];
        return !pan_set_has(set, *byte) && !pan_set_has(set, *byte ^ ignored) &&
               (ignored & (ignored - 1)) == 0;
    }
    if (node->kind == PAN_NODE_EDGE) {
        return edge_refuses(set, (pan_edge)node->value, way, run->min > 0);
    }
    if (node->kind == PAN_NODE_RUN) {
        const uint64_t *other = outlines->classes.items[node->value].set.bits;
        uint64_t unknown = node->wide ? UINT64_MAX : 0;
        uint64_t shared = (set->bits[0] & other[0]) | (set->bits[1] & other[1]) |
                          (set->bits[2] & (other[2] | unknown)) |
                          (set->bits[3] & (other[3] | unknown));
        return shared == 0 &&
               (node->min > 0 ||
                (depth > 0 && refuses(outlines, run, node->next[way], way, depth - 1)));
    }
    if (node->kind != PAN_NODE_CHOICE || depth == 0) {
        return false;
    }
    uint32_t b = node->value;
    for (unsigned seen = 0; seen < BRANCH_LOOKAHEAD && b != PAN_NO_NODE &&
                            refuses(outlines, run, nodes[b].next[way], way, depth - 1);
         seen++) {
        b = nodes[b].sibling;
    }
    return b == PAN_NO_NODE;
}

static void mark_longest(pan_outlines *outlines, uint32_t first)
{
    for (uint32_t at = first; at != PAN_NO_NODE; at = outlines->nodes.items[at].sibling) {
        pan_node *node = &outlines->nodes.items[at];
        if (node->kind >= PAN_NODE_CHOICE) {
            mark_longest(outlines, node->value);
        }
        for (pan_direction way = PAN_FORWARD; node->kind == PAN_NODE_RUN && way <= PAN_BACKWARD;
             way++) {
            node->longest[way] = node->min == node->max ||
                                 refuses(outlines, node, node->next[way], way, CHOICE_LOOKAHEAD);
        }
    }
}

void pan_link(pan_outlines *outlines, uint32_t first)
{
    pan_node *nodes = outlines->nodes.items;
    mark_optional(nodes, first);
    link_list(nodes, first, PAN_FORWARD, PAN_NO_NODE);
    link_list(nodes, first, PAN_BACKWARD, PAN_NO_NODE);
    mark_longest(outlines, first);
}
