/* A manifest's rows, and the patterns, input and right counts that they name. */
#ifndef PAN_BENCH_WORKLOAD_H
#define PAN_BENCH_WORKLOAD_H

#include <stdbool.h>
#include <stdint.h>

#include "files.h"

typedef enum {
    KIND_LITERAL, /* counts occurrences in the whole input, overlaps included */
    KIND_REGEX    /* counts the lines that each pattern matches */
} workload_kind;

typedef struct {
    const char *name;
    workload_kind kind;
    bool caseless;
    bool utf8;
    const char *patterns_path; /* both relative to the manifest */
    const char *input_path;
    bool has_total;
    uint64_t total;
} manifest_row;

typedef struct {
    text_file text; /* the rows point into it */
    char *folder;
    manifest_row *rows;
    size_t count;
} manifest;

typedef struct {
    manifest_row row;
    text_file patterns; /* words are unescaped */
    byte_span input;
    bool has_carriage_returns;
    uint64_t *expected;       /* a count for each pattern, or NULL */
    const char *cache_folder; /* or NULL */
} workload;

/* What an engine makes of a pattern. */
typedef enum {
    PATTERN_EXACT,
    PATTERN_APPROXIMATED, /* may match more than it should, so PCRE2 confirms it */
    PATTERN_REFUSED       /* left out */
} pattern_fate;

/* These exit with a message if a file is missing or malformed. */
manifest manifest_read(const char *path);
byte_span manifest_read_input(const manifest *list, const manifest_row *row);
workload workload_load(const manifest *list, const manifest_row *row);

void manifest_free(manifest *list);
void workload_free(workload *work);

/* Gives the line at *offset, without its line feed, and moves past it. False at the end. */
bool next_line(byte_span input, size_t *offset, byte_span *line);

#endif
