/* pan-bench: races Bouma2 and Pandemonium against their peers on the workloads of a manifest. */
#include <err.h>
#include <fnmatch.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "meeting.h"
#include "probe.h"
#include "report.h"

#define DEFAULT_LIMIT_SECONDS 0.2
#define MAX_SECONDS 3600.0

enum {
    DEFAULT_TRIALS = 3,
    MAX_TRIALS = 1000
};

enum {
    OPTION_LIMIT = 256,
    OPTION_TRIALS,
    OPTION_FILL_CACHE
};

static const char usage[] =
    "Usage: pan-bench [OPTION]... MANIFEST [NAME]...\n"
    "Time each engine on the workloads of MANIFEST, or on those named, and print TSV.\n"
    "\n"
    "  -e, --engines LIST   run only these engines, separated by commas\n"
    "  -j, --jobs LIST      run these jobs, and add columns that name them: buffer, call,\n"
    "                       classify, spans, words-64, words-256, words-1500, words-whole\n"
    "                       (default buffer,words-whole)\n"
    "      --trials N       keep the best of N trials (default 3)\n"
    "  -t, --time SECONDS   add trials until each engine has scanned this long\n"
    "      --limit SECONDS  cut a slow peer's timed pass short, and call it an estimate\n"
    "                       (default 0.2 with --jobs, and otherwise 0: never)\n"
    "  -c, --cache FOLDER   keep Vectorscan's databases and the true matches there\n"
    "                       (default $PAN_BENCH_CACHE, or nowhere)\n"
    "      --fill-cache     only fill the cache, for all jobs unless some are named\n"
    "  -p, --probe NAME     look for Pandemonium's worst case instead: rules (each alone,\n"
    "                       against PCRE2), stalls (the slowest call) or growth (ten times\n"
    "                       each input)\n"
    "  -l, --list           list the engines\n"
    "  -h, --help           show this text\n"
    "\n"
    "Names of engines, jobs and workloads may hold the wildcards * and ?.\n"
    "An engine reports the fastest of its ways; vectorscan/lines, for instance, runs only one.\n"
    "Exit status: 0, or 1 if bouma2 or pandemonium counted wrongly, or 2 on an error.\n";

typedef struct {
    programme plan;
    const probe *probe; /* NULL for races */
    const char *cache_folder;
} request;

static bool name_matches(const char *wanted, const char *name)
{
    return strcmp(wanted, name) == 0 || fnmatch(wanted, name, 0) == 0;
}

static void list_engines(void)
{
    for (size_t i = 0; i < engine_count; i++) {
        printf("%s\t%s\n", engines[i].jobs & WORD_JOBS ? "literal" : "regex",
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

static unsigned choose_jobs(char *list)
{
    unsigned chosen = 0;
    while (list) {
        const char *wanted = strsep(&list, ",");
        unsigned found = 0;
        for (unsigned job = 0; job < JOBS; job++) {
            found |= name_matches(wanted, job_names[job]) ? JOB_BIT(job) : 0;
        }
        if (!found) {
            errx(EXIT_TROUBLE, "no job is called '%s'; --help names them", wanted);
        }
        chosen |= found;
    }
    return chosen;
}

static const probe *choose_probe(const char *name)
{
    static const probe *const probes[] = {&rules_probe, &stalls_probe, &growth_probe, NULL};
    for (const probe *const *each = probes; *each; each++) {
        if (strcmp(name, (*each)->name) == 0) {
            return *each;
        }
    }
    errx(EXIT_TROUBLE, "no probe is called '%s'; --help names them", name);
}

static double parse_seconds(const char *option, const char *text)
{
    char *end = NULL;
    double seconds = strtod(text, &end);
    if (end == text || *end != '\0' || !(seconds >= 0 && seconds <= MAX_SECONDS)) {
        errx(EXIT_TROUBLE, "%s takes seconds from 0 to %.0f, not '%s'", option, MAX_SECONDS, text);
    }
    return seconds;
}

static size_t parse_trials(const char *text)
{
    char *end = NULL;
    long trials = strtol(text, &end, 10);
    if (*end != '\0' || trials < 1 || trials > MAX_TRIALS) {
        errx(EXIT_TROUBLE, "--trials takes a number from 1 to %d, not '%s'", MAX_TRIALS, text);
    }
    return (size_t)trials;
}

static bool run_workload(const request *asked, const manifest *list, const manifest_row *row)
{
    if (asked->probe ? row->kind != KIND_REGEX : !programme_covers(&asked->plan, row->kind)) {
        return true;
    }
    workload work = workload_load(list, row);
    work.cache_folder = asked->cache_folder;
    bool right = asked->probe ? asked->probe->run(list, &work, asked->plan.rules.trials)
                              : hold_meeting(&asked->plan, &work);
    finish_output();
    workload_free(&work);
    return right;
}

static int run_manifest(const request *asked, const char *path, char **names)
{
    manifest list = manifest_read(path);
    bool *chosen = allocate(list.count, sizeof *chosen);
    for (char **name = names; *name; name++) {
        choose_workloads(&list, *name, chosen);
    }
    if (asked->probe) {
        puts(asked->probe->header);
    } else if (!asked->plan.fills_cache) {
        report_header(asked->plan.names_jobs);
    }
    bool right = true;
    for (size_t i = 0; i < list.count; i++) {
        if (chosen[i] || !*names) {
            right &= run_workload(asked, &list, &list.rows[i]);
        }
    }
    free(chosen);
    manifest_free(&list);
    if (!right) {
        warnx("one of our own engines failed or counted wrongly; see the column 'check'");
    }
    return right ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* Fills in what the options left open, and refuses those that cannot work together. */
static void complete_request(request *asked)
{
    programme *plan = &asked->plan;
    if (asked->cache_folder && *asked->cache_folder == '\0') {
        asked->cache_folder = NULL;
    }
    if (plan->fills_cache && !asked->cache_folder) {
        errx(EXIT_TROUBLE, "--fill-cache needs a folder, from --cache or PAN_BENCH_CACHE");
    }
    if (asked->probe && (plan->names_jobs || plan->fills_cache)) {
        errx(EXIT_TROUBLE, "--probe goes with neither --jobs nor --fill-cache");
    }
    if (!plan->names_jobs) {
        plan->jobs = plan->fills_cache ? REGEX_JOBS | WORD_JOBS
                                       : JOB_BIT(JOB_BUFFER) | JOB_BIT(JOB_WORDS_WHOLE);
    }
    if (plan->rules.limit_seconds < 0) {
        plan->rules.limit_seconds = plan->names_jobs ? DEFAULT_LIMIT_SECONDS : 0;
    }
    if (!programme_covers(plan, KIND_LITERAL) && !programme_covers(plan, KIND_REGEX)) {
        warnx("none of these engines does any of these jobs on this processor");
    }
}

int main(int argc, char **argv)
{
    static const struct option options[] = {
        {"engines", required_argument, NULL, 'e'},
        {"jobs", required_argument, NULL, 'j'},
        {"trials", required_argument, NULL, OPTION_TRIALS},
        {"time", required_argument, NULL, 't'},
        {"limit", required_argument, NULL, OPTION_LIMIT},
        {"cache", required_argument, NULL, 'c'},
        {"fill-cache", no_argument, NULL, OPTION_FILL_CACHE},
        {"probe", required_argument, NULL, 'p'},
        {"list", no_argument, NULL, 'l'},
        {"help", no_argument, NULL, 'h'},
        {NULL, 0, NULL, 0},
    };
    char every_engine[] = "*";
    char *engine_list = every_engine;
    request asked = {.plan.rules = {.trials = DEFAULT_TRIALS, .limit_seconds = -1},
                     .cache_folder = getenv("PAN_BENCH_CACHE")};
    for (int option; (option = getopt_long(argc, argv, "e:j:t:c:p:lh", options, NULL)) != -1;) {
        switch (option) {
        case 'e':
            engine_list = optarg;
            break;
        case 'j':
            asked.plan.jobs = choose_jobs(optarg);
            asked.plan.names_jobs = true;
            break;
        case OPTION_TRIALS:
            asked.plan.rules.trials = parse_trials(optarg);
            break;
        case 't':
            asked.plan.rules.least_seconds = parse_seconds("--time", optarg);
            break;
        case OPTION_LIMIT:
            asked.plan.rules.limit_seconds = parse_seconds("--limit", optarg);
            break;
        case 'c':
            asked.cache_folder = optarg;
            break;
        case OPTION_FILL_CACHE:
            asked.plan.fills_cache = true;
            break;
        case 'p':
            asked.probe = choose_probe(optarg);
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
    bool *chosen_engines = allocate(engine_count, sizeof *chosen_engines);
    choose_engines(engine_list, chosen_engines);
    asked.plan.engines = chosen_engines;
    complete_request(&asked);
    int status = run_manifest(&asked, argv[optind], argv + optind + 1);
    free(chosen_engines);
    return status;
}
