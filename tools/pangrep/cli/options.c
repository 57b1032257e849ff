/* Reads the command line with getopt_long. Where GNU grep has the option, its rules for repeats and
 * conflicts hold here too. */
#include "cli/options.h"

#include "base/console.h"
#include "base/cores.h"
#include "cli/completions.h"
#include "cli/manual.h"
#include "cli/option_table.h"
#include "input/file.h"
#include "text/decode.h"
#include "text/labels.h"

#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <pandemonium.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef enum {
    COLOR_NEVER,
    COLOR_ALWAYS,
    COLOR_AUTO
} color_policy;

/* The settings, and what is known of them only once all options are read. */
typedef struct {
    options *settings;
    const option_spec *spec; /* of the option being read */
    color_policy color;
    bool syntax_given;
    bool before_given;
    bool after_given;
    uint64_t context;
    int digits_word; /* the argument in which the last option, a digit, stood; else 0 */
} parser;

_Noreturn static void exit_with_usage(void)
{
    fputs(USAGE_LINE "Try 'pangrep --help' for more information.\n", stderr);
    exit(EXIT_TROUBLE);
}

_Noreturn static void refuse(const char *message)
{
    console_complain("%s", message);
    exit(EXIT_TROUBLE);
}

_Noreturn static void refuse_value(const parser *state, const char *expected)
{
    console_complain("invalid argument '%s' for --%s; expected %s%s", optarg, state->spec->name,
                     expected, state->spec->choices != NULL ? state->spec->choices : "");
    exit(EXIT_TROUBLE);
}

_Noreturn static void print_and_exit(void (*write_text)(buffer *))
{
    buffer text = {0};
    write_text(&text);
    console_write(text.data, text.length);
    console_flush();
    buffer_free(&text);
    exit(EXIT_SUCCESS);
}

static void write_version(buffer *out)
{
    buffer_add_text(out, "pangrep (Pandemonium) ");
    buffer_add_text(out, pan_version());
    buffer_add_byte(out, '\n');
}

/* One too large to hold is as good as the largest. */
static intmax_t number_in(const parser *state, intmax_t low, intmax_t high, const char *expected)
{
    char *end = NULL;
    intmax_t number = strtoimax(optarg, &end, 10);
    if (end == optarg || *end != '\0' || number < low || number > high) {
        refuse_value(state, expected);
    }
    return number;
}

static uint64_t count_argument(const parser *state)
{
    return (uint64_t)number_in(state, 0, INTMAX_MAX, "a number, 0 or more");
}

/* The place of the argument among the option's choices, which enumerations follow. */
static int choice(const parser *state)
{
    const char *at = state->spec->choices;
    for (int index = 0; *at != '\0'; index++) {
        size_t length = strcspn(at, " ");
        if (strlen(optarg) == length && memcmp(optarg, at, length) == 0) {
            return index;
        }
        at += length + (at[length] == ' ');
    }
    refuse_value(state, "one of: ");
}

static color_policy color_argument(const parser *state)
{
    static const char *const synonyms[][2] = {{"no", "none"}, {"yes", "force"}, {"tty", "if-tty"}};
    if (optarg == NULL) {
        return COLOR_AUTO;
    }
    for (size_t i = 0; i < COUNT_OF(synonyms); i++) {
        if (strcmp(optarg, synonyms[i][0]) == 0 || strcmp(optarg, synonyms[i][1]) == 0) {
            return (color_policy)i;
        }
    }
    return (color_policy)choice(state);
}

static void set_syntax(parser *state, pattern_syntax syntax)
{
    if (state->syntax_given && state->settings->syntax != syntax) {
        refuse("conflicting matchers specified");
    }
    state->syntax_given = true;
    state->settings->syntax = syntax;
}

static void set_report(options *settings, report_kind report)
{
    bool mixes_counts = (report == REPORT_RULE_COUNTS) != (settings->report == REPORT_RULE_COUNTS);
    if (mixes_counts && settings->report != REPORT_LINES) {
        refuse("--count-by-pattern cannot be used with -c, -l, -L or -q");
    }
    bool replaces_list = report == REPORT_FILES_WITH && settings->report == REPORT_FILES_WITHOUT;
    if (report > settings->report || replaces_list) {
        settings->report = report;
    }
}

static void add_patterns(rule_source_array *sources, const char *text)
{
    ARRAY_PUSH(*sources, ((rule_source){text, false, PAN_FORM_LIST}));
}

static void add_path(rule_source_array *sources, pan_form form)
{
    ARRAY_PUSH(*sources, ((rule_source){optarg, true, form}));
}

static void add_filter(name_filter_array *filters, const char *glob, size_t length, bool include)
{
    while (length > 1 && glob[length - 1] == '/') {
        length--;
    }
    ARRAY_PUSH(*filters, ((name_filter){copy_text(glob, length), include}));
}

static void refuse_list(void *context, const pan_problem *problem)
{
    (void)context;
    refuse(problem->message);
}

static void exclude_from(name_filter_array *filters, const char *path)
{
    source *stream = source_open_file(strcmp(path, "-") == 0 ? NULL : path, NULL, NULL);
    source_fill_all(stream, PAN_MAX_RULE_FILE);
    if (stream->error != NULL) {
        console_complain("%s: %s", path, stream->error);
        exit(EXIT_TROUBLE);
    }
    pan_rules *globs = NULL;
    if (pan_rules_new(&globs) != PAN_OK) {
        die_of_memory();
    }
    pan_rules_on_problem(globs, refuse_list, NULL);
    if (pan_rules_read_text(globs, PAN_FORM_LIST, 0, path, source_ahead(stream),
                            source_available(stream)) != PAN_OK) {
        die_of_memory();
    }
    for (size_t i = 0; i < pan_rules_count(globs); i++) {
        pan_chars glob = pan_rule_written(globs, i);
        add_filter(filters, glob.bytes, glob.length, false);
    }
    pan_rules_free(globs);
    source_close(stream, NULL);
}

static void set_encoding(const parser *state)
{
    options *settings = state->settings;
    settings->text.no_decode = strcmp(optarg, "none") == 0;
    bool is_named = !settings->text.no_decode && strcmp(optarg, "auto") != 0;
    settings->text.encoding = is_named ? encoding_for_label(optarg) : NULL;
    if (is_named && (*optarg == '\0' || !can_decode(settings->text.encoding))) {
        refuse_value(state, "auto, none, a name that browsers know, or one that 'iconv -l' lists");
    }
}

/* The options that only switch something on. */
static bool *switch_of(options *settings, int id)
{
    const struct {
        int id;
        bool *value;
    } switches[] = {{'i', &settings->ignore_case},
                    {'y', &settings->ignore_case},
                    {'w', &settings->whole_word},
                    {'x', &settings->whole_line},
                    {'v', &settings->invert},
                    {'s', &settings->no_messages},
                    {'o', &settings->only_matching},
                    {'n', &settings->line_numbers},
                    {'b', &settings->byte_offsets},
                    {'T', &settings->initial_tab},
                    {'Z', &settings->null_after_name},
                    {'U', &settings->keep_cr},
                    {OPTION_SKIP_INVALID, &settings->skip_invalid},
                    {OPTION_ALL_MATCH, &settings->all_match},
                    {OPTION_FIRST, &settings->first_only},
                    {OPTION_WHICH, &settings->which},
                    {OPTION_JSON, &settings->json},
                    {OPTION_LINE_BUFFERED, &settings->line_buffered},
                    {OPTION_PROCESSES, &settings->processes},
                    {OPTION_BYTES, &settings->bytes},
                    {OPTION_ASCII, &settings->ascii},
                    {OPTION_STRIP_ANSI, &settings->text.strip_ansi},
                    {OPTION_GITIGNORE, &settings->folders.gitignore},
                    {OPTION_NO_DECOMPRESS, &settings->no_decompress},
                    {OPTION_EXPLAIN, &settings->explain},
                    {OPTION_STATS, &settings->stats},
                    {OPTION_NO_PROGRESS, &settings->no_progress}};
    for (size_t i = 0; i < COUNT_OF(switches); i++) {
        if (switches[i].id == id) {
            return switches[i].value;
        }
    }
    return NULL;
}

static void apply_rule_option(parser *state, int id)
{
    options *settings = state->settings;
    switch (id) {
    case 'e':
        add_patterns(&settings->rules, optarg);
        break;
    case 'f':
        add_path(&settings->rules, PAN_FORM_LIST);
        break;
    case OPTION_RULES:
        add_path(&settings->rules, PAN_FORM_NAMED);
        break;
    case OPTION_GROK:
        add_path(&settings->definitions, PAN_FORM_GROK);
        break;
    case OPTION_RECORD_START:
        add_patterns(&settings->record_starts, optarg);
        break;
    case OPTION_NOT:
        add_patterns(&settings->vetoes, optarg);
        break;
    case 'P':
        set_syntax(state, SYNTAX_PERL);
        break;
    case 'F':
        set_syntax(state, SYNTAX_FIXED);
        break;
    case 'E':
        set_syntax(state, SYNTAX_EXTENDED);
        break;
    case 'G':
        set_syntax(state, SYNTAX_BASIC);
        break;
    case OPTION_NO_IGNORE_CASE:
        settings->ignore_case = false;
        break;
    case OPTION_MATCH_LIMIT:
        settings->match_limit = (uint64_t)number_in(state, 1, UINT32_MAX, "1 to 4294967295");
        break;
    case 'm': /* a negative count becomes a huge one: no limit */
        settings->max_count = (uint64_t)number_in(state, INTMAX_MIN, INTMAX_MAX, "a number");
        break;
    default:
        break;
    }
}

static void apply_output_option(parser *state, int id)
{
    options *settings = state->settings;
    switch (id) {
    case 'c':
        set_report(settings, REPORT_COUNTS);
        break;
    case OPTION_COUNT_BY_PATTERN:
        set_report(settings, REPORT_RULE_COUNTS);
        break;
    case 'l':
        set_report(settings, REPORT_FILES_WITH);
        break;
    case 'L':
        set_report(settings, REPORT_FILES_WITHOUT);
        break;
    case 'q':
        set_report(settings, REPORT_NOTHING);
        break;
    case 'H':
    case 'h':
        settings->names = id == 'H' ? NAMES_ALWAYS : NAMES_NEVER;
        break;
    case OPTION_LABEL:
        settings->label = optarg;
        break;
    case OPTION_COLOR:
        state->color = color_argument(state);
        break;
    case 'A':
        settings->after = count_argument(state);
        settings->context = state->after_given = true;
        break;
    case 'B':
        settings->before = count_argument(state);
        settings->context = state->before_given = true;
        break;
    case 'C':
        state->context = count_argument(state);
        settings->context = true;
        break;
    case OPTION_GROUP_SEPARATOR:
    case OPTION_NO_GROUP_SEPARATOR:
        settings->group_separator = id == OPTION_GROUP_SEPARATOR ? optarg : NULL;
        break;
    default:
        break;
    }
}

static void apply_input_option(parser *state, int id)
{
    options *settings = state->settings;
    traversal_options *folders = &settings->folders;
    switch (id) {
    case 'r':
    case 'R':
        folders->directories = DIRECTORIES_RECURSE;
        folders->follow_links |= id == 'R';
        break;
    case OPTION_INCLUDE:
    case OPTION_EXCLUDE:
        add_filter(&folders->file_filters, optarg, strlen(optarg), id == OPTION_INCLUDE);
        break;
    case OPTION_EXCLUDE_FROM:
        exclude_from(&folders->file_filters, optarg);
        break;
    case OPTION_EXCLUDE_DIR:
        add_filter(&folders->folder_filters, optarg, strlen(optarg), false);
        break;
    case 'd':
        folders->directories = (directory_action)choice(state);
        break;
    case 'D':
        folders->devices = choice(state) == 0 ? DEVICES_READ : DEVICES_SKIP;
        break;
    case OPTION_BINARY_FILES:
        settings->binary = (binary_action)choice(state);
        break;
    case 'a':
    case 'I':
        settings->binary = id == 'a' ? BINARY_AS_TEXT : BINARY_SKIP;
        break;
    case 'z':
        settings->separator = '\0';
        break;
    case OPTION_ENCODING:
        set_encoding(state);
        break;
    default:
        break;
    }
}

_Noreturn static void generate_and_exit(int kind)
{
    print_and_exit(kind == 0   ? write_man_page
                   : kind == 1 ? write_bash_completion
                               : write_zsh_completion);
}

static void apply_running_option(parser *state, int id)
{
    switch (id) {
    case 'j':
        state->settings->threads = (size_t)number_in(state, 0, INT_MAX, "a number, 0 or more");
        break;
    case OPTION_GENERATE:
        generate_and_exit(choice(state));
    case 'V':
        print_and_exit(write_version);
    case OPTION_HELP:
        print_and_exit(write_help);
    default:
        break;
    }
}

static void apply_option(parser *state, int id)
{
    state->spec = option_table;
    while (state->spec->id != id) {
        if (++state->spec == option_table + option_count) {
            exit_with_usage(); /* getopt has said why */
        }
    }
    bool *value = switch_of(state->settings, id);
    if (value != NULL) {
        *value = true;
    }
    apply_rule_option(state, id);
    apply_output_option(state, id);
    apply_input_option(state, id);
    apply_running_option(state, id);
}

/* -NUM comes from getopt a digit at a time. */
static void apply_digit(parser *state, int digit, int word)
{
    uint64_t so_far = state->digits_word == word ? state->context : 0;
    state->context = so_far < INTMAX_MAX / 10 ? so_far * 10 + (uint64_t)digit : INTMAX_MAX;
    state->settings->context = true;
}

static struct option *describe_for_getopt(buffer *letters)
{
    struct option *names = allocate_zeroed(2 * option_count + 1, sizeof(*names));
    size_t count = 0;
    buffer_add_text(letters, "0123456789");
    for (const option_spec *spec = option_table; spec < option_table + option_count; spec++) {
        int argument = spec->argument == NULL ? no_argument : required_argument;
        argument = spec->argument_optional ? optional_argument : argument;
        if (has_short_form(spec)) {
            buffer_add_byte(letters, (char)spec->id);
            buffer_add_text(letters, argument == required_argument ? ":" : "");
        }
        if (spec->name != NULL) {
            names[count++] = (struct option){spec->name, argument, NULL, spec->id};
        }
        if (spec->alias != NULL) {
            names[count++] = (struct option){spec->alias, argument, NULL, spec->id};
        }
    }
    return names;
}

static void read_options(parser *state, int argc, char **argv)
{
    static char program_name[] = "pangrep"; /* for getopt's messages */
    buffer letters = {0};
    struct option *names = describe_for_getopt(&letters);
    argv[0] = program_name;
    for (;;) {
        int word = optind;
        int id = getopt_long(argc, argv, buffer_text(&letters), names, NULL);
        if (id == -1) {
            break;
        }
        bool is_digit = id >= '0' && id <= '9';
        if (is_digit) {
            apply_digit(state, id - '0', word);
        } else {
            apply_option(state, id);
        }
        /* getopt leaves optind on a word until its last letter, having skipped any operands. */
        bool word_goes_on = optind == word || argv[optind - 1][0] != '-' || !argv[optind - 1][1];
        state->digits_word = is_digit && word_goes_on ? optind : 0;
    }
    free(names);
    buffer_free(&letters);
}

static bool wants_color(color_policy policy)
{
    if (policy != COLOR_AUTO) {
        return policy == COLOR_ALWAYS;
    }
    const char *refusal = getenv("NO_COLOR");
    return (refusal == NULL || *refusal == '\0') && is_capable_terminal(STDOUT_FILENO);
}

static void settle(parser *state)
{
    options *settings = state->settings;
    if (settings->invert && settings->report == REPORT_RULE_COUNTS) {
        refuse("--count-by-pattern counts matching lines, so it cannot be used with -v");
    }
    if (settings->processes && settings->operand_count > 0) {
        refuse("--processes takes no files");
    }
    for (size_t i = 0; i < settings->rules.count && settings->definitions.count > 0; i++) {
        if (settings->syntax != SYNTAX_PERL && settings->rules.items[i].form != PAN_FORM_NAMED) {
            refuse("--grok needs PCRE2's syntax, so it cannot be used with -E, -F or -G");
        }
    }
    settings->before = state->before_given ? settings->before : state->context;
    settings->after = state->after_given ? settings->after : state->context;
    settings->context = settings->context && settings->report == REPORT_LINES;
    bool shows_any_bytes = settings->report == REPORT_RULE_COUNTS ||
                           (settings->json && settings->report == REPORT_LINES);
    if (settings->separator == '\0' || (settings->binary == BINARY_REPORT && shows_any_bytes)) {
        settings->binary = BINARY_AS_TEXT;
    }
    if (settings->names == NAMES_IF_SEVERAL &&
        (settings->operand_count > 1 || settings->processes)) {
        settings->names = NAMES_ALWAYS;
    }
    if (settings->folders.follow_links && settings->folders.devices == DEVICES_READ_IF_NAMED) {
        settings->folders.devices = DEVICES_READ;
    }
    settings->text.separator = settings->separator;
    settings->text.keep_cr = settings->keep_cr;
    settings->group_separator = settings->json ? NULL : settings->group_separator;
    settings->threads =
        affordable_threads(settings->threads == 0 ? count_cores("") : settings->threads);
    palette_init(&settings->colors, !settings->json && wants_color(state->color));
}

void options_parse(options *settings, int argc, char **argv)
{
    *settings = (options){.max_count = NO_LIMIT,
                          .label = "(standard input)",
                          .group_separator = "--",
                          .separator = '\n'};
    parser state = {.settings = settings};
    read_options(&state, argc, argv);
    if (settings->rules.count == 0) {
        if (optind >= argc) {
            exit_with_usage();
        }
        add_patterns(&settings->rules, argv[optind++]);
    }
    settings->operands = (const char *const *)argv + optind;
    settings->operand_count = (size_t)(argc - optind);
    settle(&state);
}

static void free_filters(name_filter_array *filters)
{
    for (size_t i = 0; i < filters->count; i++) {
        free(filters->items[i].glob);
    }
    free(filters->items);
}

void options_free(options *settings)
{
    free(settings->rules.items);
    free(settings->vetoes.items);
    free(settings->record_starts.items);
    free(settings->definitions.items);
    free_filters(&settings->folders.file_filters);
    free_filters(&settings->folders.folder_filters);
    palette_free(&settings->colors);
}
