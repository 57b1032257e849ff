/* read(2) rather than stdio, which would wait to fill its buffer while a pipe is quiet. */
#include "input.h"

#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "files.h"

enum {
    CHUNK_SIZE = 256 * 1024 /* stays in the L2 cache between the read and the scan */
};

bool input_read(const char *path, chunk_fn on_chunk, void *context)
{
    bool is_standard_input = strcmp(path, "-") == 0;
    int file = is_standard_input ? STDIN_FILENO : open(path, O_RDONLY);
    if (file < 0) {
        warn("%s", path);
        return false;
    }
    char *chunk = reallocate(NULL, CHUNK_SIZE, 1);
    ssize_t length = 0;
    while ((length = read(file, chunk, CHUNK_SIZE)) > 0) {
        on_chunk(context, chunk, (size_t)length);
    }
    if (length < 0) {
        warn("%s", path);
    }
    free(chunk);
    if (!is_standard_input) {
        close(file);
    }
    return length == 0;
}

char *const *input_names(char *const *files)
{
    static char *const standard_input[] = {"-", NULL};
    return *files ? files : standard_input;
}
