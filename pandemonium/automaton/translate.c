/* Each node is translated after what follows it, and is given that as `next`.
 *
 * Reversed, a pattern only has to pass the right records. So groups and preferences go, and so does
 * whatever is optional at its two ends: `\w+@\w+` becomes `\w@\w`. */
#include "automaton/translate.h"

#include <stdlib.h>

#include "automaton/regularity.h"

enum {
    SHORTEST_RUN = 3, /* fewer optional characters are better shared between patterns */
    /* Read loosely, a repeat counts no more required turns than this, nor more optional ones. */
    MOST_REQUIRED = 48,
    MOST_OPTIONAL = 12,
    /* These can make a pattern match where its tree does not, or change what its classes mean. */
    UNREADABLE_FEATURES = GRAMMAR_HAS_ACCEPT | GRAMMAR_HAS_CODE_UNIT | GRAMMAR_HAS_LIMIT
};

typedef struct {
    pan_graph *graph;
    const pan_charset_origin *pattern;
    bool reversed, loosely;
    size_t sure_below;
    uint32_t atomic_depth;
    PAN_ARRAY(uint32_t) stack;
    PAN_ARRAY(const grammar_node *) nodes;
    uint32_t ascii_charsets[2][PAN_FIRST_HIGH]; /* plus 1, by caselessness and character */
} translator;

/* `last` says that the pattern is reversed, and that nothing is required after this node. */
static uint32_t translate(translator *to, const grammar_node *node, uint32_t next, bool last);

static uint32_t charset_number(translator *to, bool made, const pan_charset *set)
{
    to->graph->failed |= !made;
    return pan_graph_charset(to->graph, set);
}

static uint32_t literal_charset(translator *to, uint32_t character, uint32_t options)
{
    uint32_t uncached = 0;
    uint32_t *known = character < PAN_FIRST_HIGH
                          ? &to->ascii_charsets[(options & GRAMMAR_CASELESS) != 0][character]
                          : &uncached;
    if (*known == 0) {
        pan_charset set;
        bool made = pan_charset_of_literal(to->pattern, character, options, &set);
        *known = charset_number(to, made, &set) + 1;
    }
    return *known - 1;
}

static uint32_t charset_of(translator *to, const grammar_node *character)
{
    if (character->kind == GRAMMAR_LITERAL) {
        return literal_charset(to, character->literal.characters[0], character->options);
    }
    pan_charset set;
    return charset_number(to, pan_charset_of_class(to->pattern, character, &set), &set);
}

static uint32_t word_charset(translator *to)
{
    pan_charset set;
    return charset_number(to, pan_charset_of_words(to->pattern, &set), &set);
}

static uint32_t edge_charset(translator *to, bool inner_newline, bool final_newline)
{
    pan_charset set = {.edge = true, .final_newline = final_newline};
    set.narrow.bits[0] = (uint64_t)inner_newline << '\n';
    return pan_graph_charset(to->graph, &set);
}

static uint32_t step(translator *to, pan_step_kind kind, uint32_t value, uint32_t next)
{
    return pan_graph_share(to->graph, (pan_step){kind, value, next, 0});
}

static uint32_t take(translator *to, uint32_t charset, uint32_t next)
{
    return step(to, PAN_STEP_TAKE, charset, next);
}

static pan_step split_step(const translator *to, uint32_t preferred, uint32_t other)
{
    return (pan_step){PAN_STEP_SPLIT, to->atomic_depth > 0, preferred, other};
}

static uint32_t split(translator *to, uint32_t preferred, uint32_t other)
{
    return preferred == other ? other
                              : pan_graph_share(to->graph, split_step(to, preferred, other));
}

/* `cases` speak of the text as it is written. */
static uint32_t peek(translator *to, uint32_t charset, uint32_t cases, uint32_t next)
{
    bool one_sided =
        (cases & PAN_PEEK_BOUNDARY) != 0 && (cases & PAN_PEEK_BOUNDARY) != PAN_PEEK_BOUNDARY;
    cases ^= to->reversed && one_sided ? PAN_PEEK_BOUNDARY : 0U;
    return pan_graph_share(to->graph, (pan_step){PAN_STEP_PEEK, charset, next, cases});
}

static void push(translator *to, uint32_t number)
{
    to->graph->failed |= !pan_push(&to->stack, number);
}

static uint32_t balanced_splits(translator *to, const uint32_t *branches, size_t count)
{
    if (count == 1) {
        return branches[0];
    }
    uint32_t other = balanced_splits(to, branches + count / 2, count - count / 2);
    return split(to, balanced_splits(to, branches, count / 2), other);
}

/* Pops the branches that lie above `base`. */
static uint32_t choice_of_pushed(translator *to, size_t base)
{
    size_t count = to->stack.count - base;
    to->stack.count = base;
    return to->graph->failed ? PAN_MATCH_STEP : balanced_splits(to, to->stack.items + base, count);
}

/* With no other steps between the branches' first ones, their reaches are tight: see values.h. */
static void line_up_branches(translator *to, size_t base)
{
    for (size_t i = base; i < to->stack.count && !to->graph->failed; i++) {
        pan_step first = to->graph->steps.items[to->stack.items[i]];
        if (first.kind == PAN_STEP_TAKE) {
            to->stack.items[i] = pan_graph_add(to->graph, first);
        }
    }
}

static uint32_t translate_branches(translator *to, const grammar_node *first, uint32_t next,
                                   bool last)
{
    size_t base = to->stack.count;
    for (const grammar_node *branch = first; branch != NULL; branch = branch->next) {
        push(to, translate(to, branch, next, last));
    }
    if (!to->reversed && to->stack.count - base >= PAN_MANY_BRANCHES) {
        line_up_branches(to, base);
    }
    return choice_of_pushed(to, base);
}

static bool is_at_an_end(const translator *to, uint32_t next, bool last)
{
    return last || (to->reversed && next == PAN_MATCH_STEP);
}

/* Whether the node matches the empty text, whatever lies around it. */
static bool is_optional(const grammar_node *node)
{
    switch (node->kind) {
    case GRAMMAR_REPEAT:
        return node->repeat.min == 0 || is_optional(node->child);
    case GRAMMAR_GROUP:
    case GRAMMAR_SEQUENCE:
    case GRAMMAR_ALTERNATION: {
        bool deciding = node->kind == GRAMMAR_ALTERNATION;
        for (const grammar_node *child = node->child; child != NULL; child = child->next) {
            if (is_optional(child) == deciding) {
                return deciding;
            }
        }
        return !deciding;
    }
    case GRAMMAR_EMPTY:
    case GRAMMAR_KEEP:
    case GRAMMAR_REFERENCE:
    case GRAMMAR_CALL:
    case GRAMMAR_UNKNOWN:
        return true;
    default:
        return false;
    }
}

static uint32_t translate_sequence_reversed(translator *to, const grammar_node *first,
                                            uint32_t next, bool last)
{
    const grammar_node *last_required = NULL;
    for (const grammar_node *item = first; last && item != NULL; item = item->next) {
        last_required = is_optional(item) ? last_required : item;
    }
    for (const grammar_node *item = first; item != NULL; item = item->next) {
        next = translate(to, item, next, item == last_required);
        if (item == last_required) {
            break;
        }
    }
    return next;
}

static uint32_t translate_sequence(translator *to, const grammar_node *first, uint32_t next)
{
    size_t base = to->nodes.count;
    for (const grammar_node *item = first; item != NULL; item = item->next) {
        /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
        to->graph->failed |= !pan_push(&to->nodes, item);
    }
    while (to->nodes.count > base) {
        next = translate(to, to->nodes.items[--to->nodes.count], next, false);
    }
    return next;
}

static uint32_t translate_literal(translator *to, const grammar_node *node, uint32_t next)
{
    uint32_t length = node->literal.length;
    for (uint32_t i = 0; i < length; i++) {
        uint32_t character = node->literal.characters[to->reversed ? i : length - 1 - i];
        next = take(to, literal_charset(to, character, node->options), next);
    }
    return next;
}

/* Marks, by their distance from `again`, the steps that `entry` leads to without taking. */
static void mark_reached(const pan_graph *graph, uint32_t entry, uint32_t again, uint32_t *marks)
{
    marks[entry - again] = 1;
    for (uint32_t s = entry; s > again; s--) {
        const pan_step *from = &graph->steps.items[s];
        if (marks[s - again] != 0 && from->kind != PAN_STEP_TAKE) {
            marks[from->next - again] = 1;
            if (from->kind == PAN_STEP_SPLIT) {
                marks[from->other - again] = 1;
            }
        }
    }
}

/* PCRE2 accepts an empty turn of a loop, and then leaves it. So a turn starts in a copy of the
 * steps that come before its first character, which ends in `exit` and not in `again`. */
static uint32_t start_of_turn(translator *to, uint32_t entry, uint32_t again, uint32_t exit)
{
    uint32_t *copies = to->graph->failed ? NULL : calloc(entry - again + 1, sizeof *copies);
    if (copies == NULL) {
        to->graph->failed = true;
        return PAN_MATCH_STEP;
    }
    mark_reached(to->graph, entry, again, copies);
    if (copies[0] != 0) {
        copies[0] = exit;
        for (uint32_t s = again + 1; s <= entry; s++) {
            pan_step copy = to->graph->steps.items[s];
            if (copies[s - again] == 0 || copy.kind == PAN_STEP_TAKE) {
                copies[s - again] = s;
                continue;
            }
            copy.next = copies[copy.next - again];
            if (copy.kind == PAN_STEP_SPLIT) {
                copy.other = copies[copy.other - again];
            }
            copies[s - again] = pan_graph_share(to->graph, copy);
        }
        entry = copies[entry - again];
    }
    free(copies);
    return entry;
}

static pan_step one_more(const translator *to, const grammar_node *repeat, uint32_t more,
                         uint32_t exit)
{
    return repeat->repeat.greed == GRAMMAR_LAZY ? split_step(to, exit, more)
                                                : split_step(to, more, exit);
}

/* One turn or more, or with a minimum of 0, any number. */
static uint32_t translate_loop(translator *to, const grammar_node *node, uint32_t next)
{
    bool optional = node->repeat.min == 0;
    if (to->reversed && pan_is_one_character(node->child)) {
        uint32_t charset = charset_of(to, node->child);
        return pan_graph_share_loop(to->graph, charset, optional ? next : take(to, charset, next));
    }
    uint32_t again = pan_graph_add(to->graph, split_step(to, next, next));
    uint32_t turn = translate(to, node->child, again, false);
    turn = to->reversed ? turn : start_of_turn(to, turn, again, next);
    if (to->graph->failed) {
        return PAN_MATCH_STEP;
    }
    to->graph->steps.items[again] = one_more(to, node, turn, next);
    if (!optional) {
        return turn;
    }
    /* A loop around this one may copy only steps that lead to earlier ones, which `again` does not.
     */
    return to->reversed ? again : pan_graph_add(to->graph, one_more(to, node, turn, next));
}

/* Up to `count` characters. Of several attempts within them, the youngest can go the furthest. */
static uint32_t translate_run(translator *to, uint32_t charset, uint32_t count, uint32_t next)
{
    size_t base = to->stack.count;
    uint32_t first = (uint32_t)to->graph->steps.count;
    to->graph->has_runs = true;
    push(to, next);
    for (uint32_t i = 0; i < count; i++) {
        next = pan_graph_add(to->graph, (pan_step){PAN_STEP_TAKE, charset, next, first});
        push(to, next);
    }
    return choice_of_pushed(to, base);
}

static uint32_t translate_optional_turns(translator *to, const grammar_node *node, uint32_t next)
{
    uint32_t count = node->repeat.max - node->repeat.min;
    if (to->reversed && pan_is_one_character(node->child) && count >= SHORTEST_RUN) {
        return translate_run(to, charset_of(to, node->child), count, next);
    }
    uint32_t rest = next;
    for (uint32_t i = 0; i < count && !to->graph->failed; i++) {
        uint32_t more = translate(to, node->child, rest, false);
        rest = pan_graph_share(to->graph, one_more(to, node, more, next));
    }
    return rest;
}

static uint32_t translate_turns(translator *to, const grammar_node *node, uint32_t count,
                                uint32_t next, bool last)
{
    for (uint32_t i = 0; i < count && !to->graph->failed; i++) {
        next = translate(to, node->child, next, last && i + 1 == count);
    }
    return next;
}

static uint32_t translate_repeat(translator *to, const grammar_node *node, uint32_t next, bool last)
{
    uint32_t min = node->repeat.min;
    uint32_t max = is_at_an_end(to, next, last) ? min : node->repeat.max;
    if (to->loosely && min > MOST_REQUIRED) {
        to->sure_below = 0;
        min = MOST_REQUIRED;
        max = is_at_an_end(to, next, last) ? min : GRAMMAR_UNBOUNDED;
    } else if (to->loosely && max != GRAMMAR_UNBOUNDED && max - min > MOST_OPTIONAL) {
        to->sure_below = pan_min(to->sure_below, (size_t)max + 1);
        max = GRAMMAR_UNBOUNDED;
    }
    if (min == max) {
        return translate_turns(to, node, min, next, last);
    }
    bool loops = max == GRAMMAR_UNBOUNDED;
    uint32_t plain = min - (loops && min > 0);
    next = to->reversed ? translate_turns(to, node, plain, next, false) : next;
    next = loops ? translate_loop(to, node, next) : translate_optional_turns(to, node, next);
    return to->reversed ? next : translate_turns(to, node, plain, next, false);
}

static uint32_t end_atomic(translator *to, uint32_t next)
{
    to->graph->has_atomics = true;
    to->atomic_depth++;
    return step(to, PAN_STEP_ATOMIC_END, 0, next);
}

static uint32_t begin_atomic(translator *to, uint32_t body)
{
    to->atomic_depth--;
    return step(to, PAN_STEP_ATOMIC_BEGIN, 0, body);
}

static uint32_t translate_group(translator *to, const grammar_node *node, uint32_t next)
{
    if (node->group.atomic) {
        return begin_atomic(to, translate(to, node->child, end_atomic(to, next), false));
    }
    if (node->group.capture == 0) {
        return translate(to, node->child, next, false);
    }
    uint32_t slot = 2 * node->group.capture;
    uint32_t body = translate(to, node->child, step(to, PAN_STEP_SAVE, slot + 1, next), false);
    return step(to, PAN_STEP_SAVE, slot, body);
}

static uint32_t translate_anchor(translator *to, grammar_anchor anchor, uint32_t next)
{
    switch (anchor) {
    case GRAMMAR_SUBJECT_START:
    case GRAMMAR_LINE_START:
        return peek(to, edge_charset(to, anchor == GRAMMAR_LINE_START, false), PAN_PEEK_BEHIND,
                    next);
    case GRAMMAR_SUBJECT_END:
    case GRAMMAR_FINAL_NEWLINE:
    case GRAMMAR_LINE_END:
        return peek(to, edge_charset(to, anchor == GRAMMAR_LINE_END, anchor != GRAMMAR_SUBJECT_END),
                    PAN_PEEK_AHEAD, next);
    case GRAMMAR_WORD_BOUNDARY:
        return peek(to, word_charset(to), PAN_PEEK_BOUNDARY, next);
    case GRAMMAR_NOT_WORD_BOUNDARY:
        return peek(to, word_charset(to), PAN_PEEK_ALWAYS ^ PAN_PEEK_BOUNDARY, next);
    default:
        return next;
    }
}

/* Longer text is left out, unless it must lie just outside the match, and so can be part of it. */
static uint32_t translate_lookaround(translator *to, const grammar_node *node, uint32_t next,
                                     bool last)
{
    if (pan_is_one_character(node->child)) {
        uint32_t cases = node->look.behind ? PAN_PEEK_BEHIND : PAN_PEEK_AHEAD;
        return peek(to, charset_of(to, node->child),
                    node->look.negated ? PAN_PEEK_ALWAYS ^ cases : cases, next);
    }
    bool outside = node->look.behind ? next == PAN_MATCH_STEP : last;
    return outside && !node->look.negated ? translate(to, node->child, next, last) : next;
}

/* CR LF, or else one vertical space: CR alone never matches before LF. */
static uint32_t translate_line_break(translator *to, uint32_t next)
{
    uint32_t cr = literal_charset(to, '\r', 0);
    uint32_t lf = literal_charset(to, '\n', 0);
    pan_charset others = pan_charset_of_vertical_spaces(to->graph->utf);
    others.narrow.bits[0] &= ~(UINT64_C(1) << '\r');
    uint32_t other = take(to, pan_graph_charset(to->graph, &others), next);
    uint32_t after_cr = to->reversed ? take(to, cr, next) : next;
    after_cr =
        split(to, take(to, lf, after_cr), peek(to, lf, PAN_PEEK_ALWAYS ^ PAN_PEEK_AHEAD, after_cr));
    return split(to, to->reversed ? after_cr : take(to, cr, after_cr), other);
}

static uint32_t translate_any_text(translator *to, uint32_t next)
{
    pan_charset everything = pan_charset_of_everything(to->graph->utf);
    return pan_graph_share_loop(to->graph, pan_graph_charset(to->graph, &everything), next);
}

static uint32_t translate(translator *to, const grammar_node *node, uint32_t next, bool last)
{
    if (is_at_an_end(to, next, last) && is_optional(node)) {
        return next;
    }
    switch (node->kind) {
    case GRAMMAR_LITERAL:
        return translate_literal(to, node, next);
    case GRAMMAR_CLASS:
        return take(to, charset_of(to, node), next);
    case GRAMMAR_SEQUENCE:
        return to->reversed ? translate_sequence_reversed(to, node->child, next, last)
                            : translate_sequence(to, node->child, next);
    case GRAMMAR_ALTERNATION:
        return translate_branches(to, node->child, next, last);
    case GRAMMAR_CONDITIONAL:
        return translate_branches(to, node->child->next, next, last);
    case GRAMMAR_REPEAT:
        return to->reversed || node->repeat.greed != GRAMMAR_POSSESSIVE
                   ? translate_repeat(to, node, next, last)
                   : begin_atomic(to, translate_repeat(to, node, end_atomic(to, next), false));
    case GRAMMAR_GROUP:
        return to->reversed ? translate(to, node->child, next, last)
                            : translate_group(to, node, next);
    case GRAMMAR_LOOKAROUND:
        return translate_lookaround(to, node, next, last);
    case GRAMMAR_ANCHOR:
        return translate_anchor(to, node->anchor, next);
    case GRAMMAR_KEEP:
        return to->reversed ? next : step(to, PAN_STEP_SAVE, 0, next);
    case GRAMMAR_LINE_BREAK:
        return translate_line_break(to, next);
    case GRAMMAR_EMPTY:
    case GRAMMAR_DEFINE:
    case GRAMMAR_VERB:
        return next;
    default:
        return translate_any_text(to, next);
    }
}

static uint32_t whole_edge(translator *to, uint32_t side, uint32_t next)
{
    unsigned flags = to->pattern->source->flags;
    return flags & PAN_WHOLE_LINE   ? peek(to, edge_charset(to, false, false), side, next)
           : flags & PAN_WHOLE_WORD ? peek(to, word_charset(to), PAN_PEEK_ALWAYS ^ side, next)
                                    : next;
}

static uint32_t translate_pattern(translator *to)
{
    uint32_t next = whole_edge(to, to->reversed ? PAN_PEEK_BEHIND : PAN_PEEK_AHEAD, PAN_MATCH_STEP);
    next = translate(to, to->pattern->tree->root, next, to->reversed && next == PAN_MATCH_STEP);
    free(to->stack.items);
    free(to->nodes.items);
    return whole_edge(to, to->reversed ? PAN_PEEK_AHEAD : PAN_PEEK_BEHIND, next);
}

uint32_t pan_translate_exactly(pan_graph *graph, const pan_charset_origin *pattern)
{
    return translate_pattern(&(translator){.graph = graph, .pattern = pattern});
}

uint32_t pan_translate_reversed(pan_graph *graph, const pan_charset_origin *pattern, bool loosely,
                                size_t *sure_below)
{
    const grammar_tree *tree = pattern->tree;
    translator to = {.graph = graph, .pattern = pattern, .reversed = true, .loosely = loosely};
    bool regular = pan_regularity_of(tree) == PAN_REGULAR;
    bool readable = regular || (tree->root != NULL && !(tree->features & UNREADABLE_FEATURES) &&
                                tree->newline == GRAMMAR_NEWLINE_LF &&
                                !(tree->features & GRAMMAR_HAS_BSR) && pan_fits_in_steps(tree));
    to.sure_below = regular && !(tree->features & GRAMMAR_HAS_ATOMIC) ? SIZE_MAX : 0;
    uint32_t entry = readable ? translate_pattern(&to) : PAN_MATCH_STEP;
    *sure_below = to.sure_below;
    /* What matches everywhere is reported once, and not at every character. */
    return entry == PAN_MATCH_STEP ? translate_anchor(&to, GRAMMAR_SUBJECT_START, entry) : entry;
}
