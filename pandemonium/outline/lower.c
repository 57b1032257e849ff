/* From syntax tree to outline. Whatever is not regular, or is too large, is replaced by something
 * that matches more, and the outline stops being exact. Nothing is ever replaced by less. */
#include "outline/lower.h"

#include "automaton/regularity.h"
#include "outline/edges.h"
#include "outline/habits.h"
#include "outline/link.h"
#include "outline/writer.h"

enum {
    MAX_REQUIRED_COPIES = 16, /* of a repeated group; more become a loop */
    MAX_OPTIONAL_COPIES = 8,
    MAX_LISTED_CHARACTERS = 8, /* a class beyond ASCII that is spelled out as a choice */
    BASE_WORK = 2048,          /* nested repeats multiply, so the work is capped */
    WORK_PER_BYTE = 8,
    MANY_BRANCHES = 256,
    /* A loop may open two levels, and a character more of its own. */
    DEEPEST_FORK = PAN_MAX_DEPTH - 4
};

/* With only these, PCRE2 finds a match exactly when the regular expression has one. */
#define EVERYDAY_FEATURES                                                                          \
    (GRAMMAR_HAS_CR | GRAMMAR_HAS_KEEP | GRAMMAR_HAS_CALLOUT | GRAMMAR_HAS_TUNING | GRAMMAR_HAS_BSR)

/* With any of these, the answer depends on where the search starts. */
#define ROOTED_FEATURES                                                                            \
    (GRAMMAR_HAS_VERB | GRAMMAR_HAS_START_OFFSET | GRAMMAR_HAS_NOTEMPTY | GRAMMAR_HAS_UNKNOWN)

typedef struct {
    pan_writer writer;
    size_t work_left;
    bool lf_newlines;
    bool branchy;      /* some alternation is */
    bool looks_behind; /* the outline does */
    bool lazy;         /* some repeat is */
} lowering;

static void lower(lowering *low, const grammar_node *node);

static bool is_caseless(const grammar_node *node)
{
    return (node->options & GRAMMAR_CASELESS) != 0;
}

static void write_any(lowering *low, uint32_t min, uint32_t max)
{
    low->writer.exact = false;
    pan_write_run(&low->writer, &(pan_members){.set = PAN_ALL_BYTES}, min, max);
}

static void note_caseless_members(pan_writer *writer, const pan_byte_set *set)
{
    for (const char *letter = "ks"; writer->utf && *letter != '\0'; letter++) {
        if (pan_set_has(set, (unsigned)*letter)) {
            pan_note_caseless(writer, (unsigned)*letter);
        }
    }
}

static void add_class(pan_writer *writer, const grammar_node *node, pan_members *members)
{
    const grammar_class *class = node->set;
    bool ascii_only = writer->utf || writer->ucp;
    pan_byte_set set = {{class->members[0], class->members[1], ascii_only ? 0 : class->members[2],
                         ascii_only ? 0 : class->members[3]}};
    if (writer->utf && class->high == GRAMMAR_HIGH_LISTED && class->range_count == 0) {
        note_caseless_members(writer, &set);
    } else if (ascii_only && class->high != GRAMMAR_HIGH_NONE) {
        members->leads |= class->leads;
    }
    pan_set_unite(&members->set, &set);
    writer->exact &= class->exact;
}

static bool add_literal(pan_writer *writer, const grammar_node *node, pan_members *members)
{
    uint32_t character = node->literal.characters[0];
    if (node->literal.length != 1 ||
        (character >= PAN_FIRST_HIGH && (writer->utf || writer->ucp))) {
        return false;
    }
    pan_set_add(&members->set, character);
    if (is_caseless(node) && pan_is_letter(character)) {
        pan_set_add(&members->set, character ^ PAN_CASE_BIT);
        note_caseless_members(writer, &members->set);
    }
    return true;
}

/* If the node matches one character from a set, adds that set to `members`. */
static bool gather_members(pan_writer *writer, const grammar_node *node, pan_members *members)
{
    switch (node->kind) {
    case GRAMMAR_CLASS:
        add_class(writer, node, members);
        return true;
    case GRAMMAR_LITERAL:
        return add_literal(writer, node, members);
    case GRAMMAR_GROUP:
    case GRAMMAR_ALTERNATION:
        for (const grammar_node *child = node->child; child != NULL; child = child->next) {
            if (!gather_members(writer, child, members)) {
                return false;
            }
        }
        return true;
    default:
        return false;
    }
}

static bool is_short_list(const pan_writer *writer, const grammar_class *class)
{
    uint64_t count = 0;
    for (uint32_t i = 0; i < class->range_count; i++) {
        count += class->ranges[i].last - class->ranges[i].first + 1;
    }
    return writer->utf && class->exact && count > 0 && count <= MAX_LISTED_CHARACTERS;
}

static void lower_short_list(pan_writer *writer, const grammar_node *node, pan_members *ascii)
{
    pan_fork fork = pan_open_fork(writer);
    if (pan_set_next(&ascii->set, 0) < 256) {
        ascii->leads = 0;
        if (is_caseless(node)) {
            note_caseless_members(writer, &ascii->set);
        }
        pan_write_run(writer, ascii, 1, 1);
        pan_end_branch(writer, &fork);
    }
    for (uint32_t i = 0; i < node->set->range_count; i++) {
        for (uint32_t c = node->set->ranges[i].first; c <= node->set->ranges[i].last; c++) {
            pan_write_character(writer, c, is_caseless(node));
            pan_end_branch(writer, &fork);
        }
    }
    pan_close_fork(writer, &fork, (pan_node){.kind = PAN_NODE_CHOICE});
}

static void lower_class(pan_writer *writer, const grammar_node *node)
{
    pan_members members = {0};
    add_class(writer, node, &members);
    if (is_short_list(writer, node->set)) {
        lower_short_list(writer, node, &members);
    } else {
        pan_write_run(writer, &members, 1, 1);
    }
}

static void lower_branches(lowering *low, const grammar_node *first, const grammar_node *left_out,
                           pan_node node)
{
    pan_fork fork = pan_open_fork(&low->writer);
    for (const grammar_node *branch = first; branch != NULL; branch = branch->next) {
        if (branch != left_out) {
            lower(low, branch);
            pan_end_branch(&low->writer, &fork);
        }
    }
    pan_close_fork(&low->writer, &fork, node);
}

static void lower_optional(lowering *low, const grammar_node *node)
{
    pan_fork fork = pan_open_fork(&low->writer);
    lower(low, node);
    pan_end_branch(&low->writer, &fork);
    pan_end_branch(&low->writer, &fork);
    pan_close_fork(&low->writer, &fork, (pan_node){.kind = PAN_NODE_CHOICE});
}

/* Where nothing is counted, all characters beyond ASCII are any bytes beyond it. */
static void write_repeated_class(pan_writer *writer, const grammar_node *node, pan_members *members,
                                 uint32_t min, uint32_t max)
{
    if (members->leads != 0 && min == 0 && max == GRAMMAR_UNBOUNDED &&
        node->kind == GRAMMAR_CLASS && node->set->high == GRAMMAR_HIGH_ALL) {
        members->set.bits[2] = members->set.bits[3] = UINT64_MAX;
        members->leads = 0;
    }
    pan_write_run(writer, members, min, max);
}

/* The first branch of an alternation that is a class, if the node is such an alternation. */
static const grammar_node *class_among(const grammar_node **node)
{
    while ((*node)->kind == GRAMMAR_GROUP) {
        *node = (*node)->child;
    }
    const grammar_node *branch = (*node)->kind == GRAMMAR_ALTERNATION ? (*node)->child : NULL;
    while (branch != NULL && branch->kind != GRAMMAR_CLASS) {
        branch = branch->next;
    }
    return branch;
}

/* (?:[c]|x)* becomes [c]*(?:x[c]*)*, which goes round for each x and not for each byte. */
static void lower_loop(lowering *low, const grammar_node *body)
{
    pan_writer *writer = &low->writer;
    const grammar_node *class = class_among(&body);
    if (class == NULL) {
        lower_branches(low, body, NULL, (pan_node){.kind = PAN_NODE_LOOP});
        return;
    }
    pan_members members = {0};
    add_class(writer, class, &members);
    write_repeated_class(writer, class, &members, 0, GRAMMAR_UNBOUNDED);
    pan_fork loop = pan_open_fork(writer);
    if (body->child->next->next == NULL) {
        lower(low, body->child == class ? class->next : body->child);
    } else {
        lower_branches(low, body->child, class, (pan_node){.kind = PAN_NODE_CHOICE});
    }
    pan_write_run(writer, &members, 0, GRAMMAR_UNBOUNDED);
    pan_end_branch(writer, &loop);
    pan_close_fork(writer, &loop, (pan_node){.kind = PAN_NODE_LOOP});
}

static void lower_repeated_group(lowering *low, const grammar_node *body, uint32_t min,
                                 uint32_t max)
{
    uint32_t copies = min < MAX_REQUIRED_COPIES ? min : MAX_REQUIRED_COPIES;
    for (uint32_t i = 0; i < copies; i++) {
        lower(low, body);
    }
    if (copies == min && max - min <= MAX_OPTIONAL_COPIES) {
        for (uint32_t i = min; i < max; i++) {
            lower_optional(low, body);
        }
        return;
    }
    low->writer.exact &= copies == min && max == GRAMMAR_UNBOUNDED;
    lower_loop(low, body);
}

static void lower_repeat(lowering *low, const grammar_node *node)
{
    uint32_t min = node->repeat.min;
    uint32_t max = node->repeat.max;
#ifdef PAN_UNSOUND_RULE
    /* Never in the product: the tests must show that they catch this. */
    min += min == 0 && max > 0;
#endif
    const grammar_node *body = node->child;
    low->lazy |= node->repeat.greed == GRAMMAR_LAZY;
    pan_members members = {0};
    if (!gather_members(&low->writer, body, &members)) {
        lower_repeated_group(low, body, min, max);
        return;
    }
    write_repeated_class(&low->writer, body, &members, min, max);
}

static void lower_alternation(lowering *low, const grammar_node *node)
{
    pan_members members = {0};
    if (gather_members(&low->writer, node, &members)) {
        pan_write_run(&low->writer, &members, 1, 1);
        return;
    }
    size_t branches = 0;
    for (const grammar_node *branch = node->child; branch != NULL; branch = branch->next) {
        branches++;
    }
    low->branchy |= branches >= MANY_BRANCHES;
    lower_branches(low, node->child, NULL, (pan_node){.kind = PAN_NODE_CHOICE});
}

static void lower_anchor(lowering *low, grammar_anchor anchor)
{
    bool reads_newline = anchor == GRAMMAR_LINE_START || anchor == GRAMMAR_LINE_END ||
                         anchor == GRAMMAR_FINAL_NEWLINE;
    if (anchor != GRAMMAR_START_OFFSET && (low->lf_newlines || !reads_newline)) {
        pan_write_edge(&low->writer, pan_edge_of(anchor));
    }
}

static void lower_line_break(lowering *low)
{
    /* LF to CR, and the bytes of U+0085, U+2028 and U+2029. */
    const pan_members vertical = {.set = {{0x3C00, 0, UINT64_MAX, UINT64_MAX}}};
    low->writer.exact = false;
    pan_write_run(&low->writer, &vertical, 1, 3);
}

static void lower(lowering *low, const grammar_node *node)
{
    pan_writer *writer = &low->writer;
    size_t work = node->kind == GRAMMAR_LITERAL ? 1 + node->literal.length : 1;
    if (low->work_left < work || writer->depth > DEEPEST_FORK) {
        write_any(low, 0, PAN_UNBOUNDED);
        return;
    }
    low->work_left -= work;
    switch (node->kind) {
    case GRAMMAR_LITERAL:
        for (uint32_t i = 0; i < node->literal.length; i++) {
            pan_write_character(writer, node->literal.characters[i], is_caseless(node));
        }
        break;
    case GRAMMAR_CLASS:
        lower_class(writer, node);
        break;
    case GRAMMAR_SEQUENCE:
    case GRAMMAR_GROUP:
        for (const grammar_node *child = node->child; child != NULL; child = child->next) {
            lower(low, child);
        }
        break;
    case GRAMMAR_ALTERNATION:
        lower_alternation(low, node);
        break;
    case GRAMMAR_REPEAT:
        lower_repeat(low, node);
        break;
    case GRAMMAR_LOOKAROUND:
        if (!node->look.negated) {
            low->looks_behind |= node->look.behind;
            lower_branches(low, node->child, NULL,
                           (pan_node){.kind = PAN_NODE_LOOK, .behind = node->look.behind});
        }
        break;
    case GRAMMAR_ANCHOR:
        lower_anchor(low, node->anchor);
        break;
    case GRAMMAR_CONDITIONAL:
        lower_branches(low, node->child->next, NULL, (pan_node){.kind = PAN_NODE_CHOICE});
        break;
    case GRAMMAR_VERB:
        if (node->verb == GRAMMAR_FAIL) {
            pan_write_run(writer, &(pan_members){0}, 1, 1);
        }
        break;
    case GRAMMAR_LINE_BREAK:
        lower_line_break(low);
        break;
    case GRAMMAR_CLUSTER:
        write_any(low, 1, PAN_UNBOUNDED);
        break;
    case GRAMMAR_CODE_UNIT:
        write_any(low, 1, 1);
        break;
    case GRAMMAR_EMPTY:
    case GRAMMAR_DEFINE:
    case GRAMMAR_KEEP:
        break;
    default:
        write_any(low, 0, PAN_UNBOUNDED);
    }
}

const char *pan_why_opaque(const grammar_tree *tree)
{
    if (tree->root == NULL) {
        return tree->reason;
    }
    if (tree->features & GRAMMAR_HAS_ACCEPT) {
        return "(*ACCEPT) can end a match anywhere";
    }
    if ((tree->features & GRAMMAR_HAS_CODE_UNIT) && (tree->options & GRAMMAR_UTF)) {
        return "\\C can split a character";
    }
    return NULL;
}

static void lower_whole(lowering *low, const grammar_node *root, unsigned flags)
{
    bool line = (flags & PAN_WHOLE_LINE) != 0;
    if (flags & PAN_WHOLE_FLAGS) {
        pan_write_edge(&low->writer, line ? PAN_EDGE_START : PAN_EDGE_NO_WORD_BEFORE);
    }
    lower(low, root);
    if (flags & PAN_WHOLE_FLAGS) {
        pan_write_edge(&low->writer, line ? PAN_EDGE_END : PAN_EDGE_NO_WORD_AFTER);
    }
}

static bool is_everyday(const grammar_tree *tree)
{
    return tree->newline == GRAMMAR_NEWLINE_LF &&
           (tree->features & ~(unsigned)EVERYDAY_FEATURES) == 0;
}

bool pan_lower(pan_outlines *outlines, pan_folds *folds, grammar_tree *tree, pan_pattern *pattern)
{
    bool utf = (tree->options & GRAMMAR_UTF) != 0;
    unsigned traits =
        (utf ? PAN_TRAIT_UTF : 0U) | (tree->features & GRAMMAR_HAS_CR ? PAN_TRAIT_SEES_CR : 0U);
    if (pan_why_opaque(tree) != NULL) {
        pattern->traits = (uint16_t)traits;
        return true;
    }
    lowering low = {.work_left = BASE_WORK + (size_t)WORK_PER_BYTE * pattern->source_length,
                    .lf_newlines = tree->newline == GRAMMAR_NEWLINE_LF};
    pan_writer *writer = &low.writer;
    writer->outlines = outlines;
    writer->folds = folds;
    writer->utf = utf;
    writer->ucp = (tree->options & GRAMMAR_UCP) != 0;
    writer->mixes_case = utf && grammar_has_caseless_part(tree->root);
    traits |= is_everyday(tree) ? PAN_TRAIT_EVERYDAY : 0U; /* as PCRE2 gets it */
    pan_simplify(tree, pattern->flags);
    writer->exact = is_everyday(tree);
    lower_whole(&low, tree->root, pattern->flags);
    pan_list list = pan_end_list(writer);
    pattern->first = list.first;
    pattern->min_length = list.extent.min;
    if (writer->failed || !pan_link(outlines, pattern->first)) {
        return false;
    }
    if (pan_regularity_of(tree) == PAN_REGULAR) {
        bool looks_around =
            (tree->features & (GRAMMAR_HAS_LOOKAHEAD | GRAMMAR_HAS_LOOKBEHIND)) != 0;
        bool longest = (pattern->flags & PAN_LONGEST) &&
                       (!writer->exact || low.lazy || !pan_prefers_longest(outlines, list.first));
        traits |=
            PAN_TRAIT_REGULAR | (longest ? PAN_TRAIT_LONGEST : 0U) |
            (low.branchy ? PAN_TRAIT_BRANCHY : 0U) |
            (tree->features & GRAMMAR_HAS_ATOMIC ? 0U : PAN_TRAIT_SCREENABLE) |
            (pan_has_brief_attempts(outlines, list.first, looks_around) ? PAN_TRAIT_BRIEF : 0U);
    }
    traits |= pan_is_anchored(outlines, list.first) ? PAN_TRAIT_ANCHORED : 0U;
    traits |= low.looks_behind ? PAN_TRAIT_LOOKS_BEHIND : 0U;
    bool movable = low.lf_newlines && (tree->features & ROOTED_FEATURES) == 0;
    pattern->traits = (uint16_t)(traits | (writer->exact ? PAN_TRAIT_EXACT : 0U) |
                                 (writer->wide ? PAN_TRAIT_WIDE : 0U) |
                                 (writer->meets_strays ? PAN_TRAIT_STRAYS : 0U) |
                                 (writer->meets_rare_cases ? PAN_TRAIT_RARE_CASES : 0U) |
                                 (movable ? PAN_TRAIT_MOVABLE : 0U));
    return true;
}
