/* What can be told of a tree by going over it once. */
#include "grammar.h"

/* A minimum stays below GRAMMAR_UNBOUNDED, so that equal bounds are exact. */
static grammar_extent bounded(uint64_t min, uint64_t max)
{
    return (grammar_extent){(uint32_t)(min < GRAMMAR_UNBOUNDED ? min : GRAMMAR_UNBOUNDED - 1),
                            (uint32_t)(max < GRAMMAR_UNBOUNDED ? max : GRAMMAR_UNBOUNDED)};
}

static grammar_extent extent_of_children(const grammar_node *node)
{
    grammar_extent all = grammar_extent_of(node->child);
    for (const grammar_node *child = node->child->next; child != NULL; child = child->next) {
        grammar_extent one = grammar_extent_of(child);
        if (node->kind == GRAMMAR_ALTERNATION) {
            all.min = one.min < all.min ? one.min : all.min;
            all.max = one.max > all.max ? one.max : all.max;
        } else {
            all = bounded((uint64_t)all.min + one.min, (uint64_t)all.max + one.max);
        }
    }
    return all;
}

grammar_extent grammar_extent_of(const grammar_node *node)
{
    grammar_extent body;
    switch (node->kind) {
    case GRAMMAR_LITERAL:
        return (grammar_extent){node->literal.length, node->literal.length};
    case GRAMMAR_CLASS:
        return (grammar_extent){1, 1};
    case GRAMMAR_EMPTY:
    case GRAMMAR_ANCHOR:
    case GRAMMAR_LOOKAROUND:
        return (grammar_extent){0, 0};
    case GRAMMAR_REPEAT:
        body = grammar_extent_of(node->child);
        return bounded((uint64_t)body.min * node->repeat.min,
                       (uint64_t)body.max * node->repeat.max);
    case GRAMMAR_GROUP:
    case GRAMMAR_SEQUENCE:
    case GRAMMAR_ALTERNATION:
        return extent_of_children(node);
    default:
        return (grammar_extent){0, GRAMMAR_UNBOUNDED};
    }
}

bool grammar_has_caseless_part(const grammar_node *node)
{
    for (; node != NULL; node = node->next) {
        if ((node->options & GRAMMAR_CASELESS) || grammar_has_caseless_part(node->child)) {
            return true;
        }
    }
    return false;
}
