/*
 * pangrep: grep for thousands of rules. Each folder uses only those above it in this list.
 *
 *   base/    buffers, threads, the console
 *   rules/   POSIX syntax, and what patterns name
 *   input/   streams of bytes, and chunks of lines cut from them
 *   unpack/  compression and archives
 *   text/    encodings, line ends and terminal escapes
 *   git/     what git ignores
 *   tree/    the files in folders, and processes
 *   cli/     options, help and completions
 *   match/   compiled rules, and the lines that they select
 *   output/  those lines as text or JSON, in order
 *   search/  all of it, over many inputs and threads
 */
#include "base/clock.h"
#include "base/console.h"
#include "base/heap.h"
#include "match/advice.h"
#include "search/reports.h"
#include "search/run.h"

#include <stdlib.h>

/* GNU grep then opens no file, and prints no count. */
static bool can_select_nothing(const query *search)
{
    const options *settings = search->settings;
    if (settings->report == REPORT_FILES_WITHOUT || settings->report == REPORT_RULE_COUNTS) {
        return false;
    }
    const rule_set *rules = &search->lists[ROLE_WANTED];
    bool plain = !settings->whole_line && !settings->whole_word && settings->vetoes.count == 0;
    bool only_empty = rules->count > 0;
    for (size_t i = 0; only_empty && i < rules->count; i++) {
        only_empty =
            pan_rule_written(rules->rules, i).length == 0 && pan_rule_is_sound(rules->rules, i);
    }
    return settings->max_count == 0 || (settings->invert ? plain && only_empty : rules->count == 0);
}

int main(int argc, char **argv)
{
    options settings;
    options_parse(&settings, argc, argv);
    console_start(settings.line_buffered,
                  !settings.no_progress && settings.report != REPORT_NOTHING);
    heap_keep_buffers();
    double started = seconds_now();
    query search;
    int status = EXIT_SUCCESS;
    if (!query_prepare(&search, &settings)) {
        status = EXIT_TROUBLE;
    } else if (settings.explain) {
        for (rule_role role = 0; role < ROLE_COUNT; role++) {
            report_plans(&search.lists[role]);
        }
    } else if (can_select_nothing(&search)) {
        status = EXIT_NONE_SELECTED;
    } else {
        status = run_search(&search, seconds_now() - started);
    }
    if (status == EXIT_NONE_SELECTED && !settings.invert) {
        hint_at_basic_syntax(&search.lists[ROLE_WANTED], &settings);
    }
    query_free(&search);
    options_free(&settings);
    return status;
}
