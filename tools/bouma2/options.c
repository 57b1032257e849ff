/* One table gives the options to getopt, to --help, and to the check of which command has which. */
#include "options.h"

#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "files.h"

enum {
    SEARCHING = 1 << COMMAND_SCAN | 1 << COMMAND_COUNT,
    BUILDING = SEARCHING | 1 << COMMAND_SHOW | 1 << COMMAND_DRAW,
    EVERYWHERE = BUILDING | 1 << COMMAND_TRAIN
};

/* Options without a letter. */
enum {
    KEY_RAW = 256,
    KEY_LEFTMOST_LONGEST,
    KEY_COST,
    KEY_KERNEL,
    KEY_WIDTH,
    KEY_STRIDE,
    KEY_STATE_WIDTH,
    KEY_EFFORT,
    KEY_STATS,
    KEY_RETUNE,
    KEY_BY_WORD,
    KEY_MOTIFS,
    KEY_MOTIF
};

typedef struct {
    const char *name;
    const char *argument;
    int key;
    unsigned commands;
    const char *help;
} option_row;

static const option_row rows[] = {
    {"word", "WORD", 'e', BUILDING, "search for WORD, in which \\xHH is a byte"},
    {"file", "FILE", 'f', BUILDING, "take words from FILE, one a line"},
    {"ignore-case", NULL, 'i', BUILDING, "ASCII letters match in either case"},
    {"raw", NULL, KEY_RAW, BUILDING, "\\xHH in a word is four characters"},
    {"leftmost-longest", NULL, KEY_LEFTMOST_LONGEST, SEARCHING, "leave out overlaps"},
    {"by-word", NULL, KEY_BY_WORD, 1 << COMMAND_COUNT, "count: print COUNT, ID and WORD for each"},
    {"motifs", NULL, KEY_MOTIFS, 1 << COMMAND_SHOW, "show: list the motifs instead"},
    {"motif", "MOTIF", KEY_MOTIF, 1 << COMMAND_DRAW, "draw: which trie (default: the fullest)"},
    {"output", "FILE", 'o', 1 << COMMAND_TRAIN, "train: write to FILE, not standard output"},
    {"stats", "FILE", KEY_STATS, EVERYWHERE, "use these statistics; train adds to them"},
    {"retune", "SIZE", KEY_RETUNE, SEARCHING, "tune to the input after each SIZE, such as 256M"},
    {"cost", "NAME", KEY_COST, BUILDING,
     "scan-time, fewest, rare-in-words, rare-in-input or conditional"},
    {"kernel", "NAME", KEY_KERNEL, BUILDING, "auto, portable, avx2, avx512 or neon"},
    {"width", "N", KEY_WIDTH, BUILDING, "bytes in a motif: 1 to 16 (default: chosen)"},
    {"stride", "N", KEY_STRIDE, BUILDING, "bytes between lookups: 1 to 4, or 8 (default: chosen)"},
    {"state-width", "N", KEY_STATE_WIDTH, BUILDING, "bytes that a trie state reads: 1 to 8"},
    {"effort", "N", KEY_EFFORT, BUILDING, "work for the solver: 0 to 1000"},
    {"help", NULL, 'h', EVERYWHERE, "show this text"},
    {"version", NULL, 'V', EVERYWHERE, "show the version"},
};

enum {
    ROWS = sizeof rows / sizeof *rows,
    HELP_COLUMN = 26
};

static const char *const command_names[COMMANDS] = {"scan", "count", "train", "show", "draw"};

static void print_help(void)
{
    puts("Usage: bouma2 COMMAND [OPTION]... [FILE]...\n"
         "Find many words at once in each FILE, or in standard input.\n\n"
         "  scan   print START, END, ID and WORD for every occurrence\n"
         "  count  print the number of occurrences\n"
         "  train  learn statistics from typical input, for --stats\n"
         "  show   describe the matcher, and its actual motif rate on any FILE\n"
         "  draw   write the trie of a motif for Graphviz\n");
    for (const option_row *row = rows; row < rows + ROWS; row++) {
        int column = row->key < KEY_RAW ? printf("  -%c, ", row->key) : printf("      ");
        column += printf("--%s %s", row->name, row->argument ? row->argument : "");
        printf("%*s%s\n", HELP_COLUMN - column, "", row->help);
    }
    puts("\nExample: bouma2 count --by-word -f words.txt capture.bin\n"
         "Exit status: 0, or 1 if scan or count found nothing, or 2 on an error.");
}

static uint64_t parse_size(const option_row *row, const char *text)
{
    static const char units[] = "KMGT";
    char *end = NULL;
    errno = 0;
    uint64_t value = strtoull(text, &end, 10);
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    unsigned shift = unit ? 10 * (unsigned)(unit - units + 1) : 0;
    if (!isdigit((unsigned char)*text) || errno != 0 || end[unit ? 1 : 0] != '\0' ||
        value > UINT64_MAX >> shift) {
        errx(EXIT_TROUBLE, "--%s takes a whole number, not '%s'", row->name, text);
    }
    return value << shift;
}

static uint64_t parse_name(const option_row *row, const char *text)
{
    for (unsigned value = 0;; value++) {
        const char *name = row->key == KEY_COST ? bouma2_cost_name((bouma2_cost)value)
                                                : bouma2_kernel_name((bouma2_kernel)value);
        if (!name) {
            errx(EXIT_TROUBLE, "--%s takes %s, not '%s'", row->name, row->help, text);
        }
        if (strcmp(name, text) == 0) {
            return value;
        }
    }
}

static void set_build_option(options *result, bouma2_option option, const option_row *row,
                             uint64_t value)
{
    result->build[option].name = row->name;
    result->build[option].value = value;
}

static void apply(options *result, const option_row *row, const char *argument)
{
    switch (row->key) {
    case 'e':
    case 'f':
        result->sources[result->source_count++] = (word_source){row->key == 'f', argument};
        break;
    case 'i':
        result->caseless = true;
        break;
    case 'o':
        result->output_path = argument;
        break;
    case KEY_RAW:
        result->raw = true;
        break;
    case KEY_BY_WORD:
        result->by_word = true;
        break;
    case KEY_MOTIFS:
        result->list_motifs = true;
        break;
    case KEY_MOTIF:
        result->motif = argument;
        break;
    case KEY_STATS:
        result->stats_path = argument;
        break;
    case KEY_RETUNE:
        result->retune_every = parse_size(row, argument);
        break;
    case KEY_LEFTMOST_LONGEST:
        set_build_option(result, BOUMA2_OPTION_LEFTMOST_LONGEST, row, 1);
        break;
    case KEY_COST:
        set_build_option(result, BOUMA2_OPTION_COST, row, parse_name(row, argument));
        break;
    case KEY_KERNEL:
        set_build_option(result, BOUMA2_OPTION_KERNEL, row, parse_name(row, argument));
        break;
    case KEY_WIDTH:
        set_build_option(result, BOUMA2_OPTION_MOTIF_WIDTH, row, parse_size(row, argument));
        break;
    case KEY_STRIDE:
        set_build_option(result, BOUMA2_OPTION_STRIDE, row, parse_size(row, argument));
        break;
    case KEY_STATE_WIDTH:
        set_build_option(result, BOUMA2_OPTION_STATE_WIDTH, row, parse_size(row, argument));
        break;
    case KEY_EFFORT:
        set_build_option(result, BOUMA2_OPTION_SOLVER_EFFORT, row, parse_size(row, argument));
        break;
    case 'V':
        printf("bouma2 %s\n", bouma2_version());
        finish_output();
        exit(EXIT_SUCCESS);
    default:
        print_help();
        finish_output();
        exit(EXIT_SUCCESS);
    }
}

static void read_options(int argc, char **argv, options *result, bool given[ROWS])
{
    struct option long_options[ROWS + 1] = {0};
    for (size_t i = 0; i < ROWS; i++) {
        int has_argument = rows[i].argument ? required_argument : no_argument;
        long_options[i] = (struct option){rows[i].name, has_argument, NULL, rows[i].key};
    }
    for (int key; (key = getopt_long(argc, argv, "e:f:io:hV", long_options, NULL)) != -1;) {
        size_t i = 0;
        while (i < ROWS && rows[i].key != key) {
            i++;
        }
        if (i == ROWS) {
            errx(EXIT_TROUBLE, "try --help");
        }
        given[i] = true;
        apply(result, &rows[i], optarg);
    }
}

static command find_command(const char *name)
{
    for (int i = 0; name && i < COMMANDS; i++) {
        if (strcmp(name, command_names[i]) == 0) {
            return (command)i;
        }
    }
    errx(EXIT_TROUBLE, "the command must be scan, count, train, show or draw; try --help");
}

options options_parse(int argc, char **argv)
{
    options result = {.sources = allocate((size_t)argc, sizeof(word_source))};
    bool given[ROWS] = {false};
    read_options(argc, argv, &result, given);
    result.command = find_command(argv[optind]);
    result.files = argv + optind + 1;
    const char *name = command_names[result.command];
    for (size_t i = 0; i < ROWS; i++) {
        if (given[i] && !(rows[i].commands & 1U << result.command)) {
            errx(EXIT_TROUBLE, "%s has no option --%s", name, rows[i].name);
        }
    }
    if (result.command != COMMAND_TRAIN && result.source_count == 0) {
        errx(EXIT_TROUBLE, "%s needs words: give -e WORD or -f FILE", name);
    }
    if (result.command == COMMAND_DRAW && *result.files) {
        errx(EXIT_TROUBLE, "draw reads no input, but was given '%s'", *result.files);
    }
    return result;
}
