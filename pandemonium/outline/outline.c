/* The store of outlines. Node 0 and the lone edges come first, then the patterns' nodes. */
#include "outline/outline.h"

#include <stdlib.h>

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
    if (!pan_add_class(outlines, &(pan_members){.set = PAN_WORD_BYTES}, &number) ||
        !pan_add_class(outlines, &(pan_members){.set = PAN_ALL_BYTES}, &number) ||
        !pan_reserve(&outlines->nodes, PAN_RESERVED_NODES)) {
        return false;
    }
    outlines->nodes.items[PAN_NO_NODE] = (pan_node){.kind = PAN_NODE_BRANCH};
    for (uint32_t i = 0; i + 1 < PAN_RESERVED_NODES; i++) {
        outlines->nodes.items[pan_lone_edge((pan_edge)(i / 2), i % 2)] =
            (pan_node){.kind = PAN_NODE_EDGE, .wide = i % 2, .value = i / 2};
    }
    outlines->nodes.count = PAN_RESERVED_NODES;
    return true;
}

bool pan_add_node(pan_outlines *outlines, pan_node node, uint32_t *index)
{
    *index = (uint32_t)outlines->nodes.count;
    return *index < UINT32_MAX && pan_push(&outlines->nodes, node);
}

static pan_class class_of(const pan_members *members)
{
    /* Strays from C0 up read as the characters that start with C3. */
    const uint64_t latin1_letters = 1U << 3;
    pan_class class = {.set = members->set, .loose = members->set, .leads = members->leads};
    if (members->leads != 0) {
        class.loose.bits[2] = UINT64_MAX;
        class.loose.bits[3] = members->leads & latin1_letters ? UINT64_MAX : members->leads;
    }
    class.nibbles = pan_nibbles_of(&class.set);
    class.loose_nibbles = members->leads != 0 ? pan_nibbles_of(&class.loose) : class.nibbles;
    for (size_t i = 0; i < 4; i++) {
        class.size += (uint32_t)__builtin_popcountll(class.set.bits[i]);
    }
    return class;
}

bool pan_add_class(pan_outlines *outlines, const pan_members *members, uint32_t *number)
{
    if (!pan_reserve(&outlines->classes, 1) ||
        !pan_intern(&outlines->class_keys, members, sizeof *members, number)) {
        return false;
    }
    if (*number == outlines->classes.count) {
        outlines->classes.items[outlines->classes.count++] = class_of(members);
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
