/* Picks a pattern's queries: texts and runs that every match needs, wherever they lie. Each is
 * necessary alone, so they may be asked in any order, or not at all. */
#include "outline/queries.h"

/* Rough bits of evidence. A run says less than its length suggests, as members come in groups. */
enum {
    BITS_PER_TEXT_BYTE = 4,
    MOST_TEXT_BITS = 32,  /* past which a byte adds only one */
    BITS_OF_A_SYMBOL = 6, /* a lone byte that is neither a space nor part of a word */
    SMALL_CLASS = 24,
    LARGE_CLASS = 80,
    LEAST_BITS = 3
};

typedef struct {
    const pan_outlines *outlines;
    pan_pattern *pattern;
    uint32_t bits[PAN_MAX_QUERIES];
} selection;

static uint32_t evidence(const pan_outlines *outlines, const pan_node *node)
{
    if (node->kind == PAN_NODE_TEXT) {
        uint8_t first = *pan_text_of(outlines, node);
        if (node->min == 1) {
            return first == ' ' || pan_is_word_byte(first) ? LEAST_BITS : BITS_OF_A_SYMBOL;
        }
        return (uint32_t)pan_min(node->min * BITS_PER_TEXT_BYTE, MOST_TEXT_BITS + node->min);
    }
    uint32_t size = outlines->classes.items[node->value].size;
    uint32_t length = (uint32_t)pan_min(node->min, PAN_MAX_TEXT);
    return size <= SMALL_CLASS ? length : length / (size <= LARGE_CLASS ? 2 : 16);
}

static void offer(selection *chosen, uint32_t at)
{
    const pan_node *nodes = chosen->outlines->nodes.items;
    uint32_t *queries = chosen->pattern->queries;
    uint32_t bits = evidence(chosen->outlines, &nodes[at]);
    for (size_t i = 0; i < PAN_MAX_QUERIES && queries[i] != PAN_NO_NODE; i++) {
        const pan_node *known = &nodes[queries[i]];
        if (known->kind == nodes[at].kind && known->value == nodes[at].value &&
            chosen->bits[i] >= bits) {
            return;
        }
    }
    for (size_t i = 0; i < PAN_MAX_QUERIES && bits >= LEAST_BITS; i++) {
        if (bits > chosen->bits[i]) {
            uint32_t displaced = queries[i];
            uint32_t displaced_bits = chosen->bits[i];
            queries[i] = at;
            chosen->bits[i] = bits;
            at = displaced;
            bits = displaced_bits;
        }
    }
}

static void offer_list(selection *chosen, uint32_t first)
{
    const pan_node *nodes = chosen->outlines->nodes.items;
    for (uint32_t at = first; at != PAN_NO_NODE; at = nodes[at].sibling) {
        if (nodes[at].kind == PAN_NODE_LOOK) {
            offer_list(chosen, nodes[nodes[at].value].value);
        } else if (nodes[at].kind == PAN_NODE_TEXT || nodes[at].kind == PAN_NODE_RUN) {
            offer(chosen, at);
        }
    }
}

void pan_choose_queries(const pan_outlines *outlines, pan_pattern *pattern)
{
    selection chosen = {.outlines = outlines, .pattern = pattern};
    offer_list(&chosen, pattern->first);
}
