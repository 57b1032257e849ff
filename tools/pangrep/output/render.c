/* What the two formats share. Spans are found here, by matching a shown line again: selecting lines
 * without them is much faster, and most lines are never shown. */
#include "output/render.h"

#define OVERFLOW_BYTES ((size_t)1 << 20)

static void relieve(const renderer *to)
{
    if (to->overflow != NULL && to->out->length >= OVERFLOW_BYTES) {
        turn_write(to->overflow, to->out->data, to->out->length);
        to->out->length = 0;
    }
}

typedef struct {
    const renderer *to;
    const line *shown;
    span_fn visit;
    void *context;
    size_t first_pattern; /* SIZE_MAX until a match is seen */
} span_search;

static pan_action on_span(void *context, const pan_hit *hit)
{
    span_search *search = context;
    if (search->to->settings->first_only && hit->pattern > search->first_pattern) {
        return PAN_NEXT_RECORD;
    }
    if (hit->gave_up != NULL) {
        note_failure(search->to->work, hit, search->shown->offset, false);
        return PAN_CONTINUE;
    }
    search->first_pattern = hit->pattern;
    search->visit(search->context, hit);
    relieve(search->to);
    return PAN_CONTINUE;
}

void for_each_span(const renderer *to, const line *shown, pan_mode mode, span_fn visit,
                   void *context)
{
    span_search search = {to, shown, visit, context, SIZE_MAX};
    matcher_scan_line(to->engine, MATCH_LOCATING, shown,
                      to->settings->first_only ? PAN_MODE_ALL : mode, on_span, &search);
}

void render_block(matcher *engine, const heading *named, block *work, turn *overflow)
{
    const options *settings = engine->search->settings;
    renderer to = {engine, settings, named, work, &work->output, overflow};
    for (size_t i = 0; i < work->lines.count; i++) {
        const line *shown = &work->lines.items[i];
        if (shown->after_gap) {
            render_group_separator(to.out, settings);
        }
        (settings->json ? render_json_line : render_text_line)(&to, shown);
        relieve(&to);
    }
}

void render_summary(buffer *out, const options *settings, const heading *named, uint64_t selected)
{
    bool counts = settings->report == REPORT_COUNTS;
    if (!counts && settings->report != (selected > 0 ? REPORT_FILES_WITH : REPORT_FILES_WITHOUT)) {
        return;
    }
    if (!settings->json) {
        render_text_summary(out, settings, named, selected);
        return;
    }
    buffer_add_byte(out, '{');
    if (named->name != NULL) {
        render_json_name(out, settings, named);
    }
    if (counts) {
        buffer_add_text(out, named->name != NULL ? ",\"count\":" : "\"count\":");
        buffer_add_number(out, selected, 0);
    }
    buffer_add_text(out, "}\n");
}
