/* A mapped part of a file that is safe to read even if the file shrinks: lost pages read as zeros,
 * and the view remembers where the loss began. One thread holds and releases it; any may read. */
#ifndef PANGREP_VIEW_H
#define PANGREP_VIEW_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct view view;

/* Call once, before any thread starts. */
void view_catch_faults(void);

/* Maps [offset, offset + length), from a page boundary, and holds it once. NULL if it cannot. */
view *view_map(int descriptor, uint64_t offset, size_t length);
const char *view_data(const view *mapped);
void view_hold(view *mapped);
void view_release(view *mapped); /* accepts NULL */

/* Whether a read before `end` has met a page that the file no longer has. */
bool view_lost_before(const view *mapped, const char *end);

#endif
