/* Whole files and their lines. On failure these print the cause and exit with EXIT_TROUBLE. */
#ifndef TOOLS_COMMON_FILES_H
#define TOOLS_COMMON_FILES_H

#include <stddef.h>

enum {
    EXIT_TROUBLE = 2 /* as in grep, 1 is for a run that worked and has bad news */
};

/* Bytes that may hold NUL. A NUL follows each span made here, so text can be used as a string. */
typedef struct {
    char *data;
    size_t length;
} byte_span;

typedef struct {
    char *storage;
    byte_span *lines; /* without their line ends */
    size_t count;
} text_file;

/* calloc and realloc that never return NULL. */
void *allocate(size_t count, size_t size);
void *reallocate(void *block, size_t count, size_t size);

/* The caller frees the data. "-" is standard input. */
byte_span read_whole_file(const char *path);

/* Reads text as editors save it: a byte-order mark is dropped, UTF-16 and UTF-32 with one become
 * UTF-8, and lines end in LF or CR LF, or in CR if there is no LF at all. */
text_file text_file_read(const char *path);
void text_file_free(text_file *file);

/* Flushes standard output, so that a full disk is not taken for success. */
void finish_output(void);

#endif
