/*
 * A large regular file is mapped, a view at a time: the scan then overlaps its work with the
 * fetch from memory, where a read would first copy every byte. All else is read, and so is the rest
 * of a mapped file from its last line, or from a line longer than a view.
 *
 * Invariant: memory grows with the longest line only.
 */
#include "input/reader.h"

#include <inttypes.h>

/* Fits a core's second-level cache, and is long enough to be worth handing to another thread. */
#define CHUNK_BYTES (4 * SOURCE_CHUNK)
/* Below this, setting up and tearing down a mapping costs more than the copy. */
#define MIN_MAPPED_BYTES ((uint64_t)1 << 20)
/* Mapped pages count as resident, so a view is small. It starts where a huge page could. */
#define VIEW_BYTES ((uint64_t)12 << 20)
#define VIEW_ALIGNMENT ((uint64_t)2 << 20)

void reader_start(reader *lines, source *stream, char separator, bool cut_at_nul)
{
    *lines = (reader){.stream = stream,
                      .separator = separator,
                      .cut_at_nul = cut_at_nul,
                      .offset = stream->mark_length};
    file_source *file = source_as_regular_file(stream);
    if (file != NULL && (uint64_t)file->status.st_size >= file->origin + MIN_MAPPED_BYTES) {
        lines->mapped_file = file;
    }
}

void reader_finish(reader *lines)
{
    view_release(lines->mapped);
    buffer_free(&lines->carry);
}

void chunk_release(chunk *used)
{
    view_release(used->mapped);
    used->mapped = NULL;
    if (used->storage.capacity > 4 * CHUNK_BYTES) {
        buffer_free(&used->storage);
    }
}

/* The length up to and with the last line end in data[from, to), or 0. No NUL is left behind for
 * the next chunk, as it makes the lines before it binary too. */
static size_t whole_lines(const reader *lines, const char *data, size_t from, size_t to)
{
    const char *end = memrchr(data + from, lines->separator, to - from);
    const char *rest = end == NULL ? data + from : end;
    const char *nul = lines->cut_at_nul ? memrchr(rest, '\0', (size_t)(data + to - rest)) : NULL;
    end = nul != NULL ? nul : end;
    return end == NULL ? 0 : (size_t)(end - data) + 1;
}

static bool move_view(reader *lines, uint64_t position)
{
    uint64_t size = (uint64_t)lines->mapped_file->status.st_size;
    uint64_t from = position - position % VIEW_ALIGNMENT;
    uint64_t to = size - from < VIEW_BYTES ? size : from + VIEW_BYTES;
    if (position >= size || to <= lines->mapped_to) {
        return false;
    }
    view_release(lines->mapped);
    lines->mapped = view_map(lines->mapped_file->descriptor, from, (size_t)(to - from));
    lines->mapped_from = from;
    lines->mapped_to = to;
    return lines->mapped != NULL;
}

/* Cuts before the next multiple of CHUNK_BYTES that has a line end; false if none is in view. */
static bool cut_from_view(reader *lines, uint64_t position, chunk *next)
{
    const char *data = view_data(lines->mapped) + (position - lines->mapped_from);
    size_t in_view = (size_t)(lines->mapped_to - position);
    bool sees_end = lines->mapped_to == (uint64_t)lines->mapped_file->status.st_size;
    size_t from = 0;
    size_t to = CHUNK_BYTES - (size_t)(lines->offset % CHUNK_BYTES);
    for (; from < in_view && (to <= in_view || sees_end); from = to, to += CHUNK_BYTES) {
        next->length = whole_lines(lines, data, from, to < in_view ? to : in_view);
        if (next->length > 0) {
            next->data = data;
            next->mapped = lines->mapped;
            view_hold(lines->mapped);
            return true;
        }
    }
    return false;
}

static bool next_mapped(reader *lines, chunk *next)
{
    uint64_t position = lines->mapped_file->origin + lines->offset;
    if ((lines->mapped != NULL && cut_from_view(lines, position, next)) ||
        (move_view(lines, position) && cut_from_view(lines, position, next))) {
        return true;
    }
    if (file_shrank_below(lines->mapped_file, lines->offset)) {
        source_fail(lines->stream, FILE_SHRANK_MESSAGE);
    }
    file_seek(lines->mapped_file, lines->offset);
    lines->mapped_file = NULL;
    return false;
}

static bool next_read(reader *lines, chunk *next)
{
    buffer *bytes = &next->storage;
    bytes->length = 0;
    buffer_add(bytes, lines->carry.data, lines->carry.length);
    lines->carry.length = 0;
    for (next->length = 0; next->length == 0;) {
        if (!buffer_try_reserve(bytes, CHUNK_BYTES)) {
            source_fail(lines->stream, "the line at byte %" PRIu64 " is too long for the memory",
                        lines->offset);
            return false;
        }
        size_t from = bytes->length;
        bytes->length += source_read(lines->stream, bytes->data + from, CHUNK_BYTES);
        if (bytes->length == from) {
            next->length = from;
            break;
        }
        next->length = whole_lines(lines, bytes->data, from, bytes->length);
    }
    buffer_add(&lines->carry, bytes->data + next->length, bytes->length - next->length);
    next->data = bytes->data;
    return next->length > 0;
}

bool reader_next(reader *lines, chunk *next)
{
    if (!(lines->mapped_file != NULL && next_mapped(lines, next)) && !next_read(lines, next)) {
        return false;
    }
    next->offset = lines->offset;
    lines->offset += next->length;
    return true;
}
