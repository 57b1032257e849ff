/*
 * pangrep: grep for thousands of rules. Each folder uses only those above it in this list.
 *
 *   base/    buffers, threads, the console
 *   rules/   rule text and POSIX syntax
 *   input/   files, folders and processes, as chunks of lines
 *   cli/     options, help and completions
 *   match/   compiled rules, and the lines that they select
 *   output/  those lines as text or JSON, in order
 *   search/  all of it, over many inputs and threads
 */
#include "base/clock.h"
#include "base/console.h"
#include "search/reports.h"
#include "search/run.h"

#include <stdlib.h>

static bool prepare(query *search)
{
    const options *settings = search->settings;
    /* Every step runs, so that one run reports all faults. */
    bool sound = rule_set_load(&search->wanted, &settings->rules, settings);
    sound &= rule_set_compile(&search->wanted, settings);
    if (settings->vetoes.count > 0) {
        sound &= rule_set_load(&search->vetoes, &settings->vetoes, settings);
        sound &= rule_set_compile(&search->vetoes, settings);
    }
    return sound;
}

/* GNU grep then opens no file, and prints no count. */
static bool can_select_nothing(const query *search)
{
    const options *settings = search->settings;
    if (settings->report == REPORT_FILES_WITHOUT || settings->report == REPORT_RULE_COUNTS) {
        return false;
    }
    const rule_array *rules = &search->wanted.rules;
    bool plain = !settings->whole_line && !settings->whole_word && settings->vetoes.count == 0;
    bool only_empty = rules->count > 0;
    for (size_t i = 0; only_empty && i < rules->count; i++) {
        only_empty = rules->items[i].length == 0;
    }
    return settings->max_count == 0 || (settings->invert ? plain && only_empty : rules->count == 0);
}

int main(int argc, char **argv)
{
    options settings;
    options_parse(&settings, argc, argv);
    console_start(settings.line_buffered,
                  !settings.no_progress && settings.report != REPORT_NOTHING);
    double started = seconds_now();
    query search = {.settings = &settings};
    int status = EXIT_SUCCESS;
    if (!prepare(&search)) {
        status = EXIT_TROUBLE;
    } else if (settings.explain) {
        report_plans(&search.wanted);
        report_plans(&search.vetoes);
    } else if (can_select_nothing(&search)) {
        status = EXIT_NONE_SELECTED;
    } else {
        status = run_search(&search, seconds_now() - started);
    }
    rule_set_free(&search.wanted);
    rule_set_free(&search.vetoes);
    options_free(&settings);
    return status;
}
