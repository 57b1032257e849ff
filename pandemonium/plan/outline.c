/* The store of outlines. Node 0 and the lone edges come first, then the patterns' nodes. */
#include "plan/outline.h"

#include <stdlib.h>

#include "base/utf8.h"

enum {
    EDGE_KINDS = PAN_EDGE_NO_WORD_AFTER + 1,
    RESERVED_NODES = 1 + 2 * EDGE_KINDS
};

uint32_t pan_lone_edge(pan_edge edge, bool wide)
{
    return 1U + 2U * edge + wide;
}

bool pan_outlines_open(pan_outlines *outlines)
{
    uint32_t number = 0;
    if (outlines->nodes.count != 0) {
        return true;
    }
    if (!pan_add_class(outlines, &PAN_WORD_BYTES, &number) ||
        !pan_add_class(outlines, &PAN_ALL_BYTES, &number) ||
        !pan_reserve(&outlines->nodes, RESERVED_NODES)) {
        return false;
    }
    outlines->nodes.items[PAN_NO_NODE] = (pan_node){.kind = PAN_NODE_BRANCH};
    for (uint32_t i = 0; i < 2 * EDGE_KINDS; i++) {
        outlines->nodes.items[pan_lone_edge((pan_edge)(i / 2), i % 2)] =
            (pan_node){.kind = PAN_NODE_EDGE, .wide = i % 2, .value = i / 2};
    }
    outlines->nodes.count = RESERVED_NODES;
    return true;
}

bool pan_add_node(pan_outlines *outlines, pan_node node, uint32_t *index)
{
    *index = (uint32_t)outlines->nodes.count;
    return *index < UINT32_MAX && pan_push(&outlines->nodes, node);
}

bool pan_add_class(pan_outlines *outlines, const pan_byte_set *set, uint32_t *number)
{
    if (!pan_reserve(&outlines->classes, 1) ||
        !pan_intern(&outlines->class_keys, set, sizeof *set, number)) {
        return false;
    }
    if (*number == outlines->classes.count) {
        pan_class class = {.set = *set};
        for (unsigned b = pan_set_next(set, 0); b < 256; b = pan_set_next(set, b + 1)) {
            pan_nibbles_flip(&class.nibbles, b);
            class.size++;
        }
        outlines->classes.items[outlines->classes.count++] = class;
    }
    return true;
}

bool pan_add_rare_case(pan_outlines *outlines, pan_rare_case rare_case)
{
    for (size_t i = 0; i < outlines->rare_cases.count; i++) {
        if (outlines->rare_cases.items[i].rare == rare_case.rare) {
            return true;
        }
    }
    return pan_push(&outlines->rare_cases, rare_case);
}

static pan_extent choice_extent(const pan_outlines *outlines, uint32_t branch)
{
    pan_extent all = {PAN_UNBOUNDED, 0};
    for (; branch != PAN_NO_NODE; branch = outlines->nodes.items[branch].sibling) {
        pan_extent one = pan_list_extent(outlines, outlines->nodes.items[branch].value);
        all.min = one.min < all.min ? one.min : all.min;
        all.max = one.max > all.max ? one.max : all.max;
    }
    return all;
}

pan_extent pan_node_extent(const pan_outlines *outlines, const pan_node *node)
{
    switch (node->kind) {
    case PAN_NODE_TEXT:
        return (pan_extent){node->min, node->min};
    case PAN_NODE_RUN:
        return (pan_extent){node->min,
                            pan_saturate((uint64_t)node->max * (node->wide ? PAN_UTF8_MAX : 1))};
    case PAN_NODE_CHOICE:
        return choice_extent(outlines, node->value);
    case PAN_NODE_LOOP:
        return (pan_extent){0, PAN_UNBOUNDED};
    default:
        return (pan_extent){0, 0};
    }
}

pan_extent pan_list_extent(const pan_outlines *outlines, uint32_t first)
{
    pan_extent sum = {0, 0};
    for (uint32_t at = first; at != PAN_NO_NODE; at = outlines->nodes.items[at].sibling) {
        pan_extent one = pan_node_extent(outlines, &outlines->nodes.items[at]);
        sum.min = pan_saturate((uint64_t)sum.min + one.min);
        sum.max = pan_saturate((uint64_t)sum.max + one.max);
    }
    return sum;
}

size_t pan_outlines_bytes(const pan_outlines *outlines)
{
    return pan_array_bytes(&outlines->nodes) + pan_array_bytes(&outlines->classes) +
           pan_pool_bytes(&outlines->texts) + pan_pool_bytes(&outlines->class_keys) +
           pan_array_bytes(&outlines->rare_cases);
}

void pan_outlines_release(pan_outlines *outlines)
{
    free(outlines->nodes.items);
    free(outlines->classes.items);
    pan_pool_release(&outlines->texts);
    pan_pool_release(&outlines->class_keys);
    free(outlines->rare_cases.items);
}
