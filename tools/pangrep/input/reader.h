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
    view *mapped; /* what `data` points into, or else `storage` */
    buffer storage;
} chunk;

typedef struct {
    source *stream;
    char separator;
    bool cut_at_nul;          /* NUL ends a line too, as it does in binary files */
    uint64_t offset;          /* of the next chunk */
    buffer carry;             /* the start of a line that the last read left unfinished */
    file_source *mapped_file; /* NULL once reading has taken over */
    view *mapped;
    uint64_t mapped_from; /* the view, in the file's own offsets */
    uint64_t mapped_to;
} reader;

void reader_start(reader *lines, source *stream, char separator, bool cut_at_nul);
void reader_finish(reader *lines);

/* False at the end; the source then has any error. `next` must be zeroed or released. */
bool reader_next(reader *lines, chunk *next);

/* Keeps storage of an ordinary size for the next use. */
void chunk_release(chunk *used);

#endif
