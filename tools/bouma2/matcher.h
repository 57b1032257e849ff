/* From the command line to a matcher. On failure these print the cause and exit. */
#ifndef BOUMA2_CLI_MATCHER_H
#define BOUMA2_CLI_MATCHER_H

#include "files.h"
#include "options.h"

/* The words as their author spelt them, for output. A word's id is its index. */
typedef struct {
    byte_span *spellings;
    size_t count;
    size_t capacity;
    text_file *files; /* which the spellings point into */
    size_t file_count;
} word_list;

bouma2_matcher *matcher_from_options(const options *chosen, word_list *words);
void word_list_free(word_list *words);

/* Empty statistics if `path` is NULL. */
bouma2_stats *stats_from_file(const char *path);

/* Exits if `status` is an error, with `subject` before the reason. */
void check_status(bouma2_status status, const char *subject);

/* A bouma2_write_fn whose context is a FILE. */
int write_to_file(void *file, const void *bytes, size_t length);

#endif
