/* Reads /proc as pgrep -f does: the arguments joined by spaces, or the name of a process that has
 * none. Invariant: a command is one line, whatever its arguments hold. */
#include "tree/processes.h"

#include "input/file.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

DIR *processes_open(void)
{
    return opendir("/proc");
}

static void read_command(long pid, const char *file, buffer *command)
{
    char path[64];
    snprintf(path, sizeof(path), "/proc/%ld/%s", pid, file);
    source *stream = source_open_file(path, NULL, NULL);
    source_fill_all(stream, SIZE_MAX);
    for (size_t i = 0; i < stream->ahead.length; i++) {
        char byte = stream->ahead.data[i];
        buffer_add_byte(command, (char)(byte == '\0' || byte == '\n' ? ' ' : byte));
    }
    while (command->length > 0 && command->data[command->length - 1] == ' ') {
        command->length--;
    }
    source_close(stream, NULL);
}

bool processes_next(DIR *listing, input *next)
{
    *next = (input){0};
    for (struct dirent *found; (found = readdir(listing)) != NULL;) {
        long pid = strtol(found->d_name, NULL, 10);
        if (pid <= 0 || pid == getpid()) {
            continue;
        }
        read_command(pid, "cmdline", &next->content);
        if (next->content.length == 0) {
            read_command(pid, "comm", &next->content);
        }
        if (next->content.length > 0) {
            next->path = copy_text(found->d_name, strlen(found->d_name));
            return true;
        }
    }
    input_free(next);
    return false;
}
