/* Each thread takes the next input and searches it. A further thread starts when inputs remain, or
 * when one input has blocks waiting. */
#include "search/run.h"

#include "base/clock.h"
#include "base/console.h"
#include "output/as_text.h"
#include "output/render.h"
#include "search/feed.h"
#include "search/parts.h"
#include "search/pipeline.h"
#include "search/reports.h"

#include <errno.h>
#include <stdlib.h>

typedef struct {
    crew team;
    feed *inputs;
} run;

static bool take_input(run *state, input *next, uint64_t *number)
{
    bool more = false;
    bool found =
        !order_is_stopped(state->team.output) && feed_take(state->inputs, next, number, &more);
    if (more) {
        pool_grow(state->team.threads);
    }
    return found;
}

static void search_inputs(void *context, size_t thread)
{
    run *state = context;
    const crew *team = &state->team;
    const options *settings = team->search->settings;
    uint64_t number = 0;
    for (input item; take_input(state, &item, &number); input_free(&item)) {
        turn *mine = order_begin(team->output, number, thread);
        bool selected = search_input(team, thread, mine, &item);
        turn_end(mine, selected && settings->report == REPORT_NOTHING);
    }
}

static tally sum_tallies(const crew *team)
{
    const query *search = team->search;
    tally sum = {0};
    if (search->settings->report == REPORT_RULE_COUNTS) {
        sum.rule_counts = allocate_zeroed(search->lists[ROLE_WANTED].count, sizeof(uint64_t));
    }
    for (size_t i = 0; i < search->settings->threads; i++) {
        const tally *each = &team->workers[i].totals;
        sum.inputs += each->inputs;
        sum.bytes += each->bytes;
        sum.lines += each->lines;
        sum.selected += each->selected;
        sum.trouble |= each->trouble;
        bool has_counts = sum.rule_counts != NULL && each->rule_counts != NULL;
        for (size_t k = 0; has_counts && k < search->lists[ROLE_WANTED].count; k++) {
            sum.rule_counts[k] += each->rule_counts[k];
        }
    }
    return sum;
}

static int conclude(const crew *team, double compile_seconds, double search_seconds)
{
    const options *settings = team->search->settings;
    tally sum = sum_tallies(team);
    if (sum.rule_counts != NULL) {
        report_rule_counts(team->search, sum.rule_counts);
        free(sum.rule_counts);
    } else if (settings->processes && settings->report == REPORT_COUNTS) {
        buffer total = {0};
        render_summary(&total, settings, &(heading){0}, sum.selected);
        console_write(total.data, total.length);
        buffer_free(&total);
    }
    console_flush();
    console_progress_pause();
    if (settings->stats) {
        report_statistics(team, &sum, compile_seconds, search_seconds);
    }
    if (sum.selected > 0 && (!sum.trouble || settings->report == REPORT_NOTHING)) {
        return EXIT_SELECTED;
    }
    return sum.trouble ? EXIT_TROUBLE : EXIT_NONE_SELECTED;
}

static void free_run(run *state)
{
    for (size_t i = 0; i < state->team.search->settings->threads; i++) {
        worker *each = &state->team.workers[i];
        matcher_free(&each->engine);
        pipeline_free_slots(each);
        free(each->input_counts);
        free(each->totals.rule_counts);
    }
    free(state->team.workers);
    order_free(state->team.output);
    pool_free(state->team.threads);
    feed_free(state->inputs);
}

int run_search(const query *search, double compile_seconds)
{
    const options *settings = search->settings;
    double started = seconds_now();
    run state = {.team.search = search, .inputs = feed_new(settings)};
    if (state.inputs == NULL) {
        console_complain("cannot list the processes: %s", strerror(errno));
        return EXIT_TROUBLE;
    }
    buffer separator = {0};
    render_group_separator(&separator, settings);
    state.team.threads = pool_new(settings->threads, search_inputs, &state);
    state.team.output = order_new(state.team.threads, &separator);
    state.team.workers = allocate_zeroed(settings->threads, sizeof(worker));
    for (size_t i = 0; i < settings->threads; i++) {
        state.team.workers[i].engine.search = search;
    }
    view_catch_faults();
    pool_run(state.team.threads);
    int status = conclude(&state.team, compile_seconds, seconds_now() - started);
    free_run(&state);
    buffer_free(&separator);
    return status;
}
