/*
 * One pass, left to right, that follows GNU grep where POSIX leaves a form undefined.
 *
 * Invariant: `operand` is where the output's last repeatable item starts, so that a second
 * quantifier can wrap it in a group. Otherwise PCRE2 would read a+? as lazy and a*+ as possessive.
 */
#include "rules/posix.h"

#include "encodings.h"

#define NO_OPERAND SIZE_MAX

enum {
    MAX_REPEAT = 32767, /* GNU's RE_DUP_MAX */
    MAX_DEPTH = 250     /* PCRE2's limit on nested parentheses */
};

typedef struct {
    size_t in_pattern;
    size_t in_output;
} open_group;

typedef struct {
    const char *pattern;
    size_t length;
    size_t at;
    size_t token; /* where the token being read starts */
    posix_dialect dialect;
    buffer *out;
    const char *error;
    size_t operand;
    size_t repeats;     /* quantifiers on the operand so far */
    bool operand_empty; /* it is an assertion, which PCRE2 repeats only in a group */
    bool branch_start;
    size_t depth;
    open_group groups[MAX_DEPTH];
} translator;

static bool is_one_of(char byte, const char *set)
{
    return byte != '\0' && strchr(set, byte) != NULL;
}

static bool looking_at(const translator *state, const char *text)
{
    size_t length = strlen(text);
    return state->length - state->at >= length &&
           memcmp(state->pattern + state->at, text, length) == 0;
}

static bool take(translator *state, const char *text)
{
    bool found = looking_at(state, text);
    state->at += found ? strlen(text) : 0;
    return found;
}

static void begin_operand(translator *state)
{
    state->operand = state->out->length;
    state->repeats = 0;
    state->operand_empty = false;
    state->branch_start = false;
}

static void begin_branch(translator *state, const char *text)
{
    buffer_add_text(state->out, text);
    state->operand = NO_OPERAND;
    state->branch_start = true;
}

/* Copies the next character, with a backslash if it is one of `special`. */
static void copy_character(translator *state, const char *special)
{
    size_t length = state->dialect.utf8
                        ? pan_utf8_step(state->pattern + state->at, state->length - state->at)
                        : 1;
    if (is_one_of(state->pattern[state->at], special)) {
        buffer_add_byte(state->out, '\\');
    }
    buffer_add(state->out, state->pattern + state->at, length);
    state->at += length;
}

/* Takes the token's last byte, and any that complete its character, as text. */
static void add_literal(translator *state)
{
    state->at--;
    begin_operand(state);
    copy_character(state, "\\^$.[]|()?*+{}");
}

static void add_item(translator *state, const char *text)
{
    begin_operand(state);
    buffer_add_text(state->out, text);
}

static void add_assertion(translator *state, const char *text)
{
    bool leading = state->operand == NO_OPERAND;
    add_item(state, text);
    state->operand_empty = true;
    if (leading && !state->dialect.extended) {
        state->operand = NO_OPERAND; /* in ^*, the star is text */
    }
}

/* False if there is nothing to repeat: -E then ignores the quantifier. */
static bool begin_repeat(translator *state)
{
    if (state->operand == NO_OPERAND) {
        return false;
    }
    if (state->repeats == MAX_DEPTH) {
        state->error = "more quantifiers on one item than the nesting limit of 250";
    } else if (state->repeats > 0 || state->operand_empty) {
        buffer_insert(state->out, state->operand, "(?:");
        buffer_add_byte(state->out, ')');
    }
    state->repeats++;
    return true;
}

static void add_quantifier(translator *state, char quantifier)
{
    if (begin_repeat(state)) {
        buffer_add_byte(state->out, quantifier);
    } else if (!state->dialect.extended) {
        add_literal(state);
    }
}

/* -1 if there are no digits. */
static long take_count(translator *state)
{
    long count = -1;
    while (state->at < state->length && is_one_of(state->pattern[state->at], "0123456789")) {
        count = (count < 0 ? 0 : count * 10) + (state->pattern[state->at++] - '0');
        count = count > MAX_REPEAT ? MAX_REPEAT + 1 : count;
    }
    return count;
}

static void add_interval(translator *state)
{
    bool extended = state->dialect.extended;
    if (!extended && state->operand == NO_OPERAND) {
        add_literal(state);
        return;
    }
    size_t after_brace = state->at;
    long low = take_count(state);
    bool ranged = take(state, ",");
    long high = ranged ? take_count(state) : low;
    bool closed = take(state, extended ? "}" : "\\}");
    if (!closed && extended) {
        state->at = after_brace;
        add_literal(state);
    } else if (!closed || (low < 0 && !ranged) || (high >= 0 && low > high)) {
        state->error = "invalid interval; expected {N}, {N,}, {,M} or {N,M} with N at most M";
    } else if (low > MAX_REPEAT || high > MAX_REPEAT) {
        state->error = "the count is above the limit of 32767";
    } else if (begin_repeat(state)) {
        buffer_add_byte(state->out, '{');
        buffer_add_number(state->out, low < 0 ? 0 : (uint64_t)low, 0);
        buffer_add_byte(state->out, ',');
        if (high >= 0) {
            buffer_add_number(state->out, (uint64_t)high, 0);
        }
        buffer_add_byte(state->out, '}');
    }
}

static const char *class_for_pcre2(const translator *state, const char *name)
{
    if (strcmp(name, "[:digit:]") == 0) {
        return "0-9"; /* POSIX has only ten digits, in every locale */
    }
    if (strcmp(name, "[:xdigit:]") == 0) {
        return "0-9A-Fa-f"; /* from 10.43, PCRE2 adds the full-width forms */
    }
    bool has_case = strcmp(name, "[:upper:]") == 0 || strcmp(name, "[:lower:]") == 0;
    return has_case && state->dialect.caseless ? "[:alpha:]" : name;
}

static void add_named_class(translator *state)
{
    static const char *const classes[] = {"[:alnum:]", "[:alpha:]", "[:blank:]", "[:cntrl:]",
                                          "[:digit:]", "[:graph:]", "[:lower:]", "[:print:]",
                                          "[:punct:]", "[:space:]", "[:upper:]", "[:xdigit:]"};
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        if (take(state, classes[i])) {
            buffer_add_text(state->out, class_for_pcre2(state, classes[i]));
            return;
        }
    }
    state->token = state->at;
    state->error = "unknown character class";
}

/* One character of a bracket expression: itself, [.c.] or [=c=]. */
static void add_member(translator *state)
{
    const char *closing = take(state, "[.") ? ".]" : take(state, "[=") ? "=]" : "";
    if (state->at < state->length) {
        copy_character(state, "\\^[]-:.=");
    }
    if (!take(state, closing)) {
        state->error = "a collating element or equivalence class must be one character";
    }
}

static bool at_range_dash(const translator *state)
{
    return looking_at(state, "-") && !looking_at(state, "-]") && state->at + 1 < state->length;
}

static void add_bracket_item(translator *state)
{
    if (looking_at(state, "[:")) {
        add_named_class(state);
    } else {
        add_member(state);
        if (!at_range_dash(state)) {
            return;
        }
        if (!looking_at(state, "-[:")) {
            copy_character(state, "");
            add_member(state);
        }
    }
    if (state->error == NULL && at_range_dash(state)) {
        state->token = state->at;
        state->error = "invalid range end";
    }
}

static void add_bracket(translator *state)
{
    add_item(state, take(state, "^") ? "[^" : "[");
    size_t first = state->at;
    while (state->error == NULL && (state->at == first || !take(state, "]"))) {
        if (state->at == state->length) {
            state->error = "unmatched [";
            return;
        }
        add_bracket_item(state);
    }
    if (state->error == NULL && state->at - first > 3 && state->pattern[first] == ':' &&
        state->pattern[state->at - 2] == ':') {
        state->error = "character class syntax is [[:space:]], not [:space:]";
    }
    buffer_add_byte(state->out, ']');
}

static void open_parenthesis(translator *state)
{
    if (state->depth == MAX_DEPTH) {
        state->error = "parentheses are nested deeper than the limit of 250";
        return;
    }
    state->groups[state->depth++] = (open_group){state->token, state->out->length};
    begin_branch(state, "(");
}

static void close_parenthesis(translator *state)
{
    if (state->depth > 0) {
        add_item(state, ")");
        state->operand = state->groups[--state->depth].in_output;
    } else if (state->dialect.extended) {
        add_literal(state);
    } else {
        state->error = "unmatched \\)";
    }
}

/* These take a backslash in -G and none in -E. */
static void add_operator(translator *state, char symbol)
{
    switch (symbol) {
    case '(':
        open_parenthesis(state);
        break;
    case ')':
        close_parenthesis(state);
        break;
    case '|':
        begin_branch(state, "|");
        break;
    case '{':
        add_interval(state);
        break;
    default:
        add_quantifier(state, symbol);
    }
}

static void add_escape(translator *state, char letter)
{
    static const char assertion_letters[] = "<>bB`'";
    static const char *const assertions[] = {"\\b(?=\\w)", "\\b(?<=\\w)", "\\b",
                                             "\\B",        "\\A",         "\\z"};
    if (is_one_of(letter, assertion_letters)) {
        add_assertion(state, assertions[strchr(assertion_letters, letter) - assertion_letters]);
    } else if (is_one_of(letter, "wWsS")) {
        add_item(state, (const char[]){'\\', letter, '\0'});
    } else if (is_one_of(letter, "123456789")) {
        add_item(state, (const char[]){'\\', 'g', '{', letter, '}', '\0'});
    } else {
        add_literal(state);
    }
}

static bool at_branch_end(const translator *state)
{
    return state->at == state->length || looking_at(state, "\\)") || looking_at(state, "\\|");
}

static void add_token(translator *state)
{
    state->token = state->at;
    bool escaped = take(state, "\\");
    if (state->at == state->length) {
        state->error = "trailing backslash";
        return;
    }
    char byte = state->pattern[state->at++];
    bool extended = state->dialect.extended;
    if (escaped != extended && is_one_of(byte, "()|{+?")) {
        add_operator(state, byte);
    } else if (escaped) {
        add_escape(state, byte);
    } else if (byte == '*') {
        add_quantifier(state, byte);
    } else if (byte == '[') {
        add_bracket(state);
    } else if (byte == '.') {
        add_item(state, state->dialect.multiline ? "(?s:.)" : ".");
    } else if (byte == '^' && (extended || state->branch_start)) {
        add_assertion(state, "^");
    } else if (byte == '$' && (extended || at_branch_end(state))) {
        add_assertion(state, state->dialect.multiline ? "\\z" : "$");
    } else {
        add_literal(state);
    }
}

const char *posix_translate(const char *pattern, size_t length, posix_dialect dialect, buffer *out,
                            size_t *error_offset)
{
    translator state = {.pattern = pattern, .length = length, .dialect = dialect, .out = out};
    out->length = 0;
    begin_branch(&state, "");
    while (state.error == NULL && state.at < length) {
        add_token(&state);
    }
    if (state.error == NULL && state.depth > 0) {
        state.token = state.groups[state.depth - 1].in_pattern;
        state.error = dialect.extended ? "unmatched (" : "unmatched \\(";
    }
    *error_offset = state.token;
    return state.error;
}
