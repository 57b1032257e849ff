/* Chooses the format. A byte-order mark is printed only where a rule may have matched it. */
#include "output/render.h"

#include "match/edges.h"
#include "output/as_json.h"
#include "output/as_text.h"
#include "rules/mentions.h"

void render_block(matcher *engine, const heading *named, block *work, turn *overflow)
{
    const options *settings = engine->search->settings;
    renderer to = {engine, settings, named, work, &work->output, overflow};
    bool hides_marks = (engine->search->mentions & MENTIONS_MARK) == 0;
    for (size_t i = 0; i < work->lines.count; i++) {
        line *shown = &work->lines.items[i];
        if (hides_marks) {
            size_t mark = mark_length(shown->text, shown->length, settings);
            shown->text += mark;
            shown->length -= mark;
            shown->offset += mark;
        }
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
