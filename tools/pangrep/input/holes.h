/* Shortens the holes of a sparse input, and remembers by how much. A search then counts offsets in
 * the shortened bytes, and only what it prints needs the true ones. */
#ifndef PANGREP_HOLES_H
#define PANGREP_HOLES_H

#include <stddef.h>
#include <stdint.h>

/* Zeros that were left out. It never changes, so any thread may follow it. */
typedef struct gap {
    uint64_t at;    /* in the shortened bytes */
    uint64_t total; /* with all earlier gaps */
    struct gap *earlier;
} gap;

typedef struct {
    uint64_t least; /* a shorter hole stays as it is */
    uint64_t kept;  /* on each side of a gap */
    gap *last;
} holes;

/* How many bytes to leave out of a hole of `length` at the true offset `position`: a multiple of
 * `unit`. Holes must come in order. */
uint64_t holes_shorten(holes *known, uint64_t position, uint64_t length, uint64_t unit);
void holes_free(holes *known);

/* The bytes left out before an offset in the shortened bytes. */
static inline uint64_t skipped_before(const gap *last, uint64_t offset)
{
    while (last != NULL && last->at > offset) {
        last = last->earlier;
    }
    return last == NULL ? 0 : last->total;
}

#endif
