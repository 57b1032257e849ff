/* Only regular files are opened, as a FIFO would wait for ever. */
#include "git/files.h"

#include "encodings.h"
#include "input/file.h"

/* The index of a repository with millions of files. */
#define MAX_FILE_BYTES ((size_t)1 << 30)

const char *git_path(buffer *path, const char *folder, const char *name)
{
    path->length = 0;
    if (*name != '/') {
        buffer_add_text(path, folder);
        buffer_add_byte(path, '/');
    }
    buffer_add_text(path, name);
    return buffer_text(path);
}

bool git_read(buffer *text, const char *folder, const char *name)
{
    buffer path = {0};
    struct stat status;
    bool is_read = stat(git_path(&path, folder, name), &status) == 0 && S_ISREG(status.st_mode) &&
                   status.st_size <= (off_t)MAX_FILE_BYTES;
    text->length = 0;
    if (is_read) {
        source *stream = source_open_file(path.data, NULL, NULL);
        source_fill_all(stream, MAX_FILE_BYTES);
        stream->taken += source_starts_with(stream, PAN_UTF8_MARK, strlen(PAN_UTF8_MARK))
                             ? strlen(PAN_UTF8_MARK)
                             : 0;
        is_read = stream->error == NULL;
        buffer_add(text, source_ahead(stream), is_read ? source_available(stream) : 0);
        source_close(stream, NULL);
    }
    buffer_text(text);
    buffer_free(&path);
    return is_read;
}
