/* A thread borrows a scratch for each message. The last one given back is the next one lent, so
 * there are only as many as ever ran at once, however syslog-ng starts and ends its threads. */
#include "parser.h"

#include <scratch-buffers.h>

typedef struct {
    LogParser super;
    classifier *rules;
    GMutex lock;
    GPtrArray *idle_scratches;
} pandemonium_parser;

/* One message on its way through the parser. */
typedef struct {
    pandemonium_parser *parser;
    LogMessage **message;
    const LogPathOptions *path;
    gboolean matched, undecided;
} passage;

static pan_status borrow_scratch(pandemonium_parser *self, pan_scratch **scratch)
{
    g_mutex_lock(&self->lock);
    guint idle = self->idle_scratches->len;
    *scratch = idle > 0 ? g_ptr_array_steal_index_fast(self->idle_scratches, idle - 1) : NULL;
    g_mutex_unlock(&self->lock);
    return *scratch != NULL ? PAN_OK : pan_scratch_new(self->rules->set, scratch);
}

static void return_scratch(pandemonium_parser *self, pan_scratch *scratch)
{
    g_mutex_lock(&self->lock);
    g_ptr_array_add(self->idle_scratches, scratch);
    g_mutex_unlock(&self->lock);
}

static void set_field(LogMessage *message, NVHandle value, pan_field_type type, pan_chars text)
{
    if (type != PAN_FIELD_TEXT) {
        GString *number =
            g_string_set_size(scratch_buffers_alloc(), text.length + PAN_NUMBER_EXTRA);
        size_t length = pan_field_number(type, text, number->str);
        if (length > 0 &&
            (type == PAN_FIELD_FLOAT ||
             g_ascii_string_to_signed(number->str, 10, INT64_MIN, INT64_MAX, NULL, NULL))) {
            log_msg_set_value_with_type(message, value, number->str, (gssize)length,
                                        type == PAN_FIELD_INT ? LM_VT_INT64 : LM_VT_DOUBLE);
            return;
        }
    }
    log_msg_set_value(message, value, text.bytes, (gssize)text.length);
}

static void set_captures(LogMessage *message, const classifier *rules, const pan_hit *hit)
{
    size_t count = pan_field_count(rules->fields, hit->pattern);
    if (count == 0) {
        return;
    }
    ScratchBuffersMarker marker;
    /* The record may lie in the message, where a capture named MESSAGE would overwrite it. */
    const GString *record = g_string_append_len(scratch_buffers_alloc_and_mark(&marker),
                                                hit->record, (gssize)hit->record_length);
    for (size_t i = 0; i < count; i++) {
        pan_span span;
        const pan_field *field = pan_field_in_hit(rules->fields, hit, i, &span);
        if (span.start != PAN_UNSET) {
            set_field(message, rules->rules[hit->pattern].values[i], field->type,
                      (pan_chars){record->str + span.start, span.end - span.start});
        }
    }
    scratch_buffers_reclaim_marked(marker);
}

static void give_up(passage *self, const char *rule, const char *reason)
{
    msg_warning("pandemonium: gave up on a message, which is passed on", evt_tag_str("rule", rule),
                evt_tag_str("reason", reason), log_pipe_location_tag(&self->parser->super.super));
    if (!self->undecided) {
        log_msg_set_value(log_msg_make_writable(self->message, self->path),
                          self->parser->rules->gave_up_value, rule, -1);
    }
    self->undecided = TRUE;
}

static pan_action take_hit(void *context, const pan_hit *hit)
{
    passage *self = context;
    const classifier *rules = self->parser->rules;
    const char *name = rules->rules[hit->pattern].name;
    if (hit->gave_up != NULL) {
        give_up(self, name, hit->gave_up);
        return PAN_CONTINUE;
    }
    LogMessage *message = log_msg_make_writable(self->message, self->path);
    set_captures(message, rules, hit);
    log_msg_set_value(message, rules->rule_value, name, -1);
    self->matched = TRUE;
    return PAN_CONTINUE;
}

static gboolean process(LogParser *parser, LogMessage **message, const LogPathOptions *path,
                        const gchar *input, gsize length)
{
    passage self = {.parser = (pandemonium_parser *)parser, .message = message, .path = path};
    pan_scratch *scratch = NULL;
    pan_status status = borrow_scratch(self.parser, &scratch);
    if (status == PAN_OK) {
        status = pan_match(scratch, input, length, PAN_MODE_CLASSIFY, take_hit, &self);
        return_scratch(self.parser, scratch);
    }
    if (status != PAN_OK && status != PAN_ERROR_GAVE_UP) {
        give_up(&self, "*", pan_status_text(status));
    }
    /* Failing a message drops it from the path, which needs a sure "no" of every rule. */
    return self.matched || self.undecided;
}

static LogPipe *clone_parser(LogPipe *pipe)
{
    pandemonium_parser *self = (pandemonium_parser *)pipe;
    return &pandemonium_parser_new(pipe->cfg, self->rules, self->super.template)->super;
}

static void free_scratch(gpointer scratch)
{
    pan_scratch_free(scratch);
}

static void free_parser(LogPipe *pipe)
{
    pandemonium_parser *self = (pandemonium_parser *)pipe;
    g_ptr_array_unref(self->idle_scratches);
    g_mutex_clear(&self->lock);
    classifier_drop(self->rules);
    log_parser_free_method(pipe);
}

LogParser *pandemonium_parser_new(GlobalConfig *config, classifier *rules, LogTemplate *input)
{
    pandemonium_parser *self = g_new0(pandemonium_parser, 1);
    log_parser_init_instance(&self->super, config);
    log_parser_set_template(&self->super, log_template_ref(input));
    self->super.process = process;
    self->super.super.clone = clone_parser;
    self->super.super.free_fn = free_parser;
    self->rules = classifier_share(rules);
    g_mutex_init(&self->lock);
    self->idle_scratches = g_ptr_array_new_with_free_func(free_scratch);
    return &self->super;
}
