/* Chooses the format. */
#include "output/render.h"

#include "output/as_json.h"
#include "output/as_text.h"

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
    (settings->json ? render_json_summary : render_text_summary)(out, settings, named, selected);
}
