/* Reads just enough syntax to know where a reference can stand, which groups are open, and what a
 * quantifier repeats. What is wrong beyond that is left for PCRE2 to find.
 *
 * Invariant: a definition closes all that it opens, so PCRE2 finds its faults within its bytes. */
#include "rules/pieces.h"

#include "encodings.h"
#include "rules/ruby.h"

static void copy_since(pan_expander *self, const pan_scope *here, const char *start)
{
    pan_put_chars(self->out, pan_read_since(&here->in, start));
}

/* ---- Groups ---- */

static bool has_open_group(const pan_expander *self, const pan_scope *here)
{
    return self->groups.count > here->outer_groups;
}

static void close_implied_groups(pan_expander *self, pan_scope *here)
{
    while (has_open_group(self, here) && self->groups.items[self->groups.count - 1].is_implied) {
        self->groups.count--;
        pan_put_text(self->out, ")");
    }
}

/* The loop, if any, that is all there is in the plain group that starts at `start`. */
static char enclosed_loop(const pan_expander *self, const pan_scope *inside, size_t start)
{
    bool is_all = inside->loop != 0 && inside->atom == start + strlen("(?:") &&
                  self->out->bytes.items[start + 2] == ':';
    return (char)(is_all ? inside->loop : 0);
}

static void close_group(pan_expander *self, pan_scope *here)
{
    here->is_quantified = false;
    close_implied_groups(self, here);
    if (has_open_group(self, here)) {
        pan_open_group closed = self->groups.items[--self->groups.count];
        here->loop = enclosed_loop(self, here, closed.start);
        here->atom = closed.start;
        here->is_extended = closed.was_extended;
        here->setting = closed.outer_setting;
    } else if (here->parent != NULL) {
        pan_stop(self, here, here->in.at, "unmatched closing parenthesis");
    }
    here->in.at++;
    pan_put_text(self->out, ")");
}

/* Takes a name between these two, where a group is opened or referred to. */
static bool take_named(pan_expander *self, pan_scope *here, const char *opener, const char *closer)
{
    pan_cursor ahead = here->in;
    if (!pan_take(&ahead, opener) || pan_sees_one_of(&ahead, "=!*+-" PAN_DIGITS)) {
        return false;
    }
    pan_chars name = pan_take_until(&ahead, ">'}()\\");
    if (name.length == 0 || !pan_take(&ahead, closer)) {
        return false;
    }
    here->in = ahead;
    self->captures++;
    pan_put_text(self->out, opener);
    pan_put_field_group(self->grok, self->out, name, PAN_FIELD_TEXT);
    pan_put_text(self->out, closer);
    return true;
}

/* (?flags) or (?flags: . Returns the last byte of that, or 0 if neither is here. */
static char take_flags(pan_expander *self, pan_scope *here)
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
    here->setting = letters.length > 0 ? ++self->settings : here->setting;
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
static void put_plain_group(pan_expander *self, pan_scope *here)
{
    if (here->private_use > 0) {
        self->captures++;
        pan_put_text(self->out, "(?<");
        pan_put_private_group(self->out, here->private_use, ++here->private_count);
        pan_put_text(self->out, ">");
    } else {
        pan_put_text(self->out, here->parent != NULL ? "(?:" : "(");
    }
}

/* Comments and verbs hold text that is not syntax. */
static bool sees_opaque_group(pan_cursor in)
{
    return pan_sees(&in, "(?#") || (pan_take(&in, "(*") && pan_sees_one_of(&in, PAN_CAPITALS ":"));
}

static void open_group_here(pan_expander *self, pan_scope *here)
{
    const char *start = here->in.at;
    if (sees_opaque_group(here->in)) {
        if (!pan_take_through(&here->in, ")")) {
            pan_stop(self, here, here->in.at, "missing closing parenthesis");
        }
        copy_since(self, here, start);
        return;
    }
    if (take_named(self, here, "(?P=", ")") || take_named(self, here, "(?P>", ")") ||
        take_named(self, here, "(?&", ")")) {
        return;
    }
    pan_open_group opened = {.start = self->out->bytes.count,
                             .outer_setting = here->setting,
                             .was_extended = here->is_extended};
    char flags_end = take_flags(self, here);
    opened.is_implied = flags_end == ')';
    here->atom = PAN_NO_ATOM;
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

bool pan_has_back_reference(pan_cursor in)
{
    for (pan_take_until(&in, "\\"); in.at < in.end; pan_take_until(&in, "\\")) {
        if (back_reference_at(in) > 0) {
            return true;
        }
        pan_skip_escape(&in);
    }
    return false;
}

static void put_escape(pan_expander *self, pan_scope *here)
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
        pan_stop(self, here, start, "\\ at end of pattern");
    } else if (here->is_ruby) {
        bool quotes = pan_sees(&here->in, "\\Q");
        pan_ruby_escape(&here->in, self->out);
        pan_put_text(self->out, quotes ? "\\E" : "");
    } else {
        pan_skip_escape(&here->in);
        copy_since(self, here, start);
    }
}

static void put_class(pan_expander *self, pan_scope *here)
{
    pan_cursor *in = &here->in;
    const char *start = in->at;
    if (here->is_ruby) {
        const char *reason = pan_ruby_class(in, self->out);
        if (reason != NULL) {
            pan_stop(self, here, in->at, reason);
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

static bool is_one_character(const pan_bytes *out, size_t atom)
{
    return atom < out->count && out->items[atom] != '(' &&
           (out->items[atom] != '\\' || out->count - atom == 2);
}

/* A plain * or +. Logstash's engine makes one loop of (?:x+)+, and its definitions count on that:
 * PCRE2 would try every way to share the text between the two. */
static bool put_loop(pan_expander *self, pan_scope *here)
{
    pan_cursor ahead = here->in;
    pan_chars loop = pan_take_run(&ahead, "*+", 1);
    if (loop.length == 0 || pan_sees_one_of(&ahead, "*+?{") || here->is_quantified ||
        here->is_extended || here->atom == PAN_NO_ATOM) {
        return false;
    }
    here->in = ahead;
    here->is_quantified = true;
    if (here->loop == 0) {
        here->loop = (char)(is_one_character(&self->out->bytes, here->atom) ? *loop.bytes : 0);
        pan_put_chars(self->out, loop);
    } else if (here->loop == '+' && *loop.bytes == '*') {
        here->loop = '*';
        pan_put_text(self->out, "?");
    }
    return true;
}

/* Ruby repeats a repeat, as in a{2}+, where PCRE2 needs a group around the first. */
static bool put_quantifier(pan_expander *self, pan_scope *here)
{
    pan_bytes *bytes = &self->out->bytes;
    size_t atom_end = bytes->count;
    if (here->atom == PAN_NO_ATOM || !pan_ruby_quantifier(&here->in, self->out)) {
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

void pan_put_piece(pan_expander *self, pan_scope *here)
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
    if (*start == ')') {
        close_group(self, here);
        return;
    }
    if (put_loop(self, here)) {
        return;
    }
    here->loop = 0;
    if (here->is_ruby && put_quantifier(self, here)) {
        return;
    }
    here->atom = *start == '|' ? PAN_NO_ATOM : self->out->bytes.count;
    here->is_quantified = false;
    if (*start == '\\') {
        put_escape(self, here);
    } else if (*start == '[') {
        put_class(self, here);
    } else if (*start == '(') {
        open_group_here(self, here);
    } else if (here->is_ruby && pan_sees_one_of(in, "^$")) {
        pan_put_text(self->out, *in->at++ == '^' ? "(?m:^)" : "(?m:$)");
    } else {
        in->at += pan_utf8_step(in->at, pan_left(in));
        copy_since(self, here, start);
    }
}

char pan_close_definition(pan_expander *self, pan_scope *inner, size_t start)
{
    size_t written = self->out->bytes.count;
    close_implied_groups(self, inner);
    if (has_open_group(self, inner)) {
        pan_stop(self, inner, inner->in.at, "missing closing parenthesis");
    }
    pan_put_text(self->out, ")");
    pan_account(self, inner, inner->in.at, written);
    return enclosed_loop(self, inner, start);
}
