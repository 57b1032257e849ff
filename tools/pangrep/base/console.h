/* Standard output, standard error and the progress line, for any thread. A failed write ends the
 * program: quietly for a closed pipe, else with a message and status 2. */
#ifndef PANGREP_CONSOLE_H
#define PANGREP_CONSOLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/stat.h>

bool is_capable_terminal(int descriptor);

/* Call once, before a search. */
void console_start(bool line_buffered, bool allow_progress);

void console_write(const char *data, size_t length);
void console_flush(void);

/* A line on standard error, after the program's name. Earlier results are written first. */
void console_complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Whether results go to this regular file. */
bool console_writes_to(const struct stat *file);

/* Counts work for the progress line. `fraction` is how much of the current file is done, or
 * negative if that is unknown. */
void console_progress(uint64_t bytes, double fraction);

/* Takes the progress line away, and starts its delay again. */
void console_progress_pause(void);

#endif
