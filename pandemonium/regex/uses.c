#include "regex/uses.h"

#define FIRST_VARYING_LOOKBEHIND_RELEASE 1043U
#define FIRST_SOUND_LOOKAHEAD_RELEASE 1045U
#define LOOKBEHIND_OPENING 4U /* (?<= */

#define CAPTURE_READERS                                                                            \
    (GRAMMAR_HAS_REFERENCE | GRAMMAR_HAS_CALL | GRAMMAR_HAS_CONDITIONAL | GRAMMAR_HAS_UNKNOWN)

/* Its own branches may differ from each other, but not those of a group within it. */
static bool varies(const grammar_node *lookbehind)
{
    const grammar_node *content = lookbehind->child;
    bool own_branches = content->kind == GRAMMAR_ALTERNATION &&
                        content->start == lookbehind->start + LOOKBEHIND_OPENING;
    bool found = false;
    for (const grammar_node *branch = own_branches ? content->child : content; branch != NULL;
         branch = branch->next) {
        grammar_extent extent = grammar_extent_of(branch);
        found |= extent.min != extent.max;
    }
    return found;
}

static bool has_varying_lookbehind(const grammar_node *node)
{
    for (; node != NULL; node = node->next) {
        if ((node->kind == GRAMMAR_LOOKAROUND && node->look.behind && varies(node)) ||
            has_varying_lookbehind(node->child)) {
            return true;
        }
    }
    return false;
}

static bool has_named_group(const grammar_node *node)
{
    for (; node != NULL; node = node->next) {
        if ((node->kind == GRAMMAR_GROUP && node->group.name_length > 0) ||
            has_named_group(node->child)) {
            return true;
        }
    }
    return false;
}

typedef struct {
    bool atomic_repeat;      /* a repeat without a bound, in an atomic group */
    bool possessive_capture; /* a capture in a possessive repeat */
    bool optional_group;     /* an atomic or possessive one that can match nothing */
} atomic_parts;

static void find_atomic_parts(const grammar_node *node, bool in_atomic, bool in_possessive,
                              atomic_parts *found)
{
    for (; node != NULL; node = node->next) {
        bool is_group = node->kind == GRAMMAR_GROUP;
        bool is_repeat = node->kind == GRAMMAR_REPEAT;
        bool possessive = is_repeat && node->repeat.greed == GRAMMAR_POSSESSIVE;
        found->atomic_repeat |= in_atomic && is_repeat && node->repeat.max == GRAMMAR_UNBOUNDED;
        found->possessive_capture |= in_possessive && is_group && node->group.capture != 0;
        bool atomic_group =
            possessive ? node->child->kind != GRAMMAR_CLASS : is_group && node->group.atomic;
        found->optional_group |= atomic_group && grammar_extent_of(node).min == 0;
        find_atomic_parts(node->child, in_atomic || possessive || (is_group && node->group.atomic),
                          in_possessive || possessive, found);
    }
}

static bool may_begin_with_lookahead(const grammar_node *node)
{
    if (node->kind == GRAMMAR_LOOKAROUND) {
        return !node->look.behind && !node->look.negated;
    }
    for (const grammar_node *child = node->child; child != NULL; child = child->next) {
        if (may_begin_with_lookahead(child)) {
            return true;
        }
        if (node->kind == GRAMMAR_SEQUENCE && grammar_extent_of(child).min > 0) {
            break;
        }
    }
    return false;
}

pan_regex_use pan_sound_use(const grammar_tree *tree, pan_regex_use wanted, unsigned *flags)
{
    /* Both engines count the character of a leading lookahead twice: (?=a)b?a misses "a". */
    if ((tree->features & (GRAMMAR_HAS_LOOKAHEAD | GRAMMAR_HAS_VERB)) == GRAMMAR_HAS_LOOKAHEAD &&
        tree->root != NULL && pan_regex_release() < FIRST_SOUND_LOOKAHEAD_RELEASE &&
        may_begin_with_lookahead(tree->root)) {
        *flags |= PAN_REGEX_PLAIN_START;
    }
    atomic_parts atomic = {false, false, false};
    if (tree->features & GRAMMAR_HAS_ATOMIC) {
        find_atomic_parts(tree->root, false, false, &atomic);
    }
    /* Both take the end of such a group for the end of the pattern: a*(?:bc)?+a misses "aa". */
    *flags |= atomic.optional_group ? PAN_REGEX_PLAIN_REPEATS : 0U;
    if (wanted == PAN_REGEX_INTERPRET) {
        return wanted;
    }
    /* The JIT leaves stale captures in (a)*+. And it skips starts at which a repeat has failed
     * before, which is wrong in an atomic group: (?>\s+?)1 misses "  1". Verbs would notice if that
     * were switched off. */
    if (atomic.possessive_capture ||
        (atomic.atomic_repeat && (tree->features & GRAMMAR_HAS_VERB))) {
        return PAN_REGEX_INTERPRET;
    }
    *flags |= atomic.atomic_repeat ? PAN_REGEX_PLAIN_START : 0U;
    /* The JIT gets some of these wrong, as (?<=(?:a)?+), in 10.46 and 10.48 at least. */
    if ((tree->features & GRAMMAR_HAS_LOOKBEHIND) &&
        pan_regex_release() >= FIRST_VARYING_LOOKBEHIND_RELEASE &&
        has_varying_lookbehind(tree->root)) {
        return PAN_REGEX_INTERPRET;
    }
    /* Named groups would still capture, and within (?| their new numbers could clash. */
    bool needs_captures = tree->root == NULL || (tree->features & CAPTURE_READERS) != 0;
    return wanted != PAN_REGEX_JIT && (needs_captures || has_named_group(tree->root))
               ? PAN_REGEX_JIT
               : wanted;
}
