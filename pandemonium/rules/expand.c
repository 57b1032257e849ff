/* A reference becomes a group with its definition inside. In a compact expansion, a long definition
 * that is used often is written twice and then called, which is slower to match but fits PCRE2. */
#include "rules/expand.h"

#include "rules/pieces.h"

enum {
    SHORTEST_SHARED = 256 /* bytes of pattern; a call hides its text from the filters */
};

typedef struct {
    const char *text; /* of the definition */
    size_t setting;
    bool has_group;
} shared;

/* NULL stands for an expansion that is not compact. */
typedef PAN_ARRAY(shared) shared_list;

static void expand_scope(pan_expander *self, shared_list *calls, pan_scope *here);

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

static const char *reason_not_to_enter(const pan_scope *here, const pan_entry *definition)
{
    if (definition->text == NULL) {
        return "unknown grok name";
    }
    for (const pan_scope *outer = here; outer->parent != NULL; outer = outer->parent) {
        if (outer->entry.text == definition->text) {
            return "a loop of grok definitions";
        }
    }
    return here->depth < PAN_MAX_GROK_DEPTH
               ? NULL
               : "grok definitions are nested deeper than the limit of 100";
}

static void enter(pan_expander *self, shared_list *calls, pan_scope *here,
                  const pan_entry *definition)
{
    pan_scope inner = {.parent = here,
                       .depth = here->depth + 1,
                       .entry = *definition,
                       .in = pan_cursor_on(pan_entry_pattern(definition)),
                       .is_ruby = !definition->verbatim,
                       .setting = here->setting,
                       .outer_groups = self->groups.count,
                       .atom = PAN_NO_ATOM};
    inner.private_use = pan_has_back_reference(inner.in) ? ++self->private_uses : 0;
    /* The rule's (?x) is about its own blanks. */
    pan_put_text(self->out, here->is_extended ? "(?-x)" : "");
    expand_scope(self, calls, &inner);
    here->loop = pan_close_definition(self, &inner, here->atom);
}

static void put_shared_name(pan_expander *self, const char *before, size_t number,
                            const char *after)
{
    pan_put_text(self->out, before);
    pan_put_private_group(self->out, 0, number);
    pan_put_text(self->out, after);
}

/* The first use shows whether a definition is fit to share, the second is the group, and all later
 * ones call that. A call has the flags of its group, and keeps no captures. */
static void enter_or_call(pan_expander *self, shared_list *calls, pan_scope *here,
                          const pan_entry *definition)
{
    shared use = {.text = definition->text, .setting = here->setting};
    size_t number = 0;
    while (number < calls->count &&
           (calls->items[number].text != use.text || calls->items[number].setting != use.setting)) {
        number++;
    }
    size_t start = self->out->bytes.count;
    size_t captures = self->captures;
    if (number == calls->count) {
        enter(self, calls, here, definition);
        if (self->captures == captures && self->out->bytes.count - start >= SHORTEST_SHARED) {
            self->out->failed |= !pan_push(calls, use);
        }
    } else if (!calls->items[number].has_group) {
        calls->items[number].has_group = true;
        put_shared_name(self, "(?<", number, ">");
        enter(self, calls, here, definition);
        pan_put_text(self->out, ")");
    } else {
        put_shared_name(self, "(?&", number, "))");
    }
}

static void put_reference(pan_expander *self, shared_list *calls, pan_scope *here)
{
    const char *start = here->in.at;
    reference found = {0};
    const char *reason = take_reference(&here->in, &found);
    if (reason != NULL) {
        pan_stop(self, here, here->in.at, reason);
        return;
    }
    const pan_entry *definition = pan_grok_definition(self->grok, found.name);
    if (definition == NULL) {
        self->out->failed = true;
        return;
    }
    reason = reason_not_to_enter(here, definition);
    if (reason != NULL) {
        pan_stop_before(self, here, found.name.bytes, reason, found.name);
        return;
    }
    here->atom = self->out->bytes.count;
    here->is_quantified = false;
    here->loop = 0;
    self->captures += found.field.length > 0;
    pan_put_text(self->out, found.field.length > 0 ? "(?<" : "(?:");
    if (found.field.length > 0) {
        pan_put_field_group(self->grok, self->out, found.field, found.type);
        pan_put_text(self->out, ">");
    }
    pan_account(self, here, start, here->atom);
    if (calls != NULL) {
        enter_or_call(self, calls, here, definition);
    } else {
        enter(self, NULL, here, definition);
    }
}

static void expand_scope(pan_expander *self, shared_list *calls, pan_scope *here)
{
    while (here->in.at < here->in.end && pan_is_going(self)) {
        const char *start = here->in.at;
        size_t written = self->out->bytes.count;
        if (sees_reference(here->in)) {
            put_reference(self, calls, here);
        } else {
            pan_put_piece(self, here);
            pan_account(self, here, start, written);
        }
    }
}

bool pan_may_hold_grok(pan_chars pattern)
{
    static const char *const signs[] = {"%{", "(?<", "(?P<", "(?'"};
    bool found = false;
    for (size_t i = 0; !found && i < sizeof signs / sizeof *signs; i++) {
        pan_cursor in = pan_cursor_on(pattern);
        found = pan_take_through(&in, signs[i]);
    }
    return found;
}

/* Shared groups would change what its numbers mean. */
static bool may_count_groups(pan_cursor in)
{
    for (; in.at < in.end; in.at++) {
        pan_cursor ahead = in;
        if (pan_take(&ahead, "\\") && pan_sees_one_of(&ahead, "g" PAN_DIGITS)) {
            return true;
        }
        if (pan_take(&ahead, "(?")) {
            pan_take_run(&ahead, "(R+-", SIZE_MAX);
            if (pan_sees_one_of(&ahead, "|" PAN_DIGITS)) {
                return true;
            }
        }
    }
    return false;
}

bool pan_expand(pan_grok *grok, const pan_entry *rule, bool compact, size_t sought,
                pan_expansion *result)
{
    *result = (pan_expansion){0};
    pan_expander self = {.grok = grok, .result = result, .out = &result->pattern, .sought = sought};
    pan_scope whole = {.entry = *rule,
                       .in = pan_cursor_on(pan_entry_pattern(rule)),
                       .is_extended = (rule->flags & PAN_EXTENDED) != 0};
    shared_list calls = {0};
    expand_scope(&self, compact && !may_count_groups(whole.in) ? &calls : NULL, &whole);
    free(calls.items);
    if (sought != SIZE_MAX) {
        pan_stop(&self, &whole, whole.in.at, "");
    }
    free(self.groups.items);
    return !result->pattern.failed && !result->chain.failed;
}
