/* Reads input in chunks, so that pipes and files of any size need little memory. */
#ifndef BOUMA2_CLI_INPUT_H
#define BOUMA2_CLI_INPUT_H

#include <stdbool.h>
#include <stddef.h>

typedef void (*chunk_fn)(void *context, const char *chunk, size_t length);

/* Passes on each chunk as soon as it is read. "-" is standard input. If reading fails, prints the
 * cause and returns false. */
bool input_read(const char *path, chunk_fn on_chunk, void *context);

/* `files`, or if that list is empty, one that names standard input. */
char *const *input_names(char *const *files);

#endif
