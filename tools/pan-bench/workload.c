/* Reads manifests. Columns are found by their names in the header, so that more may be added. */
#include "workload.h"

#include <ctype.h>
#include <err.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "words.h"

enum {
    COLUMN_NAME,
    COLUMN_KIND,
    COLUMN_MODE,
    COLUMN_PATTERNS,
    COLUMN_INPUT,
    COLUMN_TOTAL, /* the only one that may be left out */
    COLUMNS
};

static const char *const column_names[COLUMNS] = {"name",     "kind",  "mode",
                                                  "patterns", "input", "total"};

static const struct {
    const char *kind;
    const char *mode;
    manifest_row meaning;
} modes[] = {
    {"literal", "exact", {.kind = KIND_LITERAL}},
    {"literal", "caseless", {.kind = KIND_LITERAL, .caseless = true}},
    {"regex", "bytes", {.kind = KIND_REGEX}},
    {"regex", "utf8", {.kind = KIND_REGEX, .utf8 = true}},
};

static uint64_t parse_count(const char *text, const char *path, size_t line)
{
    char *end = NULL;
    uint64_t count = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)*text) || *end != '\0') {
        errx(EXIT_TROUBLE, "%s:%zu: '%s' is not a count", path, line, text);
    }
    return count;
}

static void find_columns(char *header, size_t positions[COLUMNS])
{
    for (size_t column = 0; column < COLUMNS; column++) {
        positions[column] = SIZE_MAX;
    }
    for (size_t position = 0; header; position++) {
        const char *field = strsep(&header, "\t");
        for (size_t column = 0; column < COLUMNS; column++) {
            if (strcmp(field, column_names[column]) == 0) {
                positions[column] = position;
            }
        }
    }
}

static void split_row(char *text, const size_t positions[COLUMNS], const char *fields[COLUMNS])
{
    for (size_t column = 0; column < COLUMNS; column++) {
        fields[column] = "";
    }
    for (size_t position = 0; text; position++) {
        const char *field = strsep(&text, "\t");
        for (size_t column = 0; column < COLUMNS; column++) {
            if (positions[column] == position) {
                fields[column] = field;
            }
        }
    }
}

static manifest_row parse_mode(const char *kind, const char *mode, const char *path, size_t line)
{
    for (size_t i = 0; i < sizeof modes / sizeof *modes; i++) {
        if (strcmp(kind, modes[i].kind) == 0 && strcmp(mode, modes[i].mode) == 0) {
            return modes[i].meaning;
        }
    }
    errx(EXIT_TROUBLE,
         "%s:%zu: kind '%s' with mode '%s'; known are literal (exact, caseless) and regex (bytes, "
         "utf8)",
         path, line, kind, mode);
}

static manifest_row parse_row(char *text, const size_t positions[COLUMNS], const char *path,
                              size_t line)
{
    const char *fields[COLUMNS];
    split_row(text, positions, fields);
    for (size_t column = 0; column < COLUMN_TOTAL; column++) {
        if (*fields[column] == '\0') {
            errx(EXIT_TROUBLE, "%s:%zu: nothing in the column '%s' (columns are split by tabs)",
                 path, line, column_names[column]);
        }
    }
    manifest_row row = parse_mode(fields[COLUMN_KIND], fields[COLUMN_MODE], path, line);
    row.name = fields[COLUMN_NAME];
    row.patterns_path = fields[COLUMN_PATTERNS];
    row.input_path = fields[COLUMN_INPUT];
    row.has_total = *fields[COLUMN_TOTAL] != '\0' && strcmp(fields[COLUMN_TOTAL], "-") != 0;
    if (row.has_total) {
        row.total = parse_count(fields[COLUMN_TOTAL], path, line);
    }
    return row;
}

static char *join_path(const char *folder, const char *middle, const char *name, const char *suffix)
{
    char *path = NULL;
    if (asprintf(&path, "%s/%s%s%s", folder, middle, name, suffix) < 0) {
        errx(EXIT_TROUBLE, "out of memory");
    }
    return path;
}

static char *resolve(const char *folder, const char *path)
{
    return *path == '/' ? join_path("", "", path + 1, "") : join_path(folder, "", path, "");
}

manifest manifest_read(const char *path)
{
    manifest list = {.text = text_file_read(path)};
    char *copy = resolve(".", path);
    list.folder = resolve(".", dirname(copy));
    free(copy);
    list.rows = allocate(list.text.count, sizeof *list.rows);
    size_t positions[COLUMNS];
    find_columns(list.text.count > 0 ? list.text.lines[0].data : NULL, positions);
    for (size_t i = 1; i < list.text.count; i++) {
        if (list.text.lines[i].length > 0) {
            list.rows[list.count++] = parse_row(list.text.lines[i].data, positions, path, i + 1);
        }
    }
    if (list.count == 0) {
        errx(EXIT_TROUBLE, "%s: no workloads; a manifest is a header and a row for each", path);
    }
    return list;
}

void manifest_free(manifest *list)
{
    text_file_free(&list->text);
    free(list->folder);
    free(list->rows);
}

static uint64_t *read_expected(const char *path, size_t patterns)
{
    if (access(path, F_OK) != 0) {
        return NULL;
    }
    text_file file = text_file_read(path);
    if (file.count != patterns) {
        errx(EXIT_TROUBLE, "%s: %zu counts for %zu patterns", path, file.count, patterns);
    }
    uint64_t *counts = allocate(patterns, sizeof *counts);
    for (size_t i = 0; i < patterns; i++) {
        counts[i] = parse_count(file.lines[i].data, path, i + 1);
    }
    text_file_free(&file);
    return counts;
}

static text_file read_patterns(const char *path, workload_kind kind)
{
    text_file patterns = text_file_read(path);
    for (size_t i = 0; kind == KIND_LITERAL && i < patterns.count; i++) {
        if (patterns.lines[i].length == 0) {
            errx(EXIT_TROUBLE, "%s:%zu: an empty word", path, i + 1);
        }
        word_unescape(&patterns.lines[i]);
    }
    return patterns;
}

byte_span manifest_read_input(const manifest *list, const manifest_row *row)
{
    char *path = resolve(list->folder, row->input_path);
    byte_span input = read_whole_file(path);
    free(path);
    return input;
}

workload workload_load(const manifest *list, const manifest_row *row)
{
    char *patterns_path = resolve(list->folder, row->patterns_path);
    char *expected_path = join_path(list->folder, "expected/", row->name, ".txt");
    workload work = {.row = *row, .patterns = read_patterns(patterns_path, row->kind)};
    work.input = manifest_read_input(list, row);
    work.has_carriage_returns = memchr(work.input.data, '\r', work.input.length) != NULL;
    work.expected = read_expected(expected_path, work.patterns.count);
    free(patterns_path);
    free(expected_path);
    return work;
}

void workload_free(workload *work)
{
    text_file_free(&work->patterns);
    free(work->input.data);
    free(work->expected);
}

bool next_line(byte_span input, size_t *offset, byte_span *line)
{
    if (*offset >= input.length) {
        return false;
    }
    line->data = input.data + *offset;
    const char *end = memchr(line->data, '\n', input.length - *offset);
    line->length = end ? (size_t)(end - line->data) : input.length - *offset;
    *offset += line->length + 1;
    return true;
}
