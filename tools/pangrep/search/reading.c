/* A large plain file is mapped for as long as it stays plain; the rest of it, and all else, is read
 * through the layers of text/. */
#include "search/reading.h"

#include "base/console.h"
#include "match/records.h"
#include "rules/mentions.h"
#include "search/sparse.h"

/* For -T: the digits of the largest offset. */
enum {
    UNKNOWN_SIZE_WIDTH = 19
};

struct reading {
    const query *search;
    const part *found;
    file_source *file; /* NULL unless the part is a regular file */
    source *text;
    holes sparse;
    reader lines;
    pipeline line_up;
};

void tell_of_input(const station *place, const char *name, const char *text, bool is_trouble)
{
    place->team->workers[place->thread].totals.trouble |= is_trouble;
    if (!place->team->search->settings->no_messages && turn_await(place->mine)) {
        console_complain("%s: %s", name, text);
    }
}

static bool is_plain(const reading *state)
{
    return text_is_plain(state->text, state->found->stream);
}

static void push_chunk(reading *state)
{
    pipeline_next_chunk(&state->line_up)->gaps = is_plain(state) ? state->sparse.last : NULL;
    pipeline_push(&state->line_up);
}

bool before_waiting(void *context, bool idle)
{
    reading *state = ((const open_input *)context)->current;
    if (state != NULL) {
        if (idle && has_records(state->search->settings) &&
            reader_take_lines(&state->lines, pipeline_next_chunk(&state->line_up))) {
            push_chunk(state);
        }
        pipeline_drain(&state->line_up);
    }
    console_flush();
    if (idle) {
        console_progress_pause();
    }
    /* The rest of an archive is wanted even when this member is done with. */
    return state == NULL || !pipeline_is_finished(&state->line_up) ||
           (state->found->in_archive && state->search->settings->report != REPORT_NOTHING);
}

static void push_mapped(reading *state)
{
    pipeline *line_up = &state->line_up;
    while (!pipeline_is_finished(line_up) && line_up->reread_from == NO_OFFSET &&
           reader_next_mapped(&state->lines, state->file, pipeline_next_chunk(line_up))) {
        push_chunk(state);
    }
    pipeline_drain(line_up);
    reader_resume(&state->lines, state->file,
                  line_up->reread_from == NO_OFFSET ? state->lines.offset : line_up->reread_from);
    line_up->reread_from = NO_OFFSET;
}

static void push_all(reading *state)
{
    const options *settings = state->search->settings;
    pipeline *line_up = &state->line_up;
    bool may_have_holes =
        state->file != NULL ? file_is_sparse(state->file) : state->found->in_archive;
    if (may_have_holes && plan_holes(&state->sparse, &line_up->self->engine, is_plain(state))) {
        state->found->stream->holes = &state->sparse;
    }
    cutting how = {.separator = settings->separator,
                   .cut_at_nul = nul_ends_lines(settings),
                   .drops_last_mark =
                       !settings->text.no_decode && (state->search->mentions & MENTIONS_MARK) == 0,
                   .is_unpacked = state->found->is_unpacked,
                   .last_record = has_records(settings) ? find_last_record : NULL,
                   .context = &line_up->self->engine};
    state->lines = reader_new(state->text, how);
    if (state->file != NULL && is_plain(state)) {
        push_mapped(state);
    }
    while (!pipeline_is_finished(line_up) &&
           reader_next(&state->lines, pipeline_next_chunk(line_up))) {
        push_chunk(state);
    }
    pipeline_drain(line_up);
    reader_finish(&state->lines);
    state->found->stream->holes = NULL;
}

static size_t number_width(const file_source *file, const options *settings)
{
    if (!settings->initial_tab || file == NULL) {
        return settings->initial_tab ? UNKNOWN_SIZE_WIDTH : 0;
    }
    size_t width = 1;
    for (off_t largest = file->status.st_size + settings->line_numbers; largest >= 10;
         largest /= 10) {
        width++;
    }
    return width;
}

static source *open_text(const query *search, source *bytes, text_doubt *doubt)
{
    text_options how = search->settings->text;
    how.keep_marks = (search->mentions & MENTIONS_MARK) != 0;
    how.keep_nul = (search->mentions & MENTIONS_NUL) != 0;
    how.keep_cr |= (search->mentions & MENTIONS_CR) != 0;
    return text_open(bytes, &how, doubt);
}

/* NULL unless the doubt may have cost a match. */
static const char *word_doubt(const reading *state, text_doubt doubt)
{
    if (doubt == DOUBT_UTF16) {
        return "note: this looks like UTF-16, but a rule names NUL, so only --encoding decodes it";
    }
    if (doubt == DOUBT_LATE_UTF16) {
        return "note: this looks like UTF-16 after a run of NULs, so only --encoding decodes it";
    }
    bool minds_line_ends =
        !state->search->lists[ROLE_WANTED].only_words || state->search->settings->whole_line;
    return doubt == DOUBT_LONE_CR && minds_line_ends && state->line_up.arranging.selected == 0
               ? "note: CR alone ends no line here, as there is LF too; tr '\\r' '\\n' makes it do "
                 "so"
               : NULL;
}

/* Whoever reads standard input after us goes on after the last line that -m allowed. */
static void leave_input_at_rest(const reading *state)
{
    const arranger *done = &state->line_up.arranging;
    uint64_t size = (uint64_t)state->file->status.st_size - state->file->origin;
    uint64_t after = done->selected_to + skipped_before(state->sparse.last, done->selected_to);
    bool resumable = done->selected == state->search->settings->max_count;
    file_seek(state->file, resumable && after < size ? after : size);
}

static outcome conclude(reading *state, const open_input *from, text_doubt doubt)
{
    pipeline *line_up = &state->line_up;
    arranger *done = &line_up->arranging;
    const char *note = word_doubt(state, doubt);
    const char *error = line_up->shrank  ? FILE_SHRANK_MESSAGE
                        : done->finished ? NULL
                                         : state->text->error;
    if (error != NULL || note != NULL) {
        tell_of_input(&from->place, line_up->named->name, error != NULL ? error : note,
                      error != NULL);
    }
    if (done->binary_matched) {
        pipeline_open_groups(line_up, false);
    }
    if (from->item->is_stdin && done->finished && state->file != NULL && is_plain(state)) {
        leave_input_at_rest(state);
    }
    arranger_finish(done, line_up->self->totals.rule_counts);
    line_up->self->totals.trouble |= line_up->gave_up;
    return (outcome){count_with_holes(done->selected, &state->sparse, &line_up->self->engine),
                     done->binary_matched, error != NULL || line_up->gave_up};
}

outcome search_part(open_input *from, const part *found, heading *named)
{
    const query *search = from->place.team->search;
    text_doubt doubt = DOUBT_NONE;
    reading state = {.search = search,
                     .found = found,
                     .file = source_as_regular_file(found->stream),
                     .text = open_text(search, found->stream, &doubt)};
    named->number_width = number_width(state.file, search->settings);
    pipeline_start(&state.line_up, &from->place, named, state.file, state.text);
    from->current = &state;
    push_all(&state);
    from->current = NULL;
    outcome result = conclude(&state, from, doubt);
    source_close(state.text, found->stream);
    holes_free(&state.sparse);
    return result;
}
