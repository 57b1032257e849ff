/* Hands out the logs in blocks of whole lines, to any number of threads. */
#ifndef LOG_ANALYZER_BLOCKS_H
#define LOG_ANALYZER_BLOCKS_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Start with a zeroed one, reuse it, and free `bytes` at the end. */
typedef struct {
    char *bytes;
    size_t length, capacity;
    const char *path;
    uint64_t lines_before; /* in its file */
} block;

typedef struct {
    pthread_mutex_t lock;
    char **paths; /* those not finished; ends with NULL. "-" is standard input */
    FILE *file;   /* of paths[0], once it is open */
    uint64_t file_lines, all_lines;
    bool had_trouble; /* a file could not be read, which has been reported */
} block_source;

/* False when there are no more. */
bool next_block(block_source *source, block *next);

#endif
