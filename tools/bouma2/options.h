/* The command line of bouma2. */
#ifndef BOUMA2_CLI_OPTIONS_H
#define BOUMA2_CLI_OPTIONS_H

#include <bouma2.h>
#include <stdbool.h>

typedef enum {
    COMMAND_SCAN,
    COMMAND_COUNT,
    COMMAND_TRAIN,
    COMMAND_SHOW,
    COMMAND_DRAW,
    COMMANDS
} command;

enum {
    BUILD_OPTIONS = BOUMA2_OPTION_STATE_WIDTH + 1
};

typedef struct {
    bool is_file;
    const char *text;
} word_source;

typedef struct {
    command command;
    word_source *sources; /* the caller frees this array */
    size_t source_count;
    bool caseless;
    bool raw;
    struct {
        const char *name; /* NULL unless it was given */
        uint64_t value;
    } build[BUILD_OPTIONS]; /* by bouma2_option */
    const char *stats_path;
    uint64_t retune_every; /* bytes; 0 for never */
    bool by_word;
    bool list_motifs;
    const char *motif;
    const char *output_path;
    char **files; /* ends with NULL */
} options;

/* Exits after --help or --version, and on a bad command line. */
options options_parse(int argc, char **argv);

#endif
