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

void render_json_label(buffer *out, const rule_array *rules, size_t index)
{
    const rule *entry = &rules->items[index];
    if (entry->name_length > 0) {
        json_add_string(out, entry->text + entry->name_start, entry->name_length);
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

/* Several groups may share a name, which an object can hold only once. */
static bool is_first_of_name(const pan_set *set, size_t pattern, size_t group, const char *name)
{
    while (--group > 0) {
        const char *earlier = pan_group_name(set, pattern, group);
        if (earlier != NULL && strcmp(earlier, name) == 0) {
            return false;
        }
    }
    return true;
}

static void add_captures(buffer *out, const pan_set *set, const pan_hit *hit)
{
    const char *comma = "";
    buffer_add_text(out, ",\"captures\":{");
    for (size_t group = 1; group < hit->span_count; group++) {
        const char *name = pan_group_name(set, hit->pattern, group);
        if (name != NULL && is_first_of_name(set, hit->pattern, group, name)) {
            buffer_add_text(out, comma);
            json_add_string(out, name, strlen(name));
            buffer_add_byte(out, ':');
            add_span_text(out, hit, pan_named_span(set, hit, name));
            comma = ",";
        }
    }
    buffer_add_byte(out, '}');
}

static void add_span(void *context, const pan_hit *hit)
{
    span_list *list = context;
    buffer *out = list->to->out;
    const rule_set *wanted = &list->to->engine->search->wanted;
    buffer_add_text(out, list->count++ > 0 ? ",{\"rule\":" : "{\"rule\":");
    render_json_label(out, &wanted->rules, hit->id);
    add_number_member(out, ",\"start\":", hit->spans[0].start);
    add_number_member(out, ",\"end\":", hit->spans[0].end);
    buffer_add_text(out, ",\"text\":");
    add_span_text(out, hit, hit->spans[0]);
    add_captures(out, wanted->set, hit);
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
    add_number_member(out, ",\"line\":", shown->number);
    add_number_member(out, ",\"offset\":", shown->offset);
    buffer_add_text(out, shown->is_context ? ",\"context\":true," : ",");
    json_add_bytes_member(out, "text", shown->text, length_without_line_end(shown, to->settings));
    buffer_add_text(out, ",\"rules\":[");
    for (size_t i = 0; i < shown->rule_count; i++) {
        buffer_add_text(out, i > 0 ? "," : "");
        render_json_label(out, &to->engine->search->wanted.rules,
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
