/* Sizes are upper bounds on what translate.c makes, and saturate just past the limit. */
#include "automaton/regularity.h"

enum {
    IRREGULAR_FEATURES = GRAMMAR_HAS_VERB | GRAMMAR_HAS_START_OFFSET | GRAMMAR_HAS_REFERENCE |
                         GRAMMAR_HAS_CALL | GRAMMAR_HAS_CONDITIONAL | GRAMMAR_HAS_SCRIPT_RUN |
                         GRAMMAR_HAS_CODE_UNIT | GRAMMAR_HAS_UNKNOWN | GRAMMAR_HAS_NOTEMPTY |
                         GRAMMAR_HAS_LIMIT,
    LINE_BREAK_STEPS = 8,
    ANY_TEXT_STEPS = 3
};

typedef struct {
    uint64_t steps;
    uint64_t copies; /* steps more, for the loops whose bodies may be empty */
    bool may_be_empty;
} extent;

typedef struct {
    bool irregular, has_line_break;
} findings;

static uint64_t saturated(uint64_t steps)
{
    return steps > PAN_MAX_STEPS ? PAN_MAX_STEPS + 1 : steps;
}

static extent extent_of(const grammar_node *node, findings *found);

static extent extent_of_repeat(const grammar_node *node, findings *found)
{
    extent body = extent_of(node->child, found);
    uint64_t min = node->repeat.min;
    bool loops = node->repeat.max == GRAMMAR_UNBOUNDED;
    uint64_t times = loops ? min + (min == 0) : node->repeat.max;
    uint64_t splits = times - min + loops;
    uint64_t brackets = node->repeat.greed == GRAMMAR_POSSESSIVE ? 2 : 0;
    /* Even an empty body takes time to write out. */
    uint64_t steps = (body.steps + (body.steps == 0)) * times + splits + brackets;
    uint64_t copies = body.copies * times + (loops && body.may_be_empty ? body.steps : 0);
    return (extent){saturated(steps), saturated(copies), min == 0 || body.may_be_empty};
}

static extent extent_of_children(const grammar_node *node, bool alternatives, findings *found)
{
    extent sum = {0, 0, !alternatives};
    uint64_t branches = 0;
    for (const grammar_node *child = node->child; child != NULL; child = child->next) {
        extent part = extent_of(child, found);
        sum.steps = saturated(sum.steps + part.steps + (alternatives && child->next != NULL));
        branches += alternatives;
        sum.copies = saturated(sum.copies + part.copies);
        sum.may_be_empty = alternatives ? sum.may_be_empty || part.may_be_empty
                                        : sum.may_be_empty && part.may_be_empty;
    }
    sum.steps = saturated(sum.steps + (branches >= PAN_MANY_BRANCHES ? branches : 0));
    return sum;
}

static extent extent_of(const grammar_node *node, findings *found)
{
    extent inner;
    switch (node->kind) {
    case GRAMMAR_LITERAL:
        return (extent){saturated(node->literal.length), 0, false};
    case GRAMMAR_CLASS:
        return (extent){1, 0, false};
    case GRAMMAR_EMPTY:
    case GRAMMAR_ANCHOR:
    case GRAMMAR_KEEP:
        return (extent){node->kind != GRAMMAR_EMPTY, 0, true};
    case GRAMMAR_SEQUENCE:
        return extent_of_children(node, false, found);
    case GRAMMAR_ALTERNATION:
    case GRAMMAR_CONDITIONAL:
        return extent_of_children(node, true, found);
    case GRAMMAR_REPEAT:
        return extent_of_repeat(node, found);
    case GRAMMAR_GROUP:
        inner = extent_of(node->child, found);
        inner.steps = saturated(inner.steps + 2);
        return inner;
    case GRAMMAR_LOOKAROUND:
        found->irregular |= !pan_is_one_character(node->child);
        inner = extent_of(node->child, found);
        inner.may_be_empty = true;
        return inner;
    case GRAMMAR_LINE_BREAK:
        found->has_line_break = true;
        return (extent){LINE_BREAK_STEPS, 0, false};
    default:
        found->irregular = true;
        return (extent){ANY_TEXT_STEPS, 0, true};
    }
}

static bool fits(extent size)
{
    return size.steps + size.copies <= PAN_MAX_STEPS;
}

pan_regularity pan_regularity_of(const grammar_tree *tree)
{
    if (tree->root == NULL || (tree->features & IRREGULAR_FEATURES) ||
        tree->newline != GRAMMAR_NEWLINE_LF) {
        return PAN_IRREGULAR;
    }
    findings found = {false, false};
    extent size = extent_of(tree->root, &found);
    /* The tree does not say which line breaks (*BSR_...) chose. */
    if (found.irregular || (found.has_line_break && (tree->features & GRAMMAR_HAS_BSR))) {
        return PAN_IRREGULAR;
    }
    return fits(size) ? PAN_REGULAR : PAN_TOO_LARGE;
}

bool pan_fits_in_steps(const grammar_tree *tree)
{
    findings found = {false, false};
    return fits(extent_of(tree->root, &found));
}
