/*
 * Recursive descent over the tokens, with one token of lookahead.
 *
 * The tree is either right or absent: at the first thing that it does not understand, the parser
 * jumps out, and leaves its nodes to the arena. Recursion is bounded by MAX_NESTING.
 */
#include "parser.h"

#include <setjmp.h>
#include <string.h>

#include "arena.h"
#include "ascii_sets.h"
#include "class.h"
#include "lexer.h"
#include "vouch.h"

/* PCRE2's default limit on nested parentheses. */
#define MAX_NESTING 250U
/* Offsets have 32 bits, and the parser takes five bytes for each one of the pattern. */
#define MAX_PATTERN_LENGTH (UINT32_MAX / 8)

_Static_assert(4 * MAX_NESTING + 6 <= GRAMMAR_MAX_HEIGHT, "a tree may be too high");

typedef struct {
    pattern_lexer lexer;
    grammar_arena *arena;
    grammar_tree *tree;
    uint32_t *characters; /* the next free one; literals are slices of one array */
    uint32_t consumed;    /* offset of the end of the token before the lookahead */
    uint32_t depth;
    code_bound code;
    bool out_of_memory;
    jmp_buf way_out;
} parser;

typedef struct {
    grammar_node *first, *last;
} node_list;

static grammar_node *parse_alternation(parser *state, bool reset_captures);
static grammar_node *parse_sequence(parser *state);

static uint32_t token_start(const parser *state)
{
    return (uint32_t)(state->lexer.start - state->lexer.text);
}

static bool at(const parser *state, token_type type)
{
    return state->lexer.token.type == type;
}

static void advance(parser *state)
{
    state->consumed = (uint32_t)(state->lexer.cursor - state->lexer.text);
    grammar_lex(&state->lexer);
}

static _Noreturn void give_up(parser *state, const char *reason)
{
    state->tree->reason = reason;
    state->tree->reason_offset = token_start(state);
    longjmp(state->way_out, 1);
}

static void *allocate(parser *state, size_t size)
{
    void *memory = grammar_arena_take(state->arena, size);
    if (memory == NULL) {
        state->out_of_memory = true;
        give_up(state, "memory ran out");
    }
    return memory;
}

static uint32_t feature_of(grammar_kind kind)
{
    static const uint32_t features[GRAMMAR_UNKNOWN + 1] = {
        [GRAMMAR_REFERENCE] = GRAMMAR_HAS_REFERENCE,
        [GRAMMAR_CALL] = GRAMMAR_HAS_CALL,
        [GRAMMAR_CONDITIONAL] = GRAMMAR_HAS_CONDITIONAL,
        [GRAMMAR_DEFINE] = GRAMMAR_HAS_CONDITIONAL,
        [GRAMMAR_VERB] = GRAMMAR_HAS_VERB,
        [GRAMMAR_KEEP] = GRAMMAR_HAS_KEEP,
        [GRAMMAR_CODE_UNIT] = GRAMMAR_HAS_CODE_UNIT,
        [GRAMMAR_UNKNOWN] = GRAMMAR_HAS_UNKNOWN};
    return features[kind];
}

/* An empty node at the lookahead token. */
static grammar_node *new_node(parser *state, grammar_kind kind)
{
    grammar_node *node = allocate(state, sizeof *node);
    uint32_t start = token_start(state);
    *node =
        (grammar_node){.kind = kind, .options = state->lexer.options, .start = start, .end = start};
    state->tree->features |= feature_of(kind);
    return node;
}

static grammar_node *new_parent(parser *state, grammar_kind kind, const grammar_node *first)
{
    grammar_node *node = new_node(state, kind);
    node->child = first;
    node->start = first->start;
    node->end = state->consumed;
    return node;
}

/* Ends `node` with the lookahead token. */
static grammar_node *finish(parser *state, grammar_node *node)
{
    advance(state);
    node->end = state->consumed;
    return node;
}

static void link_last(node_list *list, grammar_node *node)
{
    if (list->last == NULL) {
        list->first = node;
    } else {
        list->last->next = node;
    }
    list->last = node;
}

static bool continues_literal(const grammar_node *last, const grammar_node *node)
{
    return last->kind == GRAMMAR_LITERAL && node->kind == GRAMMAR_LITERAL &&
           last->options == node->options &&
           last->literal.characters + last->literal.length == node->literal.characters;
}

/* Keeps a sequence flat, with no empty items, and its literals as long as they can be. */
static void append_item(node_list *items, grammar_node *node)
{
    grammar_node *item = node->kind == GRAMMAR_SEQUENCE ? (grammar_node *)node->child : node;
    while (item != NULL) {
        grammar_node *next = (grammar_node *)item->next;
        item->next = NULL;
        if (items->last != NULL && continues_literal(items->last, item)) {
            items->last->literal.length += item->literal.length;
            items->last->end = item->end;
        } else if (item->kind != GRAMMAR_EMPTY) {
            link_last(items, item);
        }
        item = next;
    }
}

/* A quantifier takes only the last character of a run, so the others go straight to `items`. */
static grammar_node *parse_literal(parser *state, node_list *items)
{
    grammar_node *run = new_node(state, GRAMMAR_LITERAL);
    uint32_t last_start = 0;
    uint32_t end_before_last = 0;
    run->literal.characters = state->characters;
    do {
        *state->characters = state->lexer.token.value;
        size_t plain = grammar_lex_plain_run(&state->lexer, state->characters + 1);
        uint32_t end = (uint32_t)(state->lexer.cursor - state->lexer.text);
        state->characters += 1 + plain;
        run->literal.length += (uint32_t)(1 + plain);
        last_start = plain > 0 ? end - 1 : token_start(state);
        end_before_last = plain > 0 ? end - 1 : run->end;
        finish(state, run);
    } while (at(state, TOKEN_CHARACTER));
    if (run->literal.length == 1 || !at(state, TOKEN_QUANTIFIER)) {
        return run;
    }
    grammar_node *last = allocate(state, sizeof *last);
    *last = *run;
    last->start = last_start;
    last->literal.characters = state->characters - 1;
    last->literal.length = 1;
    run->literal.length--;
    run->end = end_before_last;
    append_item(items, run);
    return last;
}

static grammar_node *parse_class(parser *state)
{
    grammar_node *node = new_node(state, GRAMMAR_CLASS);
    grammar_class *set = allocate(state, sizeof *set);
    grammar_range ranges[MAX_LISTED_RANGES];
    if (!grammar_read_class(&state->lexer, set, ranges)) {
        give_up(state, "syntax that the parser does not know");
    }
    size_t size = set->range_count * sizeof ranges[0];
    set->ranges = size == 0 ? NULL : memcpy(allocate(state, size), ranges, size);
    node->set = set;
    return finish(state, node);
}

static grammar_node *new_lookaround(parser *state, uint32_t bits)
{
    grammar_node *node = new_node(state, GRAMMAR_LOOKAROUND);
    node->look.behind = bits & LOOK_BEHIND;
    node->look.negated = bits & LOOK_NEGATED;
    node->look.non_atomic = bits & LOOK_NON_ATOMIC;
    state->tree->features |= node->look.behind ? GRAMMAR_HAS_LOOKBEHIND : GRAMMAR_HAS_LOOKAHEAD;
    return node;
}

/* PCRE2 reads [[:<:]] as \b(?=\w), so a quantifier takes only the lookaround. */
static grammar_node *parse_word_edge(parser *state, node_list *items)
{
    grammar_node *boundary = new_node(state, GRAMMAR_ANCHOR);
    grammar_node *look = new_lookaround(state, state->lexer.token.value);
    boundary->anchor = GRAMMAR_WORD_BOUNDARY;
    append_item(items, boundary);
    state->lexer.token = (pattern_token){.type = TOKEN_NAMED_SET, .value = NAMED_WORD};
    look->child = parse_class(state);
    look->end = state->consumed;
    return look;
}

/* Consumes an opening token, and returns the options to restore at the closing one. */
static uint32_t enter_group(parser *state)
{
    uint32_t outer_options = state->lexer.options;
    if (++state->depth > MAX_NESTING) {
        give_up(state, "groups are nested too deeply");
    }
    state->lexer.unusual |= state->depth > VOUCHED_NESTING;
    if (at(state, TOKEN_OPEN_PLAIN)) {
        state->lexer.options = state->lexer.token.value;
    }
    advance(state);
    return outer_options;
}

static void leave_group(parser *state, uint32_t outer_options)
{
    if (!at(state, TOKEN_CLOSE)) {
        give_up(state, "a group is not closed");
    }
    state->depth--;
    state->lexer.options = outer_options;
    advance(state);
}

static grammar_node *parse_parenthesised(parser *state)
{
    bool reset_captures = at(state, TOKEN_OPEN_BRANCH_RESET);
    uint32_t outer_options = enter_group(state);
    grammar_node *content = parse_alternation(state, reset_captures);
    leave_group(state, outer_options);
    return content;
}

static grammar_node *parse_content_of(parser *state, grammar_node *node)
{
    node->child = parse_parenthesised(state);
    node->end = state->consumed;
    return node;
}

static grammar_node *parse_capture(parser *state)
{
    grammar_node *node = new_node(state, GRAMMAR_GROUP);
    node->group.name = state->lexer.token.min;
    node->group.name_length = state->lexer.token.max - state->lexer.token.min;
    node->group.capture = ++state->lexer.captures;
    if (node->group.capture > state->tree->captures) {
        state->tree->captures = node->group.capture;
    }
    return parse_content_of(state, node);
}

static grammar_node *parse_special_group(parser *state)
{
    grammar_node *node = new_node(state, GRAMMAR_GROUP);
    node->group.atomic = state->lexer.token.value & SPECIAL_ATOMIC;
    node->group.script_run = state->lexer.token.value & SPECIAL_SCRIPT_RUN;
    state->tree->features |= (node->group.atomic ? GRAMMAR_HAS_ATOMIC : 0U) |
                             (node->group.script_run ? GRAMMAR_HAS_SCRIPT_RUN : 0U);
    return parse_content_of(state, node);
}

static grammar_node *parse_lookaround(parser *state)
{
    return parse_content_of(state, new_lookaround(state, state->lexer.token.value));
}

static grammar_node *parse_callout(parser *state)
{
    state->tree->features |= GRAMMAR_HAS_CALLOUT;
    return finish(state, new_node(state, GRAMMAR_EMPTY));
}

static grammar_node *parse_asserted_condition(parser *state)
{
    if (at(state, TOKEN_CALLOUT)) {
        parse_callout(state);
    }
    if (!at(state, TOKEN_OPEN_LOOK)) {
        give_up(state, "a condition that the parser does not know");
    }
    return parse_lookaround(state);
}

static grammar_node *parse_conditional(parser *state)
{
    grammar_node *node = new_node(state, GRAMMAR_CONDITIONAL);
    bool asserted = state->lexer.token.value != 0;
    uint32_t outer_options = enter_group(state);
    node_list parts = {0};
    link_last(&parts, asserted ? parse_asserted_condition(state) : new_node(state, GRAMMAR_EMPTY));
    link_last(&parts, parse_sequence(state));
    if (at(state, TOKEN_BAR)) {
        advance(state);
    }
    link_last(&parts, parse_sequence(state));
    leave_group(state, outer_options);
    node->child = parts.first;
    node->end = state->consumed;
    return node;
}

static grammar_node *parse_anchor(parser *state)
{
    grammar_node *node = new_node(state, GRAMMAR_ANCHOR);
    node->anchor = (grammar_anchor)state->lexer.token.value;
    state->tree->features |= node->anchor == GRAMMAR_START_OFFSET ? GRAMMAR_HAS_START_OFFSET : 0U;
    return finish(state, node);
}

static grammar_node *parse_verb(parser *state)
{
    grammar_node *node = new_node(state, GRAMMAR_VERB);
    node->verb = (grammar_verb)state->lexer.token.value;
    state->tree->features |= node->verb == GRAMMAR_ACCEPT ? GRAMMAR_HAS_ACCEPT : 0U;
    return finish(state, node);
}

/* Returns what a following quantifier would take. Anything before that goes to `items`. */
static grammar_node *parse_atom(parser *state, node_list *items)
{
    switch (state->lexer.token.type) {
    case TOKEN_CHARACTER:
        return parse_literal(state, items);
    case TOKEN_OPEN_PLAIN:
    case TOKEN_OPEN_BRANCH_RESET:
        return parse_parenthesised(state);
    case TOKEN_OPEN_CAPTURE:
        return parse_capture(state);
    case TOKEN_OPEN_SPECIAL:
        return parse_special_group(state);
    case TOKEN_OPEN_LOOK:
        return parse_lookaround(state);
    case TOKEN_OPEN_DEFINE:
        return parse_content_of(state, new_node(state, GRAMMAR_DEFINE));
    case TOKEN_OPEN_CONDITIONAL:
        return parse_conditional(state);
    case TOKEN_WORD_EDGE:
        return parse_word_edge(state, items);
    case TOKEN_ANCHOR:
        return parse_anchor(state);
    case TOKEN_VERB:
        return parse_verb(state);
    case TOKEN_CALLOUT:
        return parse_callout(state);
    case TOKEN_LEAF:
        return finish(state, new_node(state, (grammar_kind)state->lexer.token.value));
    case TOKEN_OPTIONS:
        state->lexer.options = state->lexer.token.value;
        return finish(state, new_node(state, GRAMMAR_EMPTY));
    default:
        return parse_class(state);
    }
}

static bool accept_suffix(parser *state, uint32_t suffix)
{
    bool found = at(state, TOKEN_QUANTIFIER) && state->lexer.token.value == suffix;
    if (found) {
        advance(state);
    }
    return found;
}

static grammar_node *parse_repeat(parser *state, const grammar_node *atom)
{
    grammar_node *node = new_parent(state, GRAMMAR_REPEAT, atom);
    node->repeat.min = state->lexer.token.min;
    node->repeat.max = state->lexer.token.max;
    advance(state);
    if (accept_suffix(state, '+')) {
        node->repeat.greed = GRAMMAR_POSSESSIVE;
        state->tree->features |= GRAMMAR_HAS_ATOMIC;
    } else if (accept_suffix(state, '?') != ((node->options & GRAMMAR_UNGREEDY) != 0)) {
        node->repeat.greed = GRAMMAR_LAZY;
    }
    node->end = state->consumed;
    return node;
}

static grammar_node *parse_sequence(parser *state)
{
    node_list items = {0};
    while (!at(state, TOKEN_END) && !at(state, TOKEN_BAR) && !at(state, TOKEN_CLOSE)) {
        token_type first = state->lexer.token.type;
        uint32_t start = token_start(state);
        code_bound before = state->code;
        grammar_node *item = parse_atom(state, &items);
        state->code =
            grammar_bound_atom(state->code, first, state->consumed - start, item->options);
        if (at(state, TOKEN_QUANTIFIER)) {
            state->code = grammar_bound_repeat(before, state->code, first, &state->lexer.token);
            item = parse_repeat(state, item);
        }
        append_item(&items, item);
    }
    if (items.first == NULL) {
        return new_node(state, GRAMMAR_EMPTY);
    }
    return items.first == items.last ? items.first
                                     : new_parent(state, GRAMMAR_SEQUENCE, items.first);
}

static grammar_node *parse_alternation(parser *state, bool reset_captures)
{
    uint32_t captures_before = state->lexer.captures;
    uint32_t most_captures = 0;
    node_list branches = {0};
    for (;;) {
        link_last(&branches, parse_sequence(state));
        if (state->lexer.captures > most_captures) {
            most_captures = state->lexer.captures;
        }
        if (!at(state, TOKEN_BAR)) {
            break;
        }
        state->code = grammar_bound_atom(state->code, TOKEN_BAR, 1, 0);
        state->lexer.captures = reset_captures ? captures_before : most_captures;
        advance(state);
    }
    state->lexer.captures = most_captures;
    return branches.first == branches.last ? branches.first
                                           : new_parent(state, GRAMMAR_ALTERNATION, branches.first);
}

/* Leaves the root NULL if the parser gives up. */
static void parse_body(parser *state)
{
    if (setjmp(state->way_out) != 0) {
        return;
    }
    size_t length = (size_t)(state->lexer.limit - state->lexer.cursor);
    state->characters = allocate(state, length * sizeof(uint32_t));
    advance(state);
    const grammar_node *root = parse_alternation(state, false);
    if (!at(state, TOKEN_END)) {
        give_up(state, "a parenthesis closes no group");
    }
    if (state->lexer.foreign) {
        state->tree->reason = "syntax that only PCRE2 can follow";
        root = new_parent(state, GRAMMAR_UNKNOWN, root);
    }
    state->tree->root = root;
}

bool grammar_parse(grammar_arena *arena, const void *pattern, size_t length, uint32_t options,
                   grammar_tree *tree)
{
    return grammar_parse_watched(arena, pattern, length, options, NULL, tree);
}

bool grammar_parse_watched(grammar_arena *arena, const void *pattern, size_t length,
                           uint32_t options, token_watcher *watcher, grammar_tree *tree)
{
    options |= (options & GRAMMAR_EXTENDED_MORE) ? GRAMMAR_EXTENDED : 0U;
    *tree = (grammar_tree){.options = options};
    if (length > MAX_PATTERN_LENGTH) {
        tree->reason = "the pattern is too long";
        return true;
    }
    uint8_t *text = grammar_arena_take(arena, length + 1);
    if (text == NULL) {
        return false;
    }
    if (length > 0) {
        memcpy(text, pattern, length);
    }
    text[length] = 0;

    parser state = {.arena = arena, .tree = tree};
    state.lexer = (pattern_lexer){.text = text,
                                  .start = text,
                                  .cursor = text,
                                  .limit = text + length,
                                  .options = options,
                                  .watcher = watcher};
    tree->features = grammar_lex_settings(&state.lexer);
    tree->options = state.lexer.options;
    tree->newline = state.lexer.newline;
    tree->body = (uint32_t)(state.lexer.cursor - text);
    parse_body(&state);
    /* Even a pattern with no tree may name CR further on. */
    while (state.lexer.cursor < state.lexer.limit) {
        grammar_lex(&state.lexer);
    }
    tree->features |= state.lexer.names_cr ? GRAMMAR_HAS_CR : 0U;
    tree->names_lf = state.lexer.names_lf;
    tree->vouched = !state.lexer.unusual && grammar_can_vouch(tree, state.code);
    return !state.out_of_memory;
}
