/* A reference becomes a group with its definition inside, piece by piece. No map back to the
 * sources is kept: to place an error, the rule is expanded again as far as the byte in question,
 * and the stack of scopes is then the chain of names.
 *
 * Invariant: a definition closes all that it opens, so PCRE2 finds its faults within its bytes. */
#include "rules/expand.h"

#include <stdio.h>
#include <stdlib.h>

#include "encodings.h"
#include "rules/ruby.h"

/* Names and comments are read but not written, so the size of the result does not bound the time.
 */
#define MAX_WORK (8 * (size_t)PAN_MAX_PATTERN_LENGTH)
#define NO_ATOM SIZE_MAX

typedef struct {
    size_t start;      /* in the output */
    bool was_extended; /* outside it */
    bool is_implied;   /* by Ruby's (?i), which holds to the end of the group around it */
} open_group;

/* The rule, or one use of a definition. */
typedef struct scope {
    const struct scope *parent;
    size_t depth;
    pan_entry entry;
    pan_cursor in;
    bool is_ruby;
    bool is_extended;
    size_t outer_groups;  /* how many were open when it began */
    size_t private_use;   /* not 0: it has back-references by number, and its groups this number */
    size_t private_count; /* of those groups so far */
    size_t atom;          /* where the last one starts in the output */
    bool is_quantified;   /* that atom */
} scope;

typedef struct {
    pan_grok *grok;
    pan_expansion *result;
    pan_output *out;
    size_t sought;
    PAN_ARRAY(open_group) groups;
    size_t private_uses;
} expander;

static bool is_going(const expander *self)
{
    return !self->result->stopped && !self->out->failed;
}

static void put_link(pan_output *chain, pan_chars name)
{
    pan_put_text(chain, chain->bytes.count > 0 ? " -> " : "");
    pan_put_chars(chain, name);
}

static void put_chain(pan_output *chain, const scope *inner)
{
    if (inner->parent != NULL) {
        put_chain(chain, inner->parent);
        put_link(chain, pan_entry_name(&inner->entry));
    }
}

/* `last`, unless empty, is a name that could not be entered. */
static void stop_before(expander *self, const scope *here, const char *place, const char *reason,
                        pan_chars last)
{
    if (!is_going(self)) {
        return;
    }
    pan_expansion *result = self->result;
    result->stopped = true;
    snprintf(result->reason, sizeof result->reason, "%s%s%.*s", reason, last.length > 0 ? ": " : "",
             (int)last.length, last.bytes);
    result->definition = here->parent != NULL ? here->entry : (pan_entry){0};
    result->offset = (size_t)(place - here->entry.text);
    put_chain(&result->chain, here);
    if (last.length > 0) {
        put_link(&result->chain, last);
    }
    pan_put_chars(&result->chain, (pan_chars){"", 1});
}

static void stop(expander *self, const scope *here, const char *place, const char *reason)
{
    stop_before(self, here, place, reason, (pan_chars){"", 0});
}

/* The text from `start` to the cursor has become the output from `written` on. */
static void account(expander *self, const scope *here, const char *start, size_t written)
{
    size_t read = (size_t)(here->in.at - start);
    size_t count = self->out->bytes.count;
    self->result->work += read + count - written;
    if (count > self->sought) {
        bool copied = count - written == read && self->sought >= written;
        stop(self, here, start + (copied ? self->sought - written : 0), "");
    } else if (count > PAN_MAX_PATTERN_LENGTH || self->result->work > MAX_WORK) {
        stop(self, here, start, "the expansion is longer than the limit of 1048576 bytes");
    }
}

static void copy_since(expander *self, const scope *here, const char *start)
{
    pan_put_chars(self->out, pan_read_since(&here->in, start));
}

/* ---- Groups ---- */

static bool has_open_group(const expander *self, const scope *here)
{
    return self->groups.count > here->outer_groups;
}

static void close_implied_groups(expander *self, scope *here)
{
    while (has_open_group(self, here) && self->groups.items[self->groups.count - 1].is_implied) {
        self->groups.count--;
        pan_put_text(self->out, ")");
    }
}

static void close_group(expander *self, scope *here)
{
    close_implied_groups(self, here);
    if (has_open_group(self, here)) {
        open_group closed = self->groups.items[--self->groups.count];
        here->atom = closed.start;
        here->is_extended = closed.was_extended;
    } else if (here->parent != NULL) {
        stop(self, here, here->in.at, "unmatched closing parenthesis");
    }
    here->in.at++;
    pan_put_text(self->out, ")");
}

/* Takes a name between these two, where a group is opened or referred to. */
static bool take_named(expander *self, scope *here, const char *opener, const char *closer)
{
    pan_cursor ahead = here->in;
    if (!pan_take(&ahead, opener) || pan_sees_one_of(&ahead, "=!*+-" PAN_DIGITS)) {
        return false;
    }
    pan_chars name = pan_take_until(&ahead, ">'}()");
    if (name.length == 0 || !pan_take(&ahead, closer)) {
        return false;
    }
    here->in = ahead;
    pan_put_text(self->out, opener);
    pan_put_field_group(self->grok, self->out, name, PAN_FIELD_TEXT);
    pan_put_text(self->out, closer);
    return true;
}

/* (?flags) or (?flags: . Returns the last byte of that, or 0 if neither is here. */
static char take_flags(expander *self, scope *here)
{
    pan_cursor ahead = here->in;
    if (!pan_take(&ahead, "(?")) {
        return 0;
    }
    pan_chars letters = pan_take_run(&ahead, "imnsxJU^-", SIZE_MAX);
    if (!pan_sees_one_of(&ahead, ":)")) {
        return 0;
    }
    char last = *ahead.at++;
    here->in = ahead;
    pan_put_text(self->out, "(?");
    bool sets = true;
    for (const char *letter = letters.bytes; letter < letters.bytes + letters.length; letter++) {
        sets = sets && *letter != '-';
        if (*letter == 'x' || *letter == '^') {
            here->is_extended = sets && *letter == 'x';
        }
        /* Ruby's m lets a dot match a line end. */
        pan_put_chars(self->out, (pan_chars){here->is_ruby && *letter == 'm' ? "s" : letter, 1});
    }
    pan_put_text(self->out, last == ':' || here->is_ruby ? ":" : ")");
    return last;
}

/* A definition's plain groups would shift the numbers of the rule's own, and slow it down. */
static void put_plain_group(expander *self, scope *here)
{
    if (here->private_use > 0) {
        pan_put_text(self->out, "(?<");
        pan_put_private_group(self->out, here->private_use, ++here->private_count);
        pan_put_text(self->out, ">");
    } else {
        pan_put_text(self->out, here->parent != NULL ? "(?:" : "(");
    }
}

/* Comments and verbs hold text that is not syntax. */
static bool take_opaque_group(pan_cursor *in)
{
    pan_cursor ahead = *in;
    if (!pan_take(&ahead, "(?#") &&
        !(pan_take(&ahead, "(*") && pan_sees_one_of(&ahead, PAN_CAPITALS ":"))) {
        return false;
    }
    if (!pan_take_through(&ahead, ")")) {
        return false;
    }
    *in = ahead;
    return true;
}

static void open_group_here(expander *self, scope *here)
{
    const char *start = here->in.at;
    if (take_opaque_group(&here->in)) {
        copy_since(self, here, start);
        return;
    }
    if (take_named(self, here, "(?P=", ")") || take_named(self, here, "(?P>", ")") ||
        take_named(self, here, "(?&", ")")) {
        return;
    }
    open_group opened = {.start = self->out->bytes.count, .was_extended = here->is_extended};
    char flags_end = take_flags(self, here);
    opened.is_implied = flags_end == ')';
    here->atom = NO_ATOM;
    if (opened.is_implied && !here->is_ruby) {
        return;
    }
    self->out->failed |= !pan_push(&self->groups, opened);
    if (flags_end != 0 || take_named(self, here, "(?<", ">") ||
        take_named(self, here, "(?P<", ">") || take_named(self, here, "(?'", "'") ||
        take_named(self, here, "(?(<", ">)")) {
        return;
    }
    if (pan_take(&here->in, "(?") || pan_take(&here->in, "(*")) {
        /* The parentheses of a condition are no group, unless it is an assertion. */
        if (!pan_sees(&here->in, "(?") && !pan_sees(&here->in, "(*") && pan_take(&here->in, "(")) {
            pan_take_through(&here->in, ")");
        }
        copy_since(self, here, start);
    } else {
        here->in.at++;
        put_plain_group(self, here);
    }
}

/* ---- Other pieces ---- */

/* 1 to 9 for \1 to \9 with no further digit, and else 0. */
static size_t back_reference_at(pan_cursor in)
{
    bool found = pan_take(&in, "\\") && pan_take_run(&in, PAN_DIGITS, 2).length == 1;
    return found ? (size_t)(in.at[-1] - '0') : 0;
}

static bool has_back_reference(pan_cursor in)
{
    for (pan_take_until(&in, "\\"); in.at < in.end; pan_take_until(&in, "\\")) {
        if (back_reference_at(in) > 0) {
            return true;
        }
        pan_skip_escape(&in);
    }
    return false;
}

static void put_escape(expander *self, scope *here)
{
    const char *start = here->in.at;
    size_t group = here->private_use > 0 ? back_reference_at(here->in) : 0;
    if (group > 0) {
        here->in.at += 2;
        pan_put_text(self->out, "\\k<");
        pan_put_private_group(self->out, here->private_use, group);
        pan_put_text(self->out, ">");
    } else if (take_named(self, here, "\\k<", ">") || take_named(self, here, "\\k'", "'") ||
               take_named(self, here, "\\k{", "}") || take_named(self, here, "\\g<", ">") ||
               take_named(self, here, "\\g{", "}")) {
        return;
    } else if (here->is_ruby && pan_left(&here->in) == 1) {
        stop(self, here, start, "\\ at end of pattern");
    } else if (here->is_ruby) {
        bool quotes = pan_sees(&here->in, "\\Q");
        pan_ruby_escape(&here->in, self->out);
        pan_put_text(self->out, quotes ? "\\E" : "");
    } else {
        pan_skip_escape(&here->in);
        copy_since(self, here, start);
    }
}

static void put_class(expander *self, scope *here)
{
    pan_cursor *in = &here->in;
    const char *start = in->at;
    if (here->is_ruby) {
        const char *reason = pan_ruby_class(in, self->out);
        if (reason != NULL) {
            stop(self, here, in->at, reason);
        }
        return;
    }
    in->at++;
    pan_take(in, "^");
    pan_take(in, "]");
    while (in->at < in->end && !pan_take(in, "]")) {
        if (pan_sees(in, "\\")) {
            pan_skip_escape(in);
        } else if (!pan_skip_posix_class(in)) {
            in->at++;
        }
    }
    copy_since(self, here, start);
}

/* Ruby repeats a repeat, as in a{2}+, where PCRE2 needs a group around the first. */
static bool put_quantifier(expander *self, scope *here)
{
    pan_bytes *bytes = &self->out->bytes;
    size_t atom_end = bytes->count;
    if (here->atom == NO_ATOM || !pan_ruby_quantifier(&here->in, self->out)) {
        return false;
    }
    if (here->is_quantified) {
        size_t end = bytes->count;
        pan_put_text(self->out, "(?:)");
        if (!self->out->failed) {
            uint8_t *atom = bytes->items + here->atom;
            memmove(bytes->items + atom_end + 4, bytes->items + atom_end, end - atom_end);
            memmove(atom + 3, atom, atom_end - here->atom);
            memcpy(atom, (const uint8_t[]){'(', '?', ':'}, 3);
            bytes->items[atom_end + 3] = ')';
            self->result->work += end - here->atom;
        }
    }
    here->is_quantified = true;
    return true;
}

static void put_piece(expander *self, scope *here)
{
    pan_cursor *in = &here->in;
    const char *start = in->at;
    if (here->is_extended && pan_sees_one_of(in, "# \t")) {
        if (*in->at++ == '#') {
            pan_take_through(in, "\n");
        }
        /* A definition's comment would run on into the rest of the rule. */
        pan_put_chars(self->out, here->is_ruby ? (pan_chars){" ", 1} : pan_read_since(in, start));
        return;
    }
    if (here->is_ruby && put_quantifier(self, here)) {
        return;
    }
    here->atom = *start == '|' ? NO_ATOM : self->out->bytes.count;
    here->is_quantified = false;
    if (*start == '\\') {
        put_escape(self, here);
    } else if (*start == '[') {
        put_class(self, here);
    } else if (*start == '(') {
        open_group_here(self, here);
    } else if (*start == ')') {
        close_group(self, here);
    } else if (here->is_ruby && pan_sees_one_of(in, "^$")) {
        pan_put_text(self->out, *in->at++ == '^' ? "(?m:^)" : "(?m:$)");
    } else {
        in->at += pan_utf8_step(in->at, pan_left(in));
        copy_since(self, here, start);
    }
}

/* ---- References ---- */

static void expand_scope(expander *self, scope *here);

/* In PCRE2, %{2} is two percent signs. */
static bool sees_reference(pan_cursor in)
{
    if (!pan_take(&in, "%{")) {
        return false;
    }
    pan_take_run(&in, PAN_DIGITS, SIZE_MAX);
    return pan_sees_one_of(&in, PAN_NAME_BYTES);
}

typedef struct {
    pan_chars name, field;
    pan_field_type type;
} reference;

static bool take_type(pan_cursor *in, pan_field_type *type)
{
    /* The last three are Elasticsearch's names. */
    static const pan_field types[] = {{"int", PAN_FIELD_INT},
                                      {"float", PAN_FIELD_FLOAT},
                                      {"long", PAN_FIELD_INT},
                                      {"double", PAN_FIELD_FLOAT},
                                      {"string", PAN_FIELD_TEXT}};
    pan_cursor ahead = *in;
    pan_chars word = pan_take_run(&ahead, PAN_NAME_BYTES, SIZE_MAX);
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        if (pan_equals(word, types[i].name)) {
            *type = types[i].type;
            *in = ahead;
            return true;
        }
    }
    return false;
}

/* Returns NULL, or what is wrong at the cursor. */
static const char *take_reference(pan_cursor *in, reference *found)
{
    static const char usage[] = "expected %{NAME}, %{NAME:field} or %{NAME:field:type}";
    pan_take(in, "%{");
    found->name = pan_take_run(in, PAN_NAME_BYTES, SIZE_MAX);
    if (pan_take(in, ":")) {
        found->field = pan_take_until(in, ":{}");
        if (found->field.length == 0 || memchr(found->field.bytes, '\0', found->field.length)) {
            return usage;
        }
        if (pan_take(in, ":") && !take_type(in, &found->type)) {
            return "unknown type; a field may be :int or :float";
        }
    }
    return pan_take(in, "}") ? NULL : usage;
}

static const char *reason_not_to_enter(const scope *here, const pan_entry *definition)
{
    if (definition->text == NULL) {
        return "unknown grok name";
    }
    for (const scope *outer = here; outer->parent != NULL; outer = outer->parent) {
        if (outer->entry.text == definition->text) {
            return "a loop of grok definitions";
        }
    }
    return here->depth < PAN_MAX_GROK_DEPTH
               ? NULL
               : "grok definitions are nested deeper than the limit of 100";
}

static void enter(expander *self, const scope *here, const pan_entry *definition)
{
    scope inner = {.parent = here,
                   .depth = here->depth + 1,
                   .entry = *definition,
                   .in = pan_cursor_on(pan_entry_pattern(definition)),
                   .is_ruby = !definition->verbatim,
                   .outer_groups = self->groups.count,
                   .atom = NO_ATOM};
    inner.private_use = has_back_reference(inner.in) ? ++self->private_uses : 0;
    /* The rule's (?x) is about its own blanks. */
    pan_put_text(self->out, here->is_extended ? "(?-x)" : "");
    expand_scope(self, &inner);
    size_t written = self->out->bytes.count;
    close_implied_groups(self, &inner);
    if (has_open_group(self, &inner)) {
        stop(self, &inner, inner.in.at, "missing closing parenthesis");
    }
    pan_put_text(self->out, ")");
    account(self, &inner, inner.in.at, written);
}

static void put_reference(expander *self, scope *here)
{
    const char *start = here->in.at;
    reference found = {0};
    const char *reason = take_reference(&here->in, &found);
    if (reason != NULL) {
        stop(self, here, here->in.at, reason);
        return;
    }
    const pan_entry *definition = pan_grok_definition(self->grok, found.name);
    if (definition == NULL) {
        self->out->failed = true;
        return;
    }
    reason = reason_not_to_enter(here, definition);
    if (reason != NULL) {
        stop_before(self, here, found.name.bytes, reason, found.name);
        return;
    }
    here->atom = self->out->bytes.count;
    here->is_quantified = false;
    pan_put_text(self->out, found.field.length > 0 ? "(?<" : "(?:");
    if (found.field.length > 0) {
        pan_put_field_group(self->grok, self->out, found.field, found.type);
        pan_put_text(self->out, ">");
    }
    account(self, here, start, here->atom);
    if (is_going(self)) {
        enter(self, here, definition);
    }
}

static void expand_scope(expander *self, scope *here)
{
    while (here->in.at < here->in.end && is_going(self)) {
        const char *start = here->in.at;
        size_t written = self->out->bytes.count;
        if (sees_reference(here->in)) {
            put_reference(self, here);
        } else {
            put_piece(self, here);
            account(self, here, start, written);
        }
    }
}

bool pan_may_hold_grok(pan_chars pattern)
{
    static const char *const signs[] = {"%{", "(?<", "(?P<", "(?'"};
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++) {
        if (memmem(pattern.bytes, pattern.length, signs[i], strlen(signs[i])) != NULL) {
            return true;
        }
    }
    return false;
}

bool pan_expand(pan_grok *grok, const pan_entry *rule, size_t sought, pan_expansion *result)
{
    *result = (pan_expansion){0};
    expander self = {.grok = grok, .result = result, .out = &result->pattern, .sought = sought};
    scope whole = {.entry = *rule,
                   .in = pan_cursor_on(pan_entry_pattern(rule)),
                   .is_extended = (rule->flags & PAN_EXTENDED) != 0};
    expand_scope(&self, &whole);
    if (sought != SIZE_MAX) {
        stop(&self, &whole, whole.in.at, "");
    }
    free(self.groups.items);
    return !result->pattern.failed && !result->chain.failed;
}

void pan_expansion_release(pan_expansion *result)
{
    free(result->pattern.bytes.items);
    free(result->chain.bytes.items);
}
