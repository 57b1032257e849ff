/* A mapped part of a file that is safe to read even if the file shrinks: lost pages read as zeros,
 * and the window remembers where the loss began. One thread holds and releases it; any may read. */
#ifndef PANGREP_WINDOW_H
#define PANGREP_WINDOW_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct window window;

/* Call once, before any thread starts. */
void window_catch_faults(void);

/* Maps [offset, offset + length), from a page boundary, and holds it once. NULL if it cannot. */
window *window_map(int descriptor, uint64_t offset, size_t length);
const char *window_data(const window *mapped);
void window_hold(window *mapped);
void window_release(window *mapped); /* accepts NULL */

/* Whether a read before `end` has met a page that the file no longer has. */
bool window_lost_before(const window *mapped, const char *end);

#endif
