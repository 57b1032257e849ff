#include "harness.h"

#include <string.h>

pan_chars chars_of(const char *string)
{
    return (pan_chars){string, strlen(string)};
}

static void note_problem(void *context, const pan_problem *problem)
{
    loaded *self = context;
    assert_non_null(strstr(problem->message, problem->reason));
    assert_int_equal(strncmp(problem->message, problem->origin, strlen(problem->origin)), 0);
    text_format(&self->messages, "%s\n", problem->message);
    text_clear(&self->excerpt);
    text_add_string(&self->excerpt, problem->excerpt);
    text_clear(&self->chain);
    text_add_string(&self->chain, problem->chain);
    self->last = *problem;
}

void start_loading(loaded *self)
{
    *self = (loaded){0};
    text_clear(&self->messages);
    assert_int_equal(pan_rules_new(&self->rules), PAN_OK);
    pan_rules_on_problem(self->rules, note_problem, self);
}

pan_status load_text(loaded *self, pan_form form, unsigned options, pan_chars contents)
{
    return pan_rules_read_text(self->rules, form, options, form == PAN_FORM_GROK ? "defs" : "rules",
                               contents.bytes, contents.length);
}

pan_status finish_loading(loaded *self, unsigned flags)
{
    pan_builder *builder = NULL;
    assert_int_equal(pan_rules_expand(self->rules), PAN_OK);
    assert_int_equal(pan_builder_new(&builder), PAN_OK);
    pan_status status = pan_rules_add_all(self->rules, builder, flags);
    assert_int_equal(pan_build(builder, &self->set), PAN_OK);
    pan_builder_free(builder);
    assert_int_equal(pan_fields_new(self->rules, self->set, &self->fields), PAN_OK);
    assert_int_equal(pan_scratch_new(self->set, &self->scratch), PAN_OK);
    return status;
}

pan_status load_grok(loaded *self, const char *definitions, const char *rule)
{
    start_loading(self);
    assert_int_equal(load_text(self, PAN_FORM_LIST, 0, chars_of(rule)), PAN_OK);
    assert_int_equal(load_text(self, PAN_FORM_GROK, 0, chars_of(definitions)), PAN_OK);
    assert_int_equal(pan_rules_read_path(self->rules, PAN_FORM_GROK, 0, PAN_GROK_BUILTIN), PAN_OK);
    return finish_loading(self, PAN_UTF8 | PAN_UCP);
}

const char *list_rules(loaded *self)
{
    text_clear(&self->answer);
    for (size_t i = 0; i < pan_rules_count(self->rules); i++) {
        pan_chars name = pan_rule_name(self->rules, i);
        pan_chars pattern =
            pan_rule_is_sound(self->rules, i) ? pan_rule_written(self->rules, i) : CHARS("!");
        text_format(&self->answer, "%zu %.*s=", pan_rule_line(self->rules, i), (int)name.length,
                    name.bytes);
        for (size_t at = 0; at < pattern.length; at++) {
            text_add(&self->answer, pattern.bytes[at] != '\0' ? pattern.bytes + at : "0", 1);
        }
        text_add_string(&self->answer, ";");
    }
    return self->answer.bytes;
}

static void add_value(text *out, pan_field_type type, pan_chars value)
{
    char *number = zeroed_array(value.length + PAN_NUMBER_EXTRA, 1);
    if (pan_field_number(type, value, number) > 0) {
        text_add_string(out, number);
    } else {
        text_format(out, "'%.*s'", (int)value.length, value.bytes);
    }
    free(number);
}

static pan_action describe_hit(void *context, const pan_hit *hit)
{
    loaded *self = context;
    require(hit->gave_up == NULL);
    pan_span span = hit->spans[0];
    text_format(&self->answer, "<%.*s>", (int)(span.end - span.start), hit->record + span.start);
    for (size_t i = 0; i < pan_field_count(self->fields, hit->pattern); i++) {
        const pan_field *field = pan_field_in_hit(self->fields, hit, i, &span);
        assert_string_equal(field->name, pan_field_at(self->fields, hit->pattern, i)->name);
        text_format(&self->answer, " %s=", field->name);
        if (span.start == PAN_UNSET) {
            text_add_string(&self->answer, "null");
        } else {
            add_value(&self->answer, field->type,
                      (pan_chars){hit->record + span.start, span.end - span.start});
        }
    }
    return PAN_CONTINUE;
}

const char *first_match(loaded *self, const char *subject)
{
    text_clear(&self->answer);
    assert_int_equal(
        pan_match(self->scratch, subject, strlen(subject), PAN_MODE_CLASSIFY, describe_hit, self),
        PAN_OK);
    return self->answer.length > 0 ? self->answer.bytes : "-";
}

void unload(loaded *self)
{
    pan_scratch_free(self->scratch);
    pan_fields_free(self->fields);
    pan_set_free(self->set);
    pan_rules_free(self->rules);
    text_free(&self->messages);
    text_free(&self->excerpt);
    text_free(&self->chain);
    text_free(&self->answer);
}
