/* Everything that can be wrong with the rules is found here, while the configuration is parsed. So
 * --syntax-only checks them, and a reload that fails never stops the running configuration. */
#include "classifier.h"

enum {
    LONGEST_VALUE_NAME = 255, /* syslog-ng's limit */
    USUAL_MESSAGE_LENGTH = 150
};

static void log_problem(void *context, const pan_problem *problem)
{
    (void)context;
    if (problem->is_warning) {
        msg_warning("pandemonium: doubtful rules", evt_tag_str("warning", problem->message));
    } else {
        msg_error("pandemonium: bad rules", evt_tag_str("error", problem->message));
    }
}

/* The reader has logged what it calls PAN_ERROR_PATTERN. */
static gboolean succeeded(pan_status status)
{
    if (status != PAN_OK && status != PAN_ERROR_PATTERN) {
        msg_error("pandemonium: cannot compile the rules",
                  evt_tag_str("error", pan_status_text(status)));
    }
    return status == PAN_OK;
}

static gboolean read_paths(pan_rules *rules, pan_form form, const GPtrArray *paths)
{
    gboolean sound = TRUE;
    for (guint i = 0; i < paths->len; i++) {
        sound &= succeeded(pan_rules_read_path(rules, form, 0, paths->pdata[i]));
    }
    return sound;
}

static gboolean read_rules(pan_rules *rules, const parser_options *options)
{
    pan_rules_on_problem(rules, log_problem, NULL);
    gboolean sound = read_paths(rules, options->form, options->rule_paths);
    sound &= read_paths(rules, PAN_FORM_GROK, options->grok_paths);
    for (guint i = 0; sound && i < options->patterns->len; i++) {
        const char *pattern = options->patterns->pdata[i];
        sound = succeeded(pan_rules_append(rules, 0, "patterns()", i + 1, (pan_chars){0},
                                           (pan_chars){pattern, strlen(pattern)}, 0));
    }
    /* As when a reload meets a file that is being written. It would fail every message. */
    if (sound && pan_rules_count(rules) == 0) {
        msg_error("pandemonium: no rules", evt_tag_str("file", options->rule_paths->pdata[0]));
        return FALSE;
    }
    return sound && succeeded(pan_rules_expand(rules));
}

static gboolean compile(classifier *self, pan_rules *rules, const parser_options *options)
{
    pan_builder *builder = NULL;
    gboolean done =
        succeeded(pan_builder_new(&builder)) &&
        succeeded(pan_builder_set(builder, PAN_OPTION_CALL_LENGTH, USUAL_MESSAGE_LENGTH)) &&
        (options->match_limit == 0 ||
         succeeded(pan_builder_set(builder, PAN_OPTION_MATCH_LIMIT, options->match_limit))) &&
        succeeded(pan_rules_add_all(rules, builder, options->flags)) &&
        succeeded(pan_build(builder, &self->set)) &&
        succeeded(pan_fields_new(rules, self->set, &self->fields));
    pan_builder_free(builder);
    return done;
}

/* syslog-ng nests names by dots, so [source][port] is source.port. */
static gchar *value_name(const char *prefix, const char *field)
{
    GString *name = g_string_new(prefix);
    if (field[0] == '[' && g_str_has_suffix(field, "]")) {
        for (const char *at = field + 1; at[1] != '\0'; at++) {
            gboolean parts = g_str_has_prefix(at, "][") && at[2] != '\0';
            g_string_append_c(name, parts ? '.' : *at);
            at += parts;
        }
    } else {
        g_string_append(name, field);
    }
    return g_string_free(name, FALSE);
}

/* LM_V_NONE if a message can have no value of this name. */
static NVHandle value_handle(const char *prefix, const char *field)
{
    gchar *name = value_name(prefix, field);
    gboolean fits = name[0] != '\0' && strlen(name) <= LONGEST_VALUE_NAME;
    NVHandle handle = fits ? log_msg_get_value_handle(name) : LM_V_NONE;
    g_free(name);
    return handle != LM_V_NONE && !log_msg_is_handle_macro(handle) ? handle : LM_V_NONE;
}

static gboolean name_values(classifier *self, const pan_rules *rules, size_t index,
                            const char *prefix)
{
    classifier_rule *rule = &self->rules[index];
    pan_chars name = pan_rule_name(rules, index);
    rule->name =
        name.length > 0 ? g_strndup(name.bytes, name.length) : g_strdup_printf("%zu", index + 1);
    size_t count = pan_field_count(self->fields, index);
    rule->values = g_new(NVHandle, count);
    for (size_t i = 0; i < count; i++) {
        const char *field = pan_field_at(self->fields, index, i)->name;
        NVHandle value = value_handle(prefix, field);
        if (value == LM_V_NONE || value == self->rule_value || value == self->gave_up_value) {
            msg_error("pandemonium: bad rules",
                      evt_tag_printf("error", "%s:%zu: the name %s%s is reserved, or too long",
                                     pan_rule_origin(rules, index), pan_rule_line(rules, index),
                                     prefix, field));
            return FALSE;
        }
        rule->values[i] = value;
    }
    return TRUE;
}

static gboolean name_all_values(classifier *self, const pan_rules *rules, const char *prefix)
{
    self->rule_value = value_handle(prefix, "rule");
    self->gave_up_value = value_handle(prefix, "gave_up");
    if (self->rule_value == LM_V_NONE || self->gave_up_value == LM_V_NONE) {
        msg_error("pandemonium: the prefix is too long", evt_tag_str("prefix", prefix));
        return FALSE;
    }
    self->rule_count = pan_rules_count(rules);
    self->rules = g_new0(classifier_rule, self->rule_count);
    gboolean sound = TRUE;
    for (size_t i = 0; i < self->rule_count; i++) {
        sound &= name_values(self, rules, i, prefix);
    }
    return sound;
}

classifier *classifier_new(const parser_options *options)
{
    classifier *self = g_atomic_rc_box_alloc0(sizeof *self);
    pan_rules *rules = NULL;
    if (!succeeded(pan_rules_new(&rules)) || !read_rules(rules, options) ||
        !compile(self, rules, options) || !name_all_values(self, rules, options->prefix)) {
        classifier_drop(self);
        self = NULL;
    }
    pan_rules_free(rules);
    return self;
}

classifier *classifier_share(classifier *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void release(gpointer box)
{
    classifier *self = box;
    for (size_t i = 0; i < self->rule_count; i++) {
        g_free(self->rules[i].name);
        g_free(self->rules[i].values);
    }
    g_free(self->rules);
    pan_fields_free(self->fields);
    pan_set_free(self->set);
}

void classifier_drop(classifier *self)
{
    g_atomic_rc_box_release_full(self, release);
}
