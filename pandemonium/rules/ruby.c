/* Where Ruby differs: \w, \d and \s are ASCII whatever the text, \h is a hex digit, \v is one
 * character, classes nest and intersect, {,n} is a quantifier, and an interval has no possessive
 * form. */
#include "rules/ruby.h"

#include <stdlib.h>
#include <strings.h>

#include "encodings.h"

enum {
    MAX_CLASS_DEPTH = 16, /* bounds the recursion; real definitions reach 2 */
    UNICODE_ESCAPE_DIGITS = 4
};

typedef struct {
    const char *members;
    const char *others; /* the ASCII characters that are no members */
} shorthand;

static const shorthand *find_shorthand(pan_cursor in)
{
    static const char letters[] = "dDhHsSwW";
    static const shorthand shorthands[] = {{"0-9", "\\x00-/:-\\x7F"},
                                           {"0-9A-Fa-f", "\\x00-/:-@G-`g-\\x7F"},
                                           {"\\t-\\r\\x20", "\\x00-\\x08\\x0E-\\x1F!-\\x7F"},
                                           {"0-9A-Za-z_", "\\x00-/:-@\\[-\\^`{-\\x7F"}};
    if (!pan_take(&in, "\\") || !pan_sees_one_of(&in, letters)) {
        return NULL;
    }
    return &shorthands[(strchr(letters, *in.at) - letters) / 2];
}

void pan_skip_escape(pan_cursor *in)
{
    in->at++;
    if (pan_take(in, "Q")) {
        pan_take_through(in, "\\E");
    } else if (pan_take(in, "x{") || pan_take(in, "o{") || pan_take(in, "p{") ||
               pan_take(in, "P{")) {
        pan_take_through(in, "}");
    } else if (pan_take(in, "x")) {
        pan_take_run(in, PAN_HEX_DIGITS, 2);
    } else if (pan_take_run(in, PAN_DIGITS, 3).length == 0) {
        pan_take(in, "c");
        in->at += in->at < in->end ? pan_utf8_step(in->at, pan_left(in)) : 0;
    }
}

bool pan_skip_posix_class(pan_cursor *in)
{
    pan_cursor ahead = *in;
    if (!pan_take(&ahead, "[:")) {
        return false;
    }
    pan_take(&ahead, "^");
    if (pan_take_run(&ahead, PAN_LETTERS, SIZE_MAX).length == 0 || !pan_take(&ahead, ":]")) {
        return false;
    }
    *in = ahead;
    return true;
}

/* \p{Alnum} and its kin are POSIX classes. */
static bool put_posix_property(pan_cursor *in, pan_output *out, bool in_class)
{
    static const char *const names[] = {"alnum", "alpha", "ascii", "blank", "cntrl",
                                        "digit", "graph", "lower", "print", "punct",
                                        "space", "upper", "word",  "xdigit"};
    pan_cursor ahead = *in;
    bool negated = pan_take(&ahead, "\\P{");
    if (!negated && !pan_take(&ahead, "\\p{")) {
        return false;
    }
    negated ^= pan_take(&ahead, "^");
    pan_chars name = pan_take_run(&ahead, PAN_LETTERS, SIZE_MAX);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (name.length == strlen(names[i]) &&
            strncasecmp(name.bytes, names[i], name.length) == 0 && pan_take(&ahead, "}")) {
            pan_put_text(out, in_class ? "" : "[");
            pan_put_text(out, negated ? "[:^" : "[:");
            pan_put_text(out, names[i]);
            pan_put_text(out, in_class ? ":]" : ":]]");
            *in = ahead;
            return true;
        }
    }
    return false;
}

static bool put_unicode_escape(pan_cursor *in, pan_output *out)
{
    pan_cursor ahead = *in;
    if (!pan_take(&ahead, "\\u")) {
        return false;
    }
    bool braced = pan_take(&ahead, "{");
    pan_chars digits =
        pan_take_run(&ahead, PAN_HEX_DIGITS, braced ? SIZE_MAX : UNICODE_ESCAPE_DIGITS);
    if (braced ? !pan_take(&ahead, "}") : digits.length < UNICODE_ESCAPE_DIGITS) {
        return false;
    }
    pan_put_text(out, "\\x{");
    pan_put_chars(out, digits);
    pan_put_text(out, "}");
    *in = ahead;
    return true;
}

static void put_escape(pan_cursor *in, pan_output *out, bool in_class)
{
    const char *start = in->at;
    const shorthand *set = find_shorthand(*in);
    if (set != NULL) {
        bool negated = start[1] < 'a';
        in->at += 2;
        if (in_class) {
            pan_put_text(out, negated ? "[:^ascii:]" : "");
            pan_put_text(out, negated ? set->others : set->members);
        } else {
            pan_put_text(out, negated ? "[^" : "[");
            pan_put_text(out, set->members);
            pan_put_text(out, "]");
        }
    } else if (pan_take(in, "\\v")) {
        pan_put_text(out, "\\x0B");
    } else if (!put_posix_property(in, out, in_class) && !put_unicode_escape(in, out)) {
        pan_skip_escape(in);
        pan_put_chars(out, pan_read_since(in, start));
    }
}

void pan_ruby_escape(pan_cursor *in, pan_output *out)
{
    put_escape(in, out, false);
}

/* Characters: those that one PCRE2 class can list, and any that need an expression each. */
typedef struct {
    pan_output members;
    pan_output expressions; /* each after a | */
    size_t expression_count;
} class_union;

static void move_output(pan_output *to, pan_output *from, size_t skipped)
{
    pan_chars text = pan_written(from);
    skipped = pan_min(skipped, text.length);
    pan_put_chars(to, (pan_chars){text.bytes + skipped, text.length - skipped});
    to->failed |= from->failed;
    free(from->bytes.items);
    *from = (pan_output){0};
}

/* Writes it as one atom, and leaves it empty. */
static void move_union(pan_output *out, class_union *set, bool negated)
{
    bool listed = set->members.bytes.count > 0;
    size_t branches = listed + set->expression_count;
    bool by_lookahead = negated && (!listed || branches > 1);
    pan_put_text(out, by_lookahead ? "(?:(?!" : "");
    pan_put_text(out, branches == 0 ? "(?!)" : branches > 1 ? "(?:" : "");
    pan_put_text(out, !listed ? "" : negated && !by_lookahead ? "[^" : "[");
    move_output(out, &set->members, 0);
    pan_put_text(out, listed ? "]" : "");
    move_output(out, &set->expressions, !listed);
    pan_put_text(out, branches > 1 ? ")" : "");
    pan_put_text(out, by_lookahead ? ")(?s:.))" : "");
    set->expression_count = 0;
}

static pan_output *new_expression(class_union *set)
{
    set->expression_count++;
    pan_put_text(&set->expressions, "|");
    return &set->expressions;
}

/* Whether what starts here is one character, and so can be an end of a range. */
static bool sees_character(pan_cursor in)
{
    return !pan_sees_one_of(&in, "[]") && !pan_sees(&in, "&&") && find_shorthand(in) == NULL &&
           !pan_sees(&in, "\\p") && !pan_sees(&in, "\\P");
}

static void put_character(pan_cursor *in, pan_output *members)
{
    const char *start = in->at;
    if (pan_sees(in, "\\") && pan_left(in) > 1) {
        put_escape(in, members, true);
        return;
    }
    /* Nested classes are laid end to end, where these would be syntax. */
    pan_put_text(members, pan_sees_one_of(in, "^-]:.=") ? "\\" : "");
    in->at += pan_utf8_step(in->at, pan_left(in));
    pan_put_chars(members, pan_read_since(in, start));
}

static void put_member(pan_cursor *in, pan_output *members)
{
    bool may_open_range = sees_character(*in);
    put_character(in, members);
    pan_cursor ahead = *in;
    if (may_open_range && pan_take(&ahead, "-") && ahead.at < ahead.end && sees_character(ahead)) {
        *in = ahead;
        pan_put_text(members, "-");
        put_character(in, members);
    }
}

/* Adds the class that starts here to `outer`. */
static const char *read_class(pan_cursor *in, class_union *outer, size_t depth)
{
    in->at++;
    bool negated = pan_take(in, "^");
    class_union set = {0};
    pan_output operands = {0}; /* a lookahead for each one that came before an && */
    const char *reason = depth < MAX_CLASS_DEPTH ? NULL : "classes are nested too deeply";
    for (const char *first = in->at; reason == NULL && (in->at == first || !pan_take(in, "]"));) {
        const char *start = in->at;
        if (in->at == in->end) {
            reason = "missing terminating ] for character class";
        } else if (pan_take(in, "&&")) {
            pan_put_text(&operands, "(?=");
            move_union(&operands, &set, false);
            pan_put_text(&operands, ")");
        } else if (pan_skip_posix_class(in)) {
            pan_put_chars(&set.members, pan_read_since(in, start));
        } else if (pan_sees(in, "[")) {
            reason = read_class(in, &set, depth + 1);
        } else {
            put_member(in, &set.members);
        }
    }
    if (operands.bytes.count > 0 || operands.failed) {
        move_union(&operands, &set, false);
        pan_put_text(new_expression(&set), "(?:");
        move_output(&set.expressions, &operands, 0);
        pan_put_text(&set.expressions, ")");
    }
    if (negated) {
        move_union(new_expression(outer), &set, true);
    }
    move_output(&outer->members, &set.members, 0);
    move_output(&outer->expressions, &set.expressions, 0);
    outer->expression_count += set.expression_count;
    return reason;
}

const char *pan_ruby_class(pan_cursor *in, pan_output *out)
{
    class_union whole = {0};
    const char *reason = read_class(in, &whole, 0);
    move_union(out, &whole, false);
    return reason;
}

bool pan_ruby_quantifier(pan_cursor *in, pan_output *out)
{
    const char *start = in->at;
    if (pan_take_run(in, "*+?", 1).length > 0) {
        pan_take_run(in, "+?", 1);
        pan_put_chars(out, pan_read_since(in, start));
        return true;
    }
    pan_cursor ahead = *in;
    if (!pan_take(&ahead, "{")) {
        return false;
    }
    size_t least_digits = pan_take_run(&ahead, PAN_DIGITS, SIZE_MAX).length;
    bool is_range = pan_take(&ahead, ",");
    if (least_digits + pan_take_run(&ahead, PAN_DIGITS, SIZE_MAX).length == 0 ||
        !pan_take(&ahead, "}")) {
        return false;
    }
    /* After {n}, a ? is a quantifier of its own. */
    if (is_range) {
        pan_take(&ahead, "?");
    }
    *in = ahead;
    pan_put_text(out, least_digits == 0 ? "{0" : "{");
    pan_put_chars(out, pan_read_since(in, start + 1));
    return true;
}
