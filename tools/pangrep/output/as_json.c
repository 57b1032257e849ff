/* One object for each line shown. Its members are a promise to scripts: they may gain company, but
 * never change. docs/pangrep.md lists them. */
#include "output/as_json.h"

#include "output/json.h"

typedef struct {
    const renderer *to;
    size_t count;
} span_list;

static void add_name(buffer *out, const options *settings, const heading *named)
{
    if (settings->processes) {
        buffer_add_text(out, "\"pid\":");
        buffer_add_text(out, named->name);
    } else {
        json_add_bytes_member(out, "file", named->name, strlen(named->name));
    }
}

void render_json_label(buffer *out, const rule_set *rules, size_t index)
{
    pan_chars name = pan_rule_name(rules->rules, index);
    if (name.length > 0) {
        json_add_string(out, name.bytes, name.length);
        return;
    }
    buffer_add_byte(out, '"');
    rule_add_label(out, rules, index);
    buffer_add_byte(out, '"');
}

static void add_number_member(buffer *out, const char *opening, uint64_t number)
{
    buffer_add_text(out, opening);
    buffer_add_number(out, number, 0);
}

static void add_span_text(buffer *out, const pan_hit *hit, pan_span span)
{
    if (span.start == PAN_UNSET) {
        buffer_add_text(out, "null");
    } else {
        json_add_string(out, hit->record + span.start,
                        span.end > span.start ? span.end - span.start : 0);
    }
}

/* False if the field has no type, or its text is no number. */
static bool add_typed(buffer *out, const pan_field *field, const pan_hit *hit, pan_span span)
{
    if (field->type == PAN_FIELD_TEXT || span.start == PAN_UNSET || span.end < span.start) {
        return false;
    }
    pan_chars captured = {hit->record + span.start, span.end - span.start};
    buffer_reserve(out, captured.length + PAN_NUMBER_EXTRA);
    size_t length = pan_field_number(field->type, captured, out->data + out->length);
    out->length += length;
    return length > 0;
}

static void add_captures(buffer *out, const pan_fields *fields, const pan_hit *hit)
{
    buffer_add_text(out, ",\"captures\":{");
    for (size_t i = 0; i < pan_field_count(fields, hit->pattern); i++) {
        pan_span span;
        const pan_field *field = pan_field_in_hit(fields, hit, i, &span);
        buffer_add_text(out, i > 0 ? "," : "");
        json_add_string(out, field->name, strlen(field->name));
        buffer_add_byte(out, ':');
        if (!add_typed(out, field, hit, span)) {
            add_span_text(out, hit, span);
        }
    }
    buffer_add_byte(out, '}');
}

static void add_span(void *context, const pan_hit *hit)
{
    span_list *list = context;
    buffer *out = list->to->out;
    const rule_set *wanted = &list->to->engine->search->lists[ROLE_WANTED];
    buffer_add_text(out, list->count++ > 0 ? ",{\"rule\":" : "{\"rule\":");
    render_json_label(out, wanted, hit->id);
    add_number_member(out, ",\"start\":", hit->spans[0].start);
    add_number_member(out, ",\"end\":", hit->spans[0].end);
    buffer_add_text(out, ",\"text\":");
    add_span_text(out, hit, hit->spans[0]);
    add_captures(out, wanted->fields, hit);
    buffer_add_byte(out, '}');
}

static size_t length_without_line_end(const line *shown, const options *settings)
{
    bool ends_in_cr = shown->length > 0 && shown->text[shown->length - 1] == '\r';
    return shown->length - (ends_in_cr && !settings->keep_cr && settings->separator == '\n');
}

void render_json_line(const renderer *to, const line *shown)
{
    buffer *out = to->out;
    buffer_add_byte(out, '{');
    add_name(out, to->settings, to->named);
    add_number_member(
        out, ",\"line\":", true_number(to->work, shown->offset, shown->number, to->settings));
    add_number_member(out, ",\"offset\":", true_offset(to->work, shown->offset));
    buffer_add_text(out, shown->is_context ? ",\"context\":true," : ",");
    json_add_bytes_member(out, "text", shown->text, length_without_line_end(shown, to->settings));
    buffer_add_text(out, ",\"rules\":[");
    for (size_t i = 0; i < shown->rule_count; i++) {
        buffer_add_text(out, i > 0 ? "," : "");
        render_json_label(out, &to->engine->search->lists[ROLE_WANTED],
                          to->work->rules.items[shown->first_rule + i]);
    }
    buffer_add_text(out, "],\"spans\":[");
    if (shown->rule_count > 0) {
        for_each_span(to, shown, PAN_MODE_ALL, add_span, &(span_list){to, 0});
    }
    buffer_add_text(out, "]}\n");
}

void render_json_summary(buffer *out, const options *settings, const heading *named,
                         uint64_t selected)
{
    buffer_add_byte(out, '{');
    if (named->name != NULL) {
        add_name(out, settings, named);
    }
    if (settings->report == REPORT_COUNTS) {
        buffer_add_text(out, named->name != NULL ? ",\"count\":" : "\"count\":");
        buffer_add_number(out, selected, 0);
    }
    buffer_add_text(out, "}\n");
}
