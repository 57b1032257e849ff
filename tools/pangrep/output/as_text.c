/* GNU grep's format, to the byte, with its escape sequences: FILE:LINE:OFFSET:RULES:text. */
#include "output/as_text.h"

typedef struct {
    const renderer *to;
    const line *shown;
    color line_color;
    color match_color;
    size_t done; /* bytes of the line written so far */
} painter;

static void add_colored(buffer *out, const palette *colors, color which, const char *text,
                        size_t length)
{
    color_begin(colors, out, which);
    buffer_add(out, text, length);
    color_end(colors, out, which);
}

static void add_mark(buffer *out, const options *settings, char mark)
{
    add_colored(out, &settings->colors, COLOR_SEPARATOR, &mark, 1);
}

static void add_name(buffer *out, const options *settings, const char *name, char mark)
{
    add_colored(out, &settings->colors, COLOR_FILE_NAME, name, strlen(name));
    if (settings->null_after_name || mark == '\n') {
        buffer_add_byte(out, (char)(settings->null_after_name ? '\0' : mark));
    } else {
        add_mark(out, settings, mark);
    }
}

static void add_number(const renderer *to, color which, uint64_t number, char mark)
{
    color_begin(&to->settings->colors, to->out, which);
    buffer_add_number(to->out, number, to->named->number_width);
    color_end(&to->settings->colors, to->out, which);
    add_mark(to->out, to->settings, mark);
}

static void add_rules(const renderer *to, const uint32_t *rules, size_t count, char mark)
{
    for (size_t i = 0; i < count; i++) {
        if (i > 0) {
            add_mark(to->out, to->settings, ',');
        }
        color_begin(&to->settings->colors, to->out, COLOR_RULE);
        rule_add_label(to->out, &to->engine->search->lists[ROLE_WANTED], rules[i]);
        color_end(&to->settings->colors, to->out, COLOR_RULE);
    }
    add_mark(to->out, to->settings, mark);
}

/* `match` is NULL for a whole line. */
static void add_head(const renderer *to, const line *shown, const piece *match)
{
    const options *settings = to->settings;
    char mark = shown->is_context ? '-' : ':';
    if (to->named->shown) {
        add_name(to->out, settings, to->named->name, mark);
    }
    if (settings->line_numbers) {
        add_number(to, COLOR_LINE_NUMBER,
                   true_number(to->work, shown->offset, shown->number, settings), mark);
    }
    if (settings->byte_offsets) {
        uint64_t offset =
            shown->offset + (match == NULL ? 0 : (uint64_t)(match->text - shown->text));
        add_number(to, COLOR_BYTE_OFFSET, true_offset(to->work, offset), mark);
    }
    if (settings->which && match != NULL) {
        add_rules(to, &match->rule, 1, mark);
    } else if (settings->which) {
        add_rules(to, shown->rule_count == 0 ? NULL : &to->work->rules.items[shown->first_rule],
                  shown->rule_count, mark);
    }
    if (settings->initial_tab && shown->length > 0 &&
        (to->named->shown || settings->line_numbers || settings->byte_offsets || settings->which)) {
        buffer_add_byte(to->out, '\t');
    }
}

static void paint_piece(painter *paint, const piece *match)
{
    const renderer *to = paint->to;
    const palette *colors = &to->settings->colors;
    const char *text = paint->shown->text;
    size_t start = (size_t)(match->text - text);
    if (match->length == 0 || start < paint->done) {
        return;
    }
    if (to->settings->only_matching) {
        add_head(to, paint->shown, match);
    } else {
        color_begin(colors, to->out, paint->line_color);
        buffer_add(to->out, text + paint->done, start - paint->done);
    }
    add_colored(to->out, colors, paint->match_color, match->text, match->length);
    if (to->settings->only_matching) {
        buffer_add_byte(to->out, to->settings->separator);
    }
    paint->done = start + match->length;
}

static void paint_span(void *context, const pan_hit *hit)
{
    piece match = piece_of(hit);
    paint_piece(context, &match);
}

static void paint_rest(const painter *paint)
{
    const renderer *to = paint->to;
    const char *rest = paint->shown->text + paint->done;
    size_t length = paint->shown->length - paint->done;
    size_t colored = length > 0 && rest[length - 1] == '\r' ? length - 1 : length;
    if (colored > 0) {
        add_colored(to->out, &to->settings->colors, paint->line_color, rest, colored);
    }
    buffer_add(to->out, rest + colored, length - colored);
    buffer_add_byte(to->out, to->settings->separator);
}

void render_text_line(const renderer *to, const line *shown)
{
    const options *settings = to->settings;
    bool swapped = settings->invert && settings->colors.swap_when_inverted;
    painter paint = {.to = to,
                     .shown = shown,
                     .line_color =
                         shown->is_context == swapped ? COLOR_SELECTED_LINE : COLOR_CONTEXT_LINE,
                     .match_color = shown->is_context ? COLOR_CONTEXT_MATCH : COLOR_SELECTED_MATCH};
    bool has_matches = shown->is_context == settings->invert;
    if (!settings->only_matching) {
        add_head(to, shown, NULL);
    }
    if (has_matches && to->work->has_pieces) {
        for (uint32_t i = 0; i < shown->piece_count; i++) {
            paint_piece(&paint, &to->work->pieces.items[shown->first_piece + i]);
            relieve(to);
        }
    } else if (has_matches &&
               (settings->only_matching || palette_has(&settings->colors, paint.match_color))) {
        for_each_span(to, shown, PAN_MODE_LEFTMOST_LONGEST, paint_span, &paint);
    }
    if (!settings->only_matching) {
        paint_rest(&paint);
    }
}

void render_text_summary(buffer *out, const options *settings, const heading *named,
                         uint64_t selected)
{
    if (settings->report != REPORT_COUNTS) {
        add_name(out, settings, named->name, '\n');
        return;
    }
    if (named->shown) {
        add_name(out, settings, named->name, ':');
    }
    buffer_add_number(out, selected, 0);
    buffer_add_byte(out, '\n');
}

void render_group_separator(buffer *out, const options *settings)
{
    const char *text = settings->group_separator;
    if (text != NULL) {
        add_colored(out, &settings->colors, COLOR_SEPARATOR, text, strlen(text));
        buffer_add_byte(out, '\n');
    }
}
