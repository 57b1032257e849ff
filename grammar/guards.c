/* Guards that guard nothing. Both kinds are told by the next character alone, and what cannot be
 * told within the allowance of work stays as it is. */
#include "grammar.h"

#include "ascii_sets.h"

enum {
    UNREADABLE_FEATURES = GRAMMAR_HAS_VERB | GRAMMAR_HAS_REFERENCE | GRAMMAR_HAS_CALL |
                          GRAMMAR_HAS_CONDITIONAL | GRAMMAR_HAS_SCRIPT_RUN | GRAMMAR_HAS_CODE_UNIT |
                          GRAMMAR_HAS_UNKNOWN,
    GUARD_FEATURES = GRAMMAR_HAS_ATOMIC | GRAMMAR_HAS_LOOKAHEAD,
    WORK_PER_BYTE = 16,
    FIRST_HIGH = 0x80
};

/* What can come next. */
typedef struct {
    uint64_t ascii[2];
    bool high, end;
} outlook;

static const outlook anything = {{UINT64_MAX, UINT64_MAX}, true, true};

/* What follows a node: perhaps `again` once more, then the list `rest`, then `outer`. The chain
 * ends where success is final: with the pattern, a lookaround or an atomic part. */
typedef struct sequel {
    const grammar_node *again, *rest;
    const struct sequel *outer;
} sequel;

typedef struct {
    int64_t work_left;
    uint32_t features; /* of the guards that stay */
} survey;

static void add_ascii(outlook *next, uint32_t character)
{
    next->ascii[character / 64] |= UINT64_C(1) << character % 64;
}

static void add_literal(outlook *next, const grammar_node *node)
{
    uint32_t character = node->literal.characters[0];
    bool caseless = (node->options & GRAMMAR_CASELESS) != 0;
    /* Under Unicode, cases cross the border of ASCII. */
    bool crosses = caseless && (node->options & (GRAMMAR_UTF | GRAMMAR_UCP));
    next->high |= crosses || character >= FIRST_HIGH;
    if (character < FIRST_HIGH) {
        add_ascii(next, character);
        add_ascii(next, caseless && is_ascii_letter(character) ? character ^ CASE_BIT : character);
    } else if (crosses) {
        next->ascii[1] = UINT64_MAX;
    }
}

/* Adds what the node can begin with. False if it may also leave that to what follows it. */
static bool add_start(survey *done, const grammar_node *node, outlook *next)
{
    switch (--done->work_left < 0 ? GRAMMAR_UNKNOWN : node->kind) {
    case GRAMMAR_LITERAL:
        add_literal(next, node);
        return true;
    case GRAMMAR_CLASS:
        next->ascii[0] |= node->set->members[0];
        next->ascii[1] |= node->set->members[1];
        next->high |= node->set->high != GRAMMAR_HIGH_NONE;
        return true;
    case GRAMMAR_ANCHOR:
        if (node->anchor < GRAMMAR_SUBJECT_END || node->anchor > GRAMMAR_LINE_END) {
            return false;
        }
        add_ascii(next, '\n');
        next->end = true;
        return true;
    case GRAMMAR_EMPTY:
    case GRAMMAR_KEEP:
    case GRAMMAR_LOOKAROUND:
        return false;
    case GRAMMAR_REPEAT:
        return add_start(done, node->child, next) && node->repeat.min > 0;
    case GRAMMAR_GROUP:
    case GRAMMAR_SEQUENCE:
    case GRAMMAR_ALTERNATION: {
        bool all = true;
        for (const grammar_node *child = node->child; child != NULL; child = child->next) {
            bool decides = add_start(done, child, next);
            if (decides && node->kind == GRAMMAR_SEQUENCE) {
                return true;
            }
            all &= decides;
        }
        return all;
    }
    default:
        *next = anything;
        return true;
    }
}

static outlook outlook_of(survey *done, const sequel *after)
{
    outlook next = {0};
    for (; after != NULL && --done->work_left >= 0; after = after->outer) {
        if (after->again != NULL) {
            add_start(done, after->again, &next);
        }
        for (const grammar_node *node = after->rest; node != NULL; node = node->next) {
            if (add_start(done, node, &next)) {
                return next;
            }
        }
    }
    return anything;
}

static bool meet(outlook a, outlook b)
{
    return ((a.ascii[0] & b.ascii[0]) | (a.ascii[1] & b.ascii[1])) != 0 || (a.high && b.high) ||
           (a.end && b.end);
}

/* Whether the node fails at once wherever what follows could succeed in its place. */
static bool excludes(survey *done, const grammar_node *node, const sequel *after)
{
    outlook own = {0};
    return add_start(done, node, &own) && !meet(own, outlook_of(done, after));
}

static sequel sequel_of(const grammar_node *node, const grammar_node *child, const sequel *after)
{
    return (sequel){node->kind == GRAMMAR_REPEAT && node->repeat.max > 1 ? child : NULL,
                    node->kind == GRAMMAR_SEQUENCE ? child->next : NULL, after};
}

static bool branches_exclude_later_ones(survey *done, const grammar_node *branch,
                                        const sequel *after)
{
    outlook earlier = {0};
    for (; branch->next != NULL; branch = branch->next) {
        outlook own = {0};
        if (!add_start(done, branch, &own) || meet(own, earlier)) {
            return false;
        }
        add_start(done, branch, &earlier);
    }
    return !meet(earlier, outlook_of(done, &(sequel){NULL, branch, after}));
}

/* Whether, at each choice in the node, the next character rules out all ways before any that can
 * lead on. The first way through it is then the only one that can. */
static bool is_decided(survey *done, const grammar_node *node, const sequel *after)
{
    if (node->kind == GRAMMAR_LOOKAROUND) {
        return true;
    }
    if (--done->work_left < 0 ||
        (node->kind == GRAMMAR_ALTERNATION &&
         !branches_exclude_later_ones(done, node->child, after)) ||
        (node->kind == GRAMMAR_REPEAT && node->repeat.min != node->repeat.max &&
         (node->repeat.greed == GRAMMAR_LAZY || !excludes(done, node->child, after)))) {
        return false;
    }
    for (const grammar_node *child = node->child; child != NULL; child = child->next) {
        sequel inner = sequel_of(node, child, after);
        if (!is_decided(done, child, &inner)) {
            return false;
        }
    }
    return true;
}

static void drop_within(survey *done, grammar_node *node, const sequel *after)
{
    bool is_group = node->kind == GRAMMAR_GROUP;
    if (node->kind == GRAMMAR_LOOKAROUND) {
        if (node->look.negated && !node->look.behind && excludes(done, node->child, after)) {
            node->kind = GRAMMAR_EMPTY;
            node->child = NULL;
            return;
        }
        done->features |= node->look.behind ? 0U : GRAMMAR_HAS_LOOKAHEAD;
        after = NULL;
    } else if (is_group
                   ? node->group.atomic
                   : node->kind == GRAMMAR_REPEAT && node->repeat.greed == GRAMMAR_POSSESSIVE) {
        if (!is_decided(done, node, after)) {
            done->features |= GRAMMAR_HAS_ATOMIC;
            after = NULL;
        } else if (is_group) {
            node->group.atomic = false;
        } else {
            node->repeat.greed = GRAMMAR_GREEDY;
        }
    }
    for (const grammar_node *child = node->child; child != NULL; child = child->next) {
        sequel inner = sequel_of(node, child, after);
        drop_within(done, (grammar_node *)child, &inner);
    }
}

void grammar_drop_needless_guards(grammar_tree *tree)
{
    if (tree->root == NULL || !(tree->features & GUARD_FEATURES) ||
        (tree->features & UNREADABLE_FEATURES) || tree->newline != GRAMMAR_NEWLINE_LF) {
        return;
    }
    survey done = {.work_left = WORK_PER_BYTE * ((int64_t)tree->root->end + 1)};
    /* The nodes lie in an arena, and are constant only to their readers. */
    drop_within(&done, (grammar_node *)tree->root, NULL);
    tree->features = (tree->features & ~(uint32_t)GUARD_FEATURES) | done.features;
}
