/* Cuts a source into chunks of whole lines. For a file, where it cuts depends only on the bytes. */
#ifndef PANGREP_READER_H
#define PANGREP_READER_H

#include "input/file.h"
#include "input/view.h"

/* Only the input's last line may lack its separator. */
typedef struct {
    const char *data;
    size_t length;
    uint64_t offset;
    const gap *gaps; /* the last one that bears on it, or NULL */
    view *mapped;    /* what `data` points into, or else `storage` */
    buffer storage;
} chunk;

/* Where the last of some whole lines that starts a record starts; NULL if none does. */
typedef const char *(*record_finder)(void *context, const char *lines, size_t length);

typedef struct {
    char separator;
    bool cut_at_nul;           /* NUL ends a line too, as it does in binary files */
    bool drops_last_mark;      /* a byte-order mark with nothing after it is no line */
    bool is_unpacked;          /* a small file could force a line of any size on us */
    record_finder last_record; /* NULL, or chunks are whole records */
    void *context;
} cutting;

typedef struct {
    source *stream;
    cutting how;
    uint64_t offset; /* of the next chunk */
    buffer pending;  /* read, and not yet in a chunk */
    size_t given;    /* of that, what reader_take_lines has handed over */
    view *mapped;
    uint64_t mapped_from; /* the view, in the file's own offsets */
    uint64_t mapped_to;
} reader;

reader reader_new(source *stream, cutting how);
void reader_finish(reader *lines);

/* In all three, `next` must be zeroed or released. */

/* False at the end; the source then has any error. */
bool reader_next(reader *lines, chunk *next);

/* Before any reader_next, where the stream's bytes are those of `file`: a chunk that needs no copy.
 * After the last one, reader_resume says where reading takes over. */
bool reader_next_mapped(reader *lines, file_source *file, chunk *next);
void reader_resume(reader *lines, file_source *file, uint64_t offset);

/* While reader_next waits: the whole lines of the unfinished record, if there are any. */
bool reader_take_lines(reader *lines, chunk *next);

/* Keeps storage of an ordinary size for the next use. */
void chunk_release(chunk *used);

#endif
