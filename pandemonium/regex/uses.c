#include "regex/uses.h"

#define VARIES UINT64_MAX
#define FIRST_VARYING_LOOKBEHIND_RELEASE 1043U
#define LOOKBEHIND_OPENING 4U /* (?<= */

#define CAPTURE_READERS                                                                            \
    (GRAMMAR_HAS_REFERENCE | GRAMMAR_HAS_CALL | GRAMMAR_HAS_CONDITIONAL | GRAMMAR_HAS_UNKNOWN)

static uint64_t length_of(const grammar_node *node);

static uint64_t length_of_children(const grammar_node *node)
{
    uint64_t total = 0;
    for (const grammar_node *child = node->child; child != NULL; child = child->next) {
        uint64_t length = length_of(child);
        bool alternative = node->kind == GRAMMAR_ALTERNATION && child != node->child;
        if (length > UINT32_MAX || (alternative && length != total)) {
            return VARIES;
        }
        total += alternative ? 0 : length;
    }
    return total > UINT32_MAX ? VARIES : total;
}

/* In characters; VARIES also where that is not known. */
static uint64_t length_of(const grammar_node *node)
{
    uint64_t each = 0;
    switch (node->kind) {
    case GRAMMAR_LITERAL:
        return node->literal.length;
    case GRAMMAR_CLASS:
        return 1;
    case GRAMMAR_EMPTY:
    case GRAMMAR_ANCHOR:
    case GRAMMAR_LOOKAROUND:
        return 0;
    case GRAMMAR_SEQUENCE:
    case GRAMMAR_ALTERNATION:
    case GRAMMAR_GROUP:
        return length_of_children(node);
    case GRAMMAR_REPEAT:
        each = node->repeat.min == node->repeat.max ? length_of_children(node) : VARIES;
        return each == VARIES ? VARIES : each * node->repeat.min;
    default:
        return VARIES;
    }
}

/* Its own branches may differ from each other, but not those of a group within it. */
static bool varies(const grammar_node *lookbehind)
{
    const grammar_node *content = lookbehind->child;
    bool own_branches = content->kind == GRAMMAR_ALTERNATION &&
                        content->start == lookbehind->start + LOOKBEHIND_OPENING;
    bool found = false;
    for (const grammar_node *branch = own_branches ? content->child : content; branch != NULL;
         branch = branch->next) {
        found |= length_of(branch) == VARIES;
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
        find_atomic_parts(node->child, in_atomic || possessive || (is_group && node->group.atomic),
                          in_possessive || possessive, found);
    }
}

pan_regex_use pan_sound_use(const grammar_tree *tree, pan_regex_use wanted, unsigned *flags)
{
    /* The JIT leaves stale captures in (a)*+. And it skips starts at which a repeat has failed
     * before, which is wrong in an atomic group: (?>\s+?)1 misses "  1". Verbs would notice if that
     * were switched off. */
    atomic_parts atomic = {false, false};
    if (tree->features & GRAMMAR_HAS_ATOMIC) {
        find_atomic_parts(tree->root, false, false, &atomic);
    }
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
