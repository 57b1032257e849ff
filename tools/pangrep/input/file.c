/* Reads a file or a pipe. Invariant: the caller hears before any read waits, so that it can show
 * the results that it has. */
#include "input/file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

/* A program that streams data, such as zcat, never leaves its pipe empty for so long. */
enum {
    IDLE_MILLISECONDS = 250,
    READY_MILLISECONDS = 100, /* a delay that nobody minds, once for each input */
    PROBE_BYTES = 4096,       /* binary data nearly always has a NUL this early */
    BLOCK_BYTES = 512         /* the unit of st_blocks */
};

static bool is_readable(const file_source *file, int timeout)
{
    struct pollfd request = {.fd = file->descriptor, .events = POLLIN};
    return poll(&request, 1, timeout) > 0;
}

static bool is_ready(source *self)
{
    const file_source *file = (const file_source *)self;
    return S_ISREG(file->status.st_mode) || is_readable(file, READY_MILLISECONDS);
}

/* False if the caller wants no more. */
static bool announce_wait(const file_source *file)
{
    if (is_readable(file, 0)) {
        return true;
    }
    return file->on_wait(file->context, false) &&
           (is_readable(file, IDLE_MILLISECONDS) || file->on_wait(file->context, true));
}

bool file_shrank_below(const file_source *file, uint64_t offset)
{
    struct stat now;
    return fstat(file->descriptor, &now) == 0 && now.st_size < file->status.st_size &&
           (uint64_t)now.st_size < file->origin + offset;
}

static void check_end(file_source *file)
{
    uint64_t size = (uint64_t)file->status.st_size;
    if (file->origin + file->position < size && file_shrank_below(file, size - file->origin)) {
        source_fail(&file->stream, FILE_SHRANK_MESSAGE);
    }
}

bool file_is_sparse(const file_source *file)
{
    return S_ISREG(file->status.st_mode) &&
           file->status.st_size - file->status.st_blocks * BLOCK_BYTES > (off_t)SOURCE_CHUNK;
}

static void move_to(file_source *file, uint64_t offset)
{
    file->position = offset;
    file->stream.ended = lseek(file->descriptor, (off_t)(file->origin + offset), SEEK_SET) < 0;
    if (file->stream.ended) {
        source_fail(&file->stream, "%s", strerror(errno));
    }
}

/* Shortens any hole at the position, and finds the next. A system that cannot tell has none. */
static void pass_hole(file_source *file)
{
    off_t here = (off_t)(file->origin + file->position);
    off_t data = lseek(file->descriptor, here, SEEK_DATA);
    off_t hole = data < 0 ? -1 : lseek(file->descriptor, data, SEEK_HOLE);
    if (data < 0 && errno == ENXIO) {
        data = lseek(file->descriptor, 0, SEEK_END);
    }
    uint64_t length = data > here ? (uint64_t)(data - here) : 0;
    file->data_end = hole > here ? (uint64_t)hole - file->origin : UINT64_MAX;
    move_to(file, file->position +
                      holes_shorten(file->stream.holes, file->position, length, SOURCE_CHUNK));
}

/* Reads end where chunks do, so that a chunk's first NUL is seen with the lines before it. */
static size_t size_of_read(file_source *file, size_t room)
{
    if (file->stream.holes != NULL && file_is_sparse(file)) {
        if (file->position >= file->data_end) {
            pass_hole(file);
        }
        uint64_t data_left = file->data_end - file->position;
        room = room > SOURCE_CHUNK && room - SOURCE_CHUNK > data_left
                   ? (size_t)data_left + SOURCE_CHUNK
                   : room;
    }
    size_t excess = (size_t)((file->position + room) % SOURCE_CHUNK);
    return room >= SOURCE_CHUNK && S_ISREG(file->status.st_mode) ? room - excess : room;
}

static size_t read_once(file_source *file, char *into, size_t room)
{
    ssize_t got = 0;
    while ((got = read(file->descriptor, into, room)) < 0) {
        if (errno == EAGAIN) {
            is_readable(file, -1); /* we inherited a non-blocking descriptor */
        } else if (errno != EINTR) {
            source_fail(&file->stream, "%s", strerror(errno));
            return 0;
        }
    }
    if (got == 0) {
        check_end(file);
    }
    file->position += (uint64_t)got;
    return (size_t)got;
}

static size_t read_file(source *self, char *into, size_t room)
{
    file_source *file = (file_source *)self;
    if (!S_ISREG(file->status.st_mode) && file->on_wait != NULL && !announce_wait(file)) {
        return 0;
    }
    room = size_of_read(file, room);
    bool is_first = file->position == 0 && S_ISREG(file->status.st_mode);
    bool probes = is_first && file->expects_binary && file->status.st_size > 4 * PROBE_BYTES &&
                  room > PROBE_BYTES;
    size_t got = read_once(file, into, probes ? PROBE_BYTES : room);
    if (probes && got > 0 && memchr(into, '\0', got) == NULL) {
        got += read_once(file, into + got, room - got);
    }
    /* A small file that came whole needs no second read to find its end. */
    self->ended =
        self->error != NULL || (is_first && (off_t)got == file->status.st_size && got < room);
    return got;
}

static void close_file(source *self)
{
    file_source *file = (file_source *)self;
    if (!file->borrowed && file->descriptor >= 0) {
        close(file->descriptor);
    }
}

source *source_open_file(const char *path, source_wait_fn on_wait, void *context)
{
    file_source *file = source_new(sizeof(*file), NULL, read_file, close_file);
    file->stream.is_ready = is_ready;
    file->on_wait = on_wait;
    file->context = context;
    file->borrowed = path == NULL;
    file->descriptor = path == NULL ? STDIN_FILENO : open(path, O_RDONLY | O_NOCTTY | O_CLOEXEC);
    if (file->descriptor < 0 || fstat(file->descriptor, &file->status) != 0) {
        source_fail(&file->stream, "%s", strerror(errno));
        file->stream.ended = true;
    } else if (file->borrowed && S_ISREG(file->status.st_mode)) {
        off_t origin = lseek(file->descriptor, 0, SEEK_CUR);
        file->origin = origin < 0 ? 0 : (uint64_t)origin;
    }
    if (S_ISREG(file->status.st_mode) && file->status.st_size < (off_t)SMALL_FILE_BYTES) {
        file->stream.fill_bytes = SMALL_FILE_BYTES;
    }
    return &file->stream;
}

file_source *source_as_regular_file(source *stream)
{
    file_source *file = (file_source *)stream;
    return stream->produce == read_file && S_ISREG(file->status.st_mode) ? file : NULL;
}

void file_seek(file_source *file, uint64_t offset)
{
    file->stream.taken = file->stream.ahead.length;
    move_to(file, offset);
}
