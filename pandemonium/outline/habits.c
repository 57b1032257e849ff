/* A yes or no may be a needless no, which costs only speed. */
#include "outline/habits.h"

bool pan_is_anchored(const pan_outlines *outlines, uint32_t first)
{
    const pan_node *nodes = outlines->nodes.items;
    if (nodes[first].kind != PAN_NODE_CHOICE) {
        return nodes[first].kind == PAN_NODE_EDGE && nodes[first].value == PAN_EDGE_START;
    }
    uint32_t branch = nodes[first].value;
    while (branch != PAN_NO_NODE && pan_is_anchored(outlines, nodes[branch].value)) {
        branch = nodes[branch].sibling;
    }
    return branch == PAN_NO_NODE;
}

bool pan_has_brief_attempts(const pan_outlines *outlines, uint32_t first, bool looks_around)
{
    const pan_node *nodes = outlines->nodes.items;
    if (pan_is_anchored(outlines, first)) {
        return true;
    }
    uint64_t bytes = 0;
    for (uint32_t at = first; at != PAN_NO_NODE; at = nodes[at].sibling) {
        /* Once a last run has its minimum, the attempt succeeds. */
        bool last =
            !looks_around && nodes[at].kind == PAN_NODE_RUN && nodes[at].sibling == PAN_NO_NODE;
        bytes += last ? nodes[at].min : pan_node_extent(&nodes[at]).max;
    }
    return bytes <= PAN_BRIEF_ATTEMPT;
}

static void add_bytes(const pan_outlines *outlines, uint32_t first, pan_byte_set *bytes)
{
    for (uint32_t at = first; at != PAN_NO_NODE; at = outlines->nodes.items[at].sibling) {
        const pan_node *node = &outlines->nodes.items[at];
        if (node->kind == PAN_NODE_TEXT) {
            const uint8_t *text = pan_text_of(outlines, node);
            for (size_t i = 0; i < node->min; i++) {
                pan_set_add_masked(bytes, text[i], text[node->min + i]);
            }
        } else if (node->kind == PAN_NODE_RUN) {
            pan_set_unite(bytes, &outlines->classes.items[node->value].loose);
        } else if (node->kind != PAN_NODE_EDGE) {
            add_bytes(outlines, node->value, bytes);
        }
    }
}

pan_nibbles pan_alphabet_of(const pan_outlines *outlines, uint32_t first)
{
    pan_byte_set bytes = {0};
    add_bytes(outlines, first, &bytes);
    return pan_nibbles_of(&bytes);
}

bool pan_prefers_longest(const pan_outlines *outlines, uint32_t first)
{
    const pan_node *nodes = outlines->nodes.items;
    bool may_leave_members = false;
    for (uint32_t at = first; at != PAN_NO_NODE; at = nodes[at].sibling) {
        const pan_node *node = &nodes[at];
        bool varies = node->kind == PAN_NODE_RUN && node->min != node->max;
        if (node->kind >= PAN_NODE_CHOICE || (varies && may_leave_members)) {
            return false;
        }
        may_leave_members |= varies && (node->wide || node->slack[PAN_FORWARD] != 0);
    }
    return true;
}
