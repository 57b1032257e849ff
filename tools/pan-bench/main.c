/* pan-bench: races Bouma2 and Pandemonium against their peers on the workloads of a manifest. */
#include <err.h>
#include <fnmatch.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "report.h"

#define DEFAULT_SECONDS 0.3
#define MAX_SECONDS 3600.0

static const char usage[] =
    "Usage: pan-bench [OPTION]... MANIFEST [NAME]...\n"
    "Time each engine on the workloads of MANIFEST, or on those named, and print TSV.\n"
    "\n"
    "  -e, --engines LIST  run only these engines, separated by commas\n"
    "  -t, --time SECONDS  scan this long with each engine (default 0.3)\n"
    "  -l, --list          list the engines\n"
    "  -h, --help          show this text\n"
    "\n"
    "Names of engines and workloads may hold the wildcards * and ?.\n"
    "vectorscan reports the faster of its ways; vectorscan/lines, for instance, runs only one.\n"
    "Exit status: 0, or 1 if bouma2 or pandemonium counted wrongly, or 2 on an error.\n";

static bool name_matches(const char *wanted, const char *name)
{
    return strcmp(wanted, name) == 0 || fnmatch(wanted, name, 0) == 0;
}

static void list_engines(void)
{
    for (size_t i = 0; i < engine_count; i++) {
        printf("%s\t%s\n", engines[i].kind == KIND_LITERAL ? "literal" : "regex",
               engines[i].way ? engines[i].way : engines[i].name);
    }
}

static void choose_engines(char *list, bool *chosen)
{
    while (list) {
        const char *wanted = strsep(&list, ",");
        bool found = false;
        for (size_t i = 0; i < engine_count; i++) {
            if (name_matches(wanted, engines[i].name) ||
                (engines[i].way && name_matches(wanted, engines[i].way))) {
                chosen[i] = found = true;
            }
        }
        if (!found) {
            errx(EXIT_TROUBLE, "no engine is called '%s'; --list names them", wanted);
        }
    }
}

static void choose_workloads(const manifest *list, const char *wanted, bool *chosen)
{
    bool found = false;
    for (size_t i = 0; i < list->count; i++) {
        if (name_matches(wanted, list->rows[i].name)) {
            chosen[i] = found = true;
        }
    }
    if (!found) {
        errx(EXIT_TROUBLE, "the manifest has no workload called '%s'", wanted);
    }
}

static double parse_seconds(const char *text)
{
    char *end = NULL;
    double seconds = strtod(text, &end);
    if (end == text || *end != '\0' || !(seconds >= 0 && seconds <= MAX_SECONDS)) {
        errx(EXIT_TROUBLE, "--time takes seconds from 0 to %.0f, not '%s'", MAX_SECONDS, text);
    }
    return seconds;
}

static bool run_workload(const manifest *list, const manifest_row *row, const bool *chosen_engines,
                         double seconds)
{
    runner *runners = allocate(engine_count, sizeof *runners);
    size_t count = 0;
    for (size_t i = 0; i < engine_count; i++) {
        if (chosen_engines[i] && engines[i].kind == row->kind && engine_runs_here(&engines[i])) {
            runners[count++].engine = &engines[i];
        }
    }
    bool right = true;
    if (count > 0) {
        workload job = workload_load(list, row);
        race(&job, runners, count, seconds);
        right = report_race(&job, runners, count);
        workload_free(&job);
    }
    for (size_t i = 0; i < count; i++) {
        runner_free(&runners[i]);
    }
    free(runners);
    return right;
}

static int run_manifest(const char *path, char **names, char *engine_list, double seconds)
{
    bool *chosen_engines = allocate(engine_count, sizeof *chosen_engines);
    choose_engines(engine_list, chosen_engines);
    manifest list = manifest_read(path);
    bool *chosen = allocate(list.count, sizeof *chosen);
    for (char **name = names; *name; name++) {
        choose_workloads(&list, *name, chosen);
    }
    report_header();
    bool right = true;
    for (size_t i = 0; i < list.count; i++) {
        if (chosen[i] || !*names) {
            right &= run_workload(&list, &list.rows[i], chosen_engines, seconds);
        }
    }
    free(chosen);
    free(chosen_engines);
    manifest_free(&list);
    if (!right) {
        warnx("one of our own engines failed or counted wrongly; see the column 'check'");
    }
    return right ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int argc, char **argv)
{
    static const struct option options[] = {
        {"engines", required_argument, NULL, 'e'},
        {"time", required_argument, NULL, 't'},
        {"list", no_argument, NULL, 'l'},
        {"help", no_argument, NULL, 'h'},
        {NULL, 0, NULL, 0},
    };
    char every_engine[] = "*";
    char *engine_list = every_engine;
    double seconds = DEFAULT_SECONDS;
    for (int option; (option = getopt_long(argc, argv, "e:t:lh", options, NULL)) != -1;) {
        switch (option) {
        case 'e':
            engine_list = optarg;
            break;
        case 't':
            seconds = parse_seconds(optarg);
            break;
        case 'l':
            list_engines();
            return EXIT_SUCCESS;
        case 'h':
            fputs(usage, stdout);
            return EXIT_SUCCESS;
        default:
            errx(EXIT_TROUBLE, "try --help");
        }
    }
    if (optind == argc) {
        fputs(usage, stderr);
        return EXIT_TROUBLE;
    }
    return run_manifest(argv[optind], argv + optind + 1, engine_list, seconds);
}
