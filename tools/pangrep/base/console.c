/* Invariant: the progress line is drawn only where the cursor stands at the start of an empty line,
 * and is erased before anything else is written to the terminal. */
#include "base/console.h"

#include "base/clock.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Work shorter than the delay needs no progress line; a faster redraw cannot be read. */
#define PROGRESS_DELAY_SECONDS 1.0
#define PROGRESS_REDRAW_SECONDS 0.2

enum {
    OUTPUT_BUFFER_BYTES = 64 * 1024, /* what a pipe holds */
    TRICKLE_BYTES = 256 * 1024 /* a pipe that gives less between redraws is a log being followed */
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static struct {
    struct stat output;
    bool to_terminal;
    bool flush_always;
    bool mid_line;
    bool progress_wanted;
    bool progress_shown;
    double started;
    double next_draw; /* 0 after a pause */
    uint64_t bytes;
    uint64_t bytes_at_last_look;
} console;

bool is_capable_terminal(int descriptor)
{
    const char *kind = getenv("TERM");
    return isatty(descriptor) && kind != NULL && strcmp(kind, "dumb") != 0;
}

void console_start(bool line_buffered, bool allow_progress)
{
    static char output_buffer[OUTPUT_BUFFER_BYTES];
    setvbuf(stdout, output_buffer, _IOFBF, sizeof(output_buffer));
    fstat(STDOUT_FILENO, &console.output);
    console.to_terminal = S_ISCHR(console.output.st_mode) && isatty(STDOUT_FILENO);
    console.flush_always = line_buffered || console.to_terminal;
    /* The other end of a pipe may write to the same terminal, at times that we cannot know. */
    bool piped = S_ISFIFO(console.output.st_mode) || S_ISSOCK(console.output.st_mode);
    console.progress_wanted = allow_progress && !piped && isatty(STDERR_FILENO);
    console.started = seconds_now();
}

bool console_writes_to(const struct stat *file)
{
    return S_ISREG(console.output.st_mode) && file->st_dev == console.output.st_dev &&
           file->st_ino == console.output.st_ino;
}

static void erase_progress(void)
{
    if (console.progress_shown) {
        fputs("\r\33[K", stderr);
        console.progress_shown = false;
    }
}

static void check_write(bool succeeded)
{
    if (succeeded) {
        return;
    }
    int error = errno;
    erase_progress();
    if (error == EPIPE) {
        /* Our parent ignores the signal; end as if it did not. */
        signal(SIGPIPE, SIG_DFL);
        raise(SIGPIPE);
    } else {
        fprintf(stderr, "pangrep: write error on standard output: %s\n", strerror(error));
    }
    _exit(2);
}

void console_write(const char *data, size_t length)
{
    if (length == 0) {
        return;
    }
    pthread_mutex_lock(&lock);
    if (console.to_terminal) {
        erase_progress();
        console.mid_line = data[length - 1] != '\n';
    }
    check_write(fwrite(data, 1, length, stdout) == length);
    check_write(!console.flush_always || fflush(stdout) == 0);
    pthread_mutex_unlock(&lock);
}

void console_flush(void)
{
    pthread_mutex_lock(&lock);
    check_write(fflush(stdout) == 0);
    pthread_mutex_unlock(&lock);
}

void console_complain(const char *format, ...)
{
    char *message = NULL;
    va_list arguments;
    va_start(arguments, format);
    bool made = vasprintf(&message, format, arguments) >= 0;
    va_end(arguments);
    pthread_mutex_lock(&lock);
    erase_progress();
    check_write(fflush(stdout) == 0);
    fprintf(stderr, "pangrep: %s\n", made ? message : "memory exhausted");
    pthread_mutex_unlock(&lock);
    if (made) {
        free(message);
    }
}

static bool is_in_background(void)
{
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

static void draw_progress(double now, double fraction)
{
    char part[32] = "";
    if (fraction >= 0) {
        snprintf(part, sizeof(part), ", %.0f%% of this file", 100 * (fraction > 1 ? 1 : fraction));
    }
    double megabytes = (double)console.bytes / 1e6;
    fprintf(stderr, "\rpangrep: %.0f MB, %.0f MB/s%s\33[K", megabytes,
            megabytes / (now - console.started), part);
    console.progress_shown = true;
}

void console_progress(uint64_t bytes, double fraction)
{
    if (!console.progress_wanted) {
        return;
    }
    double now = seconds_now();
    pthread_mutex_lock(&lock);
    console.bytes += bytes;
    if (console.next_draw == 0) {
        console.next_draw = now + PROGRESS_DELAY_SECONDS;
    }
    if (now >= console.next_draw) {
        bool is_work = fraction >= 0 || console.bytes - console.bytes_at_last_look >= TRICKLE_BYTES;
        if (is_work && !console.mid_line && !is_in_background()) {
            draw_progress(now, fraction);
        }
        console.bytes_at_last_look = console.bytes;
        console.next_draw = now + PROGRESS_REDRAW_SECONDS;
    }
    pthread_mutex_unlock(&lock);
}

void console_progress_pause(void)
{
    pthread_mutex_lock(&lock);
    erase_progress();
    console.next_draw = 0;
    pthread_mutex_unlock(&lock);
}
