/* The regular files in an archive, one after another. */
#ifndef PANGREP_ARCHIVE_H
#define PANGREP_ARCHIVE_H

#include "unpack/formats.h"

typedef struct archive_reader archive_reader;

typedef struct {
    source *stream;      /* the caller closes it before asking for the next */
    const char *name;    /* NULL if the format has none */
    const char *problem; /* NULL, or why it cannot be read */
} archive_member;

/* Borrows `below`. Opening cannot fail: an archive that did not open has no members, and an error.
 */
archive_reader *archive_open(source *below, const container_format *format);
void archive_close(archive_reader *reader);

/* False at the end; see archive_error then. Texts are valid until the next call. */
bool archive_next(archive_reader *reader, archive_member *next);

/* NULL, or a fault that no member's stream has told of. */
const char *archive_error(const archive_reader *reader);

/* Takes nothing from `below`. Where that cannot seek, a very large first member counts as several.
 */
bool archive_has_several(source *below, const container_format *format);

#endif
