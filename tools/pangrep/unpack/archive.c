/* Invariant: every fault reaches the caller once, as the error of the member being read or else of
 * the archive, and the members that can still be found after it are handed over. */
#include "unpack/archive.h"

#include "input/file.h"
#include "unpack/libarchive.h"
#include "unpack/zip_end.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* How much of a pipe or a compressed tar is held in memory in order to find a second member. */
#define MAX_LOOK_AHEAD ((size_t)32 << 20)

struct archive_reader {
    const libarchive *calls;
    struct archive *handle;
    const container_format *format;
    source *below;
    const file_source *file; /* NULL, or `below` as a regular file, which is read at any offset */
    buffer piece;            /* of that file; else the last bytes of a zip that were read */
    bool only_looks;
    uint64_t position;
    bool ended;
    bool is_whole; /* it ended as it should */
    source faults; /* only its error is used */
};

typedef struct {
    source stream;
    archive_reader *owner;
    uint64_t position;
    uint64_t zeros; /* of a hole, before the block */
    const char *block;
    size_t block_left;
    bool is_last_block;
} member_source;

static la_ssize_t supply_from_file(archive_reader *reader, const void **bytes)
{
    buffer_reserve(&reader->piece, SOURCE_CHUNK);
    ssize_t got = pread(reader->file->descriptor, reader->piece.data, SOURCE_CHUNK,
                        (off_t)(reader->file->origin + reader->position));
    if (got < 0) {
        source_fail(reader->below, "%s", strerror(errno));
        return ARCHIVE_FATAL;
    }
    *bytes = reader->piece.data;
    reader->position += (uint64_t)got;
    return got;
}

static void take_from_below(archive_reader *reader, size_t length)
{
    source *below = reader->below;
    if (reader->format->is_lone_zip) {
        if (reader->piece.length > 2 * ZIP_TAIL_BYTES) {
            buffer_drop_front(&reader->piece, reader->piece.length - ZIP_TAIL_BYTES);
        }
        buffer_add(&reader->piece, source_ahead(below), length);
    }
    below->taken += length;
}

static la_ssize_t supply(struct archive *handle, void *context, const void **bytes)
{
    (void)handle;
    archive_reader *reader = context;
    if (reader->file != NULL) {
        return supply_from_file(reader, bytes);
    }
    source *below = reader->below;
    size_t seen = reader->only_looks ? (size_t)reader->position : 0;
    if (source_available(below) == seen && (seen >= MAX_LOOK_AHEAD || !source_fill(below))) {
        return 0;
    }
    size_t length = source_available(below) - seen;
    *bytes = source_ahead(below) + seen;
    if (!reader->only_looks) {
        take_from_below(reader, length);
    }
    reader->position += length;
    return (la_ssize_t)length;
}

static la_int64_t seek(struct archive *handle, void *context, la_int64_t offset, int whence)
{
    (void)handle;
    archive_reader *reader = context;
    uint64_t size = (uint64_t)reader->file->status.st_size - reader->file->origin;
    uint64_t from = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? reader->position : size;
    if (from + (uint64_t)offset > INT64_MAX) {
        return ARCHIVE_FATAL;
    }
    reader->position = from + (uint64_t)offset;
    return (la_int64_t)reader->position;
}

/* It stops at the end of the file, so that libarchive notices a member that is cut short. */
static la_int64_t skip(struct archive *handle, void *context, la_int64_t length)
{
    (void)handle;
    archive_reader *reader = context;
    uint64_t size = (uint64_t)reader->file->status.st_size - reader->file->origin;
    uint64_t left = reader->position < size ? size - reader->position : 0;
    uint64_t skipped = (uint64_t)length < left ? (uint64_t)length : left;
    reader->position += skipped;
    return (la_int64_t)skipped;
}

static void note_fault(archive_reader *reader, source *in, int status)
{
    const char *reason = reader->calls->error_string(reader->handle);
    reader->ended |= status == ARCHIVE_FATAL;
    if (reader->ended && reader->below->error != NULL) {
        source_fail(in, "%s", reader->below->error); /* the cause, not its effect on us */
    } else {
        reason = reason == NULL ? "it is damaged or cut short" : reason;
        source_fail(in, "cannot read the %s data: %.*s", reader->format->name,
                    (int)strcspn(reason, "\n"), reason);
    }
}

static void start_library(archive_reader *reader)
{
    const libarchive *calls = reader->calls;
    reader->handle = calls->read_new();
    if (reader->handle == NULL) {
        die_of_memory();
    }
    libarchive_enable(reader->handle, reader->format->enabler);
    if (reader->format->is_one_stream) {
        calls->read_support_format_raw(reader->handle);
        calls->read_support_format_empty(reader->handle);
    }
    if (strcmp(reader->format->name, "tar") == 0) {
        calls->read_set_format_option(reader->handle, "tar", "read_concatenated_archives", "1");
        /* Else what macOS stores as ._NAME is swallowed as an attribute of NAME. */
        calls->read_set_format_option(reader->handle, "tar", "mac-ext", NULL);
    }
    if (reader->file != NULL) {
        calls->read_set_seek_callback(reader->handle, seek);
    }
    if (calls->read_open2(reader->handle, reader, NULL, supply, reader->file == NULL ? NULL : skip,
                          NULL) != ARCHIVE_OK) {
        note_fault(reader, &reader->faults, ARCHIVE_FATAL);
    }
}

static archive_reader *open_reader(source *below, const container_format *format, bool only_looks)
{
    archive_reader *reader = allocate_zeroed(1, sizeof(*reader));
    reader->format = format;
    reader->below = below;
    reader->file = source_as_regular_file(below);
    reader->only_looks = only_looks;
    reader->calls = format->enabler == NULL ? NULL : libarchive_load();
    if (format->enabler == NULL) {
        source_fail(&reader->faults, "cannot search %s data; unpack it first", format->name);
    } else if (reader->calls == NULL) {
        source_fail(&reader->faults, "cannot search %s data without " LIBARCHIVE_SONAME,
                    format->name);
    } else if (format->needs_seeking && reader->file == NULL) {
        source_fail(&reader->faults, "cannot search %s data in a pipe or inside other packed data",
                    format->name);
    } else {
        start_library(reader);
    }
    reader->ended = reader->faults.error != NULL;
    return reader;
}

archive_reader *archive_open(source *below, const container_format *format)
{
    return open_reader(below, format, false);
}

void archive_close(archive_reader *reader)
{
    if (reader->handle != NULL) {
        reader->calls->read_free(reader->handle);
    }
    buffer_free(&reader->piece);
    free(reader);
}

const char *archive_error(const archive_reader *reader)
{
    return reader->faults.error;
}

static void fetch_block(member_source *member)
{
    archive_reader *reader = member->owner;
    const void *block = NULL;
    la_int64_t offset = 0;
    int status =
        reader->calls->read_data_block(reader->handle, &block, &member->block_left, &offset);
    member->block = block;
    member->is_last_block = status != ARCHIVE_OK;
    /* With a wrong checksum comes the last block, which is searched like the others. */
    if (block == NULL || (status != ARCHIVE_OK && status != ARCHIVE_WARN)) {
        member->block_left = 0;
    }
    if (status != ARCHIVE_OK && status != ARCHIVE_EOF) {
        note_fault(reader, &member->stream, status);
    } else if (offset > 0 && (uint64_t)offset > member->position) {
        member->zeros = (uint64_t)offset - member->position;
    }
}

static size_t read_hole(member_source *member, char *into, size_t room)
{
    uint64_t skipped =
        holes_shorten(member->stream.holes, member->position, member->zeros, SOURCE_CHUNK);
    member->zeros -= skipped;
    size_t length = member->zeros < room ? (size_t)member->zeros : room;
    memset(into, 0, length);
    member->zeros -= length;
    member->position += skipped + length;
    return length;
}

static size_t read_member(source *self, char *into, size_t room)
{
    member_source *member = (member_source *)self;
    while (member->zeros == 0 && member->block_left == 0) {
        if (member->is_last_block) {
            return 0;
        }
        fetch_block(member);
    }
    if (member->zeros > 0) {
        return read_hole(member, into, room);
    }
    size_t length = member->block_left < room ? member->block_left : room;
    memcpy(into, member->block, length);
    member->position += length;
    member->block += length;
    member->block_left -= length;
    return length;
}

static bool has_content(const libarchive *calls, struct archive_entry *entry)
{
    bool is_bare_link = calls->entry_hardlink(entry) != NULL && calls->entry_size(entry) == 0;
    return !is_bare_link && calls->entry_filetype(entry) == AE_IFREG;
}

/* NULL at the end. */
static struct archive_entry *next_entry(archive_reader *reader, const char **name)
{
    while (!reader->ended) {
        struct archive_entry *entry = NULL;
        int status = libarchive_next_header(reader->handle, &entry, name);
        if (status == ARCHIVE_EOF) {
            reader->ended = true;
            reader->is_whole = true;
        } else if (status != ARCHIVE_OK && status != ARCHIVE_WARN) {
            note_fault(reader, &reader->faults, status);
        } else if (has_content(reader->calls, entry)) {
            return entry;
        }
    }
    return NULL;
}

static bool is_all_zip(archive_reader *reader)
{
    buffer *tail = &reader->piece;
    if (reader->file == NULL) {
        return zip_fills_input(tail->data, tail->length, reader->position);
    }
    uint64_t size = (uint64_t)reader->file->status.st_size - reader->file->origin;
    size_t length = size < ZIP_TAIL_BYTES ? (size_t)size : ZIP_TAIL_BYTES;
    buffer_reserve(tail, length);
    return pread(reader->file->descriptor, tail->data, length,
                 reader->file->status.st_size - (off_t)length) == (ssize_t)length &&
           zip_fills_input(tail->data, length, size);
}

/* A checksum comes after the end of the archive that it covers. */
static void check_rest(archive_reader *reader)
{
    source *below = reader->below;
    while (reader->file == NULL && source_fill(below)) {
        reader->position += source_available(below);
        take_from_below(reader, source_available(below));
    }
    if (below->error != NULL) {
        source_fail(&reader->faults, "%s", below->error);
    } else if (reader->format->is_lone_zip && !is_all_zip(reader)) {
        source_fail(&reader->faults, "data before or after the zip archive was not searched; "
                                     "split the file, or use --no-decompress");
    }
}

bool archive_next(archive_reader *reader, archive_member *next)
{
    const char *name = NULL;
    struct archive_entry *entry = next_entry(reader, &name);
    if (entry == NULL) {
        if (reader->is_whole) {
            check_rest(reader);
        }
        return false;
    }
    member_source *member = source_new(sizeof(*member), NULL, read_member, NULL);
    member->owner = reader;
    *next = (archive_member){
        .stream = &member->stream,
        .name = reader->format->is_one_stream ? NULL
                : name == NULL                ? "?"
                                              : name,
        .problem = reader->calls->entry_is_encrypted(entry) ? "the member is encrypted" : NULL};
    return true;
}

bool archive_has_several(source *below, const container_format *format)
{
    archive_reader *reader = open_reader(below, format, true);
    const char *name = NULL;
    size_t found = 0;
    while (found < 2 && next_entry(reader, &name) != NULL) {
        found++;
    }
    bool gave_up = reader->file == NULL && reader->position >= MAX_LOOK_AHEAD;
    archive_close(reader);
    return found > 1 || gave_up;
}
