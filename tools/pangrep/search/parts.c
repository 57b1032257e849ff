/* Invariant: what could not be read gets a message and status 2, and -L never lists it. */
#include "search/parts.h"

#include "base/console.h"
#include "output/render.h"
#include "search/reading.h"

typedef struct {
    open_input from;
    const options *settings;
    bool is_folder;
    bool selected;
} visit;

static void sum_up(const visit *state, const heading *named, outcome result)
{
    const options *settings = state->settings;
    /* GNU grep lists a folder, which has no lines to miss. */
    bool is_in_doubt = result.trouble && result.selected == 0 && !state->is_folder;
    if ((settings->report == REPORT_FILES_WITHOUT && is_in_doubt) ||
        (settings->report == REPORT_COUNTS && settings->processes)) {
        return;
    }
    buffer summary = {0};
    render_summary(&summary, settings, named, result.selected);
    turn_write(state->from.place.mine, summary.data, summary.length);
    buffer_free(&summary);
}

static bool on_part(void *context, const part *found)
{
    visit *state = context;
    station *place = &state->from.place;
    const options *settings = state->settings;
    if (found->problem != NULL) {
        tell_of_input(place, found->name, found->problem, true);
        return true;
    }
    heading named = {.name = found->name,
                     .shown = settings->names == NAMES_ALWAYS ||
                              (settings->names == NAMES_IF_SEVERAL &&
                               (state->from.item->in_folder || found->among_several))};
    outcome result = search_part(&state->from, found, &named);
    tally *totals = &place->team->workers[place->thread].totals;
    totals->inputs++;
    totals->selected += result.selected;
    state->selected |= result.selected > 0;
    if (result.binary_matched && turn_await(place->mine)) {
        console_complain("%s: binary file matches", named.name);
    }
    sum_up(state, &named, result);
    return !(state->selected && settings->report == REPORT_NOTHING) &&
           !order_is_stopped(place->team->output);
}

static const char *reason_not_to_search(source *stream, const options *settings)
{
    /* Lines written to the file would be found again, without end. */
    const file_source *file = source_as_regular_file(stream);
    bool feeds_back = file != NULL && settings->report == REPORT_LINES && settings->max_count > 1 &&
                      console_writes_to(&file->status);
    return feeds_back ? "input file is also the output" : stream->error;
}

static unpack_mode unpack_mode_of(const input *item, const options *settings)
{
    if (settings->no_decompress || settings->processes) {
        return UNPACK_NOTHING;
    }
    bool names_are_open = settings->names == NAMES_IF_SEVERAL && !item->in_folder &&
                          !settings->json &&
                          (settings->report == REPORT_LINES || settings->report == REPORT_COUNTS);
    return names_are_open ? UNPACK_AND_COUNT : UNPACK_ALL;
}

bool search_input(const crew *team, size_t thread, turn *mine, const input *item)
{
    const options *settings = team->search->settings;
    visit state = {.from = {.place = {.team = team, .thread = thread, .mine = mine}, .item = item},
                   .settings = settings};
    if (item->problem != NULL) {
        tell_of_input(&state.from.place, item->path, item->problem, !item->problem_is_warning);
        return false;
    }
    /* A pipe is touched only in its turn: its results must show at once, and what is read from it
     * cannot be put back if an earlier input ends the run. */
    if (item->may_wait) {
        if (!turn_await(mine)) {
            return false;
        }
        console_flush();
    }
    const char *name = item->is_stdin ? settings->label : item->path;
    source *stream =
        settings->processes
            ? source_open_memory(item->content.data, item->content.length)
            : source_open_file(item->is_stdin ? NULL : item->path, before_waiting, &state.from);
    file_source *file = source_as_regular_file(stream);
    if (file != NULL) {
        file->expects_binary = settings->binary == BINARY_SKIP;
    }
    state.from.place.is_live = item->may_wait && file == NULL;
    state.is_folder = !settings->processes && S_ISDIR(((file_source *)stream)->status.st_mode);
    const char *refusal = reason_not_to_search(stream, settings);
    if (refusal != NULL) {
        tell_of_input(&state.from.place, name, refusal, true);
    } else {
        unpack(stream, name, unpack_mode_of(item, settings), on_part, &state);
    }
    source_close(stream, NULL);
    return state.selected;
}
