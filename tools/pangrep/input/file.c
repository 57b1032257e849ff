/* Reads a file or a pipe. Invariant: the caller hears before any read waits, so that it can show
 * the results that it has. */
#include "input/file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

/* A program that streams data, such as zcat, never leaves its pipe empty for so long. */
enum {
    IDLE_MILLISECONDS = 250
};

static bool is_readable(const file_source *file, int timeout)
{
    struct pollfd request = {.fd = file->descriptor, .events = POLLIN};
    return poll(&request, 1, timeout) > 0;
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

static size_t read_file(source *self, char *into, size_t room)
{
    file_source *file = (file_source *)self;
    if (!S_ISREG(file->status.st_mode) && file->on_wait != NULL && !announce_wait(file)) {
        return 0;
    }
    ssize_t got = 0;
    while ((got = read(file->descriptor, into, room)) < 0) {
        if (errno == EAGAIN) {
            is_readable(file, -1); /* we inherited a non-blocking descriptor */
        } else if (errno != EINTR) {
            source_fail(self, "%s", strerror(errno));
            return 0;
        }
    }
    if (got == 0) {
        check_end(file);
    }
    file->position += (uint64_t)got;
    return (size_t)got;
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
    file->position = offset;
    file->stream.ended = lseek(file->descriptor, (off_t)(file->origin + offset), SEEK_SET) < 0;
    if (file->stream.ended) {
        source_fail(&file->stream, "%s", strerror(errno));
    }
}
