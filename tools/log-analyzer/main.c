/*
 * An example of libpandemonium: puts each line of some logs in the class of the first rule that
 * matches it, counts the values of the rule's named groups, and prints a summary.
 *
 * All threads share one set. Each has a scratch and a summary of its own.
 */
#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "blocks.h"
#include "summary.h"

#define MAX_THREADS 1024U
#define MAX_GROK_PATHS 256U
#define DEFAULT_TOP 3U

static const char usage[] =
    "Usage: log-analyzer [-f FORM] [-g GROK]... [-j THREADS] [-n VALUES] RULES [LOG...]\n"
    "Classify log lines, and count the values of named groups.\n\n"
    "Each line of RULES is a class: a name, blanks, and a PCRE2 pattern. The first that matches\n"
    "takes the line. With no LOG, or for -, read standard input.\n\n"
    "  -f FORM     what a line of RULES is: columns, as above; named, NAME:/pattern/flags;\n"
    "              or list, a pattern alone\n"
    "  -g GROK     a file or folder of grok definitions, or builtin; turns on %{NAME:field}\n"
    "  -j THREADS  default: one for each processor\n"
    "  -n VALUES   how many of a field's commonest values to show; default 3\n";

typedef struct {
    pthread_t thread;
    const rule_set *rules;
    block_source *source;
    block current;
    summary *counts;
    bool gave_up;
} worker;

static pan_action classify(void *context, const pan_hit *hit)
{
    worker *self = context;
    if (hit->gave_up != NULL) {
        flockfile(stderr);
        fprintf(stderr, "%s:%" PRIu64 ": rule ", self->current.path,
                self->current.lines_before + hit->record_number);
        print_rule_name(stderr, self->rules, hit->pattern);
        fprintf(stderr, ": %s\n", hit->gave_up);
        funlockfile(stderr);
        self->gave_up = true;
        return PAN_CONTINUE;
    }
    summary_add(self->counts, hit);
    return PAN_CONTINUE;
}

static void *work(void *context)
{
    worker *self = context;
    pan_scratch *scratch = NULL;
    require_ok(pan_scratch_new(self->rules->set, &scratch));
    require_ok(pan_scratch_set(scratch, PAN_SCRATCH_NUMBER_RECORDS, 1));
    while (next_block(self->source, &self->current)) {
        pan_status status = pan_scan(scratch, self->current.bytes, self->current.length,
                                     PAN_MODE_CLASSIFY, classify, self);
        require_ok(status == PAN_ERROR_GAVE_UP ? PAN_OK : status);
    }
    pan_scratch_free(scratch);
    free(self->current.bytes);
    return NULL;
}

/* Returns whether every line was read and decided. */
static bool analyze(const rule_set *rules, char **paths, size_t threads, size_t top)
{
    block_source source = {.lock = PTHREAD_MUTEX_INITIALIZER, .paths = paths};
    worker *workers = allocate(threads, sizeof *workers);
    for (size_t i = 0; i < threads; i++) {
        workers[i] = (worker){.rules = rules, .source = &source, .counts = summary_new(rules)};
        int error = pthread_create(&workers[i].thread, NULL, work, &workers[i]);
        if (error != 0) {
            fprintf(stderr, "log-analyzer: cannot start a thread: %s\n", strerror(error));
            exit(EXIT_TROUBLE);
        }
    }
    summary *whole = summary_new(rules);
    bool gave_up = false;
    for (size_t i = 0; i < threads; i++) {
        pthread_join(workers[i].thread, NULL);
        summary_merge(whole, workers[i].counts);
        gave_up |= workers[i].gave_up;
    }
    summary_print(whole, source.all_lines, top);
    summary_free(whole);
    free(workers);
    return !gave_up && !source.had_trouble;
}

static size_t number_option(int option, size_t least, size_t most)
{
    char *end = NULL;
    errno = 0;
    unsigned long number = strtoul(optarg, &end, 10);
    if (*optarg < '0' || *optarg > '9' || *end != '\0' || errno != 0 || number < least ||
        number > most) {
        fprintf(stderr, "log-analyzer: -%c takes a number from %zu to %zu, not '%s'\n", option,
                least, most, optarg);
        exit(EXIT_TROUBLE);
    }
    return number;
}

static pan_form form_option(void)
{
    static const char *const names[] = {
        [PAN_FORM_LIST] = "list", [PAN_FORM_NAMED] = "named", [PAN_FORM_COLUMNS] = "columns"};
    for (size_t form = 0; form < sizeof names / sizeof *names; form++) {
        if (strcmp(optarg, names[form]) == 0) {
            return (pan_form)form;
        }
    }
    fprintf(stderr, "log-analyzer: -f takes columns, named or list, not '%s'\n", optarg);
    exit(EXIT_TROUBLE);
}

int main(int argc, char **argv)
{
    static const struct option long_options[] = {{"help", no_argument, NULL, 'h'}, {0}};
    long processors = sysconf(_SC_NPROCESSORS_ONLN);
    size_t threads = processors > 1 ? (size_t)processors : 1;
    size_t top = DEFAULT_TOP;
    pan_form form = PAN_FORM_COLUMNS;
    static const char *grok_paths[MAX_GROK_PATHS + 1];
    size_t grok_count = 0;
    for (int option; (option = getopt_long(argc, argv, "f:g:hj:n:", long_options, NULL)) != -1;) {
        if (option == 'f') {
            form = form_option();
        } else if (option == 'g') {
            require_ok(grok_count < MAX_GROK_PATHS ? PAN_OK : PAN_ERROR_LIMIT);
            grok_paths[grok_count++] = optarg;
        } else if (option == 'j') {
            threads = number_option(option, 1, MAX_THREADS);
        } else if (option == 'n') {
            top = number_option(option, 0, UINT32_MAX);
        } else {
            fputs(usage, option == 'h' ? stdout : stderr);
            return option == 'h' ? EXIT_SUCCESS : EXIT_TROUBLE;
        }
    }
    if (optind == argc) {
        fputs(usage, stderr);
        return EXIT_TROUBLE;
    }
    rule_set rules = rule_set_read(argv[optind++], form, grok_paths);
    char *standard_input[] = {"-", NULL};
    bool complete = analyze(&rules, optind < argc ? argv + optind : standard_input, threads, top);
    rule_set_free(&rules);
    finish_output();
    return complete ? EXIT_SUCCESS : EXIT_TROUBLE;
}
