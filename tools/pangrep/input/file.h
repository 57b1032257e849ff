/* The source that reads a descriptor. Offsets count from where the descriptor stood when opened. */
#ifndef PANGREP_FILE_H
#define PANGREP_FILE_H

#include "input/source.h"

#include <sys/stat.h>

/* A smaller file is read at once, and searched where it was read to. It fits the cache. */
#define SMALL_FILE_BYTES (4 * SOURCE_CHUNK)

/* Called before a read that has to wait, and again with `idle` if the wait grows long. Returning
 * false ends the stream there. */
typedef bool (*source_wait_fn)(void *context, bool idle);

typedef struct {
    source stream;
    int descriptor; /* -1 if it did not open */
    bool borrowed;
    struct stat status; /* when opened */
    uint64_t origin;
    uint64_t position;
    uint64_t data_end;   /* no hole starts between the position and this */
    bool expects_binary; /* which is not wanted, so the first read is small */
    source_wait_fn on_wait;
    void *context;
} file_source;

/* A NULL path is standard input. `on_wait` may be NULL. */
source *source_open_file(const char *path, source_wait_fn on_wait, void *context);

/* NULL unless `stream` reads a regular file with no layer between. */
file_source *source_as_regular_file(source *stream);

/* Whether the file takes so little disk that it must have holes. */
bool file_is_sparse(const file_source *file);

/* Reading goes on from `offset`, for us and for whoever shares the descriptor. */
void file_seek(file_source *file, uint64_t offset);

/* Whether the file has been cut, since it was opened, to less than `offset`. */
bool file_shrank_below(const file_source *file, uint64_t offset);

#define FILE_SHRANK_MESSAGE "the file shrank while it was being read"

#endif
