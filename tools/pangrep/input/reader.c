/*
 * A large regular file is mapped, a view at a time: the scan then overlaps its work with the
 * fetch from memory, where a read would first copy every byte. All else is read, and so is the rest
 * of a mapped file from its last line, or from a line longer than a view.
 *
 * Invariant: memory grows with the longest line only.
 */
#include "input/reader.h"

#include "encodings.h"

#include <inttypes.h>

/* Fits a core's second-level cache, and is long enough to be worth handing to another thread. */
#define CHUNK_BYTES (4 * SOURCE_CHUNK)
/* Below this, setting up and tearing down a mapping costs more than the copy. */
#define MIN_MAPPED_BYTES ((uint64_t)1 << 20)
/* Mapped pages count as resident, so a view is small. It starts where a huge page could. */
#define VIEW_BYTES ((uint64_t)12 << 20)
#define VIEW_ALIGNMENT ((uint64_t)2 << 20)
/* Of a line or record. With its copies, one this long stays within 1 GiB. */
#define MAX_UNPACKED_MEBIBYTES 256U
#define MARK_BYTES (sizeof(PAN_UTF8_MARK) - 1)
/* The last record mostly starts this near to the end of a chunk. */
#define RECORD_REACH ((size_t)2048)

reader reader_new(source *stream, cutting how)
{
    return (reader){.stream = stream, .how = how};
}

void reader_finish(reader *lines)
{
    view_release(lines->mapped);
    buffer_free(&lines->pending);
}

void chunk_release(chunk *used)
{
    view_release(used->mapped);
    used->mapped = NULL;
    if (used->storage.capacity > 5 * CHUNK_BYTES) {
        buffer_free(&used->storage);
    }
}

/* The length up to and with the last line end in data[from, to), or 0. No NUL is left behind for
 * the next chunk, as it makes the lines before it binary too. */
static size_t whole_lines(const reader *lines, const char *data, size_t from, size_t to)
{
    const char *end = memrchr(data + from, lines->how.separator, to - from);
    const char *rest = end == NULL ? data + from : end;
    const char *nul =
        lines->how.cut_at_nul ? memrchr(rest, '\0', (size_t)(data + to - rest)) : NULL;
    end = nul != NULL ? nul : end;
    return end == NULL ? 0 : (size_t)(end - data) + 1;
}

static size_t line_start(const reader *lines, const char *data, size_t at)
{
    const char *end = memrchr(data, lines->how.separator, at);
    return end == NULL ? 0 : (size_t)(end - data) + 1;
}

/* The length of the next chunk, or 0, given that data[0, from) has no place to cut. */
static size_t find_cut(const reader *lines, const char *data, size_t from, size_t to)
{
    size_t end = whole_lines(lines, data, from, to);
    if (lines->how.last_record == NULL) {
        return end;
    }
    for (size_t reach = RECORD_REACH; end > from; reach *= 2) {
        size_t start = line_start(lines, data, end - from > reach ? end - reach : from);
        const char *record = lines->how.last_record(lines->how.context, data + start, end - start);
        if (record != NULL) {
            return (size_t)(record - data);
        }
        end = start;
    }
    return 0;
}

static bool hand_over(reader *lines, chunk *next, const char *data, size_t length)
{
    next->data = data;
    next->length = length;
    next->offset = lines->offset;
    lines->offset += length;
    return length > 0;
}

static bool move_view(reader *lines, const file_source *file)
{
    uint64_t position = file->origin + lines->offset;
    uint64_t size = (uint64_t)file->status.st_size;
    uint64_t from = position - position % VIEW_ALIGNMENT;
    uint64_t to = size - from < VIEW_BYTES ? size : from + VIEW_BYTES;
    if (position >= size || to <= lines->mapped_to) {
        return false;
    }
    view_release(lines->mapped);
    lines->mapped = view_map(file->descriptor, from, (size_t)(to - from));
    lines->mapped_from = from;
    lines->mapped_to = to;
    return lines->mapped != NULL;
}

/* Cuts before the next multiple of CHUNK_BYTES that has a line end; false if none is in view. */
static bool cut_from_view(reader *lines, const file_source *file, chunk *next)
{
    uint64_t position = file->origin + lines->offset;
    const char *data = view_data(lines->mapped) + (position - lines->mapped_from);
    size_t in_view = (size_t)(lines->mapped_to - position);
    bool sees_end = lines->mapped_to == (uint64_t)file->status.st_size;
    size_t from = 0;
    size_t to = CHUNK_BYTES - (size_t)(lines->offset % CHUNK_BYTES);
    for (; from < in_view && (to <= in_view || sees_end); from = to, to += CHUNK_BYTES) {
        if (hand_over(lines, next, data,
                      find_cut(lines, data, from, to < in_view ? to : in_view))) {
            next->mapped = lines->mapped;
            view_hold(lines->mapped);
            return true;
        }
    }
    return false;
}

bool reader_next_mapped(reader *lines, file_source *file, chunk *next)
{
    /* What cannot be read, such as a device's memory under /sys, must not be mapped either. */
    bool is_worth_mapping = file->stream.error == NULL && !file_is_sparse(file) &&
                            (uint64_t)file->status.st_size >= file->origin + MIN_MAPPED_BYTES;
    return is_worth_mapping && ((lines->mapped != NULL && cut_from_view(lines, file, next)) ||
                                (move_view(lines, file) && cut_from_view(lines, file, next)));
}

void reader_resume(reader *lines, file_source *file, uint64_t offset)
{
    lines->offset = offset;
    if (offset > 0) {
        if (file_shrank_below(file, offset)) {
            source_fail(&file->stream, FILE_SHRANK_MESSAGE);
        }
        file_seek(file, offset);
    }
}

static bool make_room(reader *lines)
{
    const char *unit = lines->how.last_record == NULL ? "line" : "record";
    if (lines->how.is_unpacked && lines->pending.length > (size_t)MAX_UNPACKED_MEBIBYTES << 20) {
        source_fail(lines->stream,
                    "the %s at byte %" PRIu64
                    " is longer than the limit of %u MiB for packed input",
                    unit, lines->offset, MAX_UNPACKED_MEBIBYTES);
        return false;
    }
    if (!buffer_try_reserve(&lines->pending, CHUNK_BYTES + SOURCE_SLACK)) {
        source_fail(lines->stream, "the %s at byte %" PRIu64 " is too long for the memory", unit,
                    lines->offset);
        return false;
    }
    return true;
}

static void swap_buffers(buffer *one, buffer *other)
{
    buffer held = *one;
    *one = *other;
    *other = held;
}

/* Adds to the pending bytes, and returns where the new ones start. */
static size_t read_more(reader *lines)
{
    buffer *bytes = &lines->pending;
    size_t got =
        source_read(lines->stream, bytes->data + bytes->length, CHUNK_BYTES + SOURCE_SLACK);
    bytes->length += got;
    buffer_drop_front(bytes, lines->given);
    lines->given = 0;
    return bytes->length - got;
}

bool reader_next(reader *lines, chunk *next)
{
    source *stream = lines->stream;
    buffer *bytes = &lines->pending;
    size_t length = 0;
    if (stream->ended && stream->taken == 0 && bytes->length == 0) {
        swap_buffers(bytes, &stream->ahead); /* a small file is all there, and needs no copy */
        length = bytes->length;
    }
    while (length == 0) {
        if (stream->ended && source_available(stream) == 0) {
            length = bytes->length;
            break;
        }
        if (!make_room(lines)) {
            return false;
        }
        size_t from = read_more(lines);
        length = find_cut(lines, bytes->data, from, bytes->length);
    }
    if (length == bytes->length && lines->how.drops_last_mark && length >= MARK_BYTES) {
        size_t last = length - MARK_BYTES;
        bool is_bare = memcmp(bytes->data + last, PAN_UTF8_MARK, MARK_BYTES) == 0 &&
                       (last == 0 || bytes->data[last - 1] == lines->how.separator);
        length = bytes->length = is_bare ? last : length;
    }
    if (length == 0) {
        return false;
    }
    swap_buffers(bytes, &next->storage);
    bytes->length = 0;
    buffer_add(bytes, next->storage.data + length, next->storage.length - length);
    return hand_over(lines, next, next->storage.data, length);
}

bool reader_take_lines(reader *lines, chunk *next)
{
    size_t end = lines->pending.length == 0
                     ? 0
                     : line_start(lines, lines->pending.data, lines->pending.length);
    if (end <= lines->given) {
        return false;
    }
    next->storage.length = 0;
    buffer_add(&next->storage, lines->pending.data + lines->given, end - lines->given);
    lines->given = end;
    return hand_over(lines, next, next->storage.data, next->storage.length);
}
