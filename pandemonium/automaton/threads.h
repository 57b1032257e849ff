/* The paths that a match may still take, followed forwards a character at a time. A path is
 * followed only if it leads to a match, so none is ever taken back. PCRE2's match needs just the
 * preferred one; the longest match needs them all, and ends when the last of them does. */
#ifndef PAN_AUTOMATON_THREADS_H
#define PAN_AUTOMATON_THREADS_H

#include "automaton/values.h"

typedef struct {
    PAN_ARRAY(uint32_t) steps; /* in order of preference */
    PAN_ARRAY(size_t) offsets; /* `slot_count` for each */
} pan_thread_list;

typedef struct {
    uint32_t step, saves;
} pan_fork;

/* Zeroed, it is ready. */
typedef struct {
    bool longest;
    size_t slot_count;
    pan_thread_list now, next;
    PAN_ARRAY(size_t) matched; /* the slots of the best thread that ended in the last move */
    PAN_ARRAY(pan_fork) forks;
    PAN_ARRAY(uint32_t) saves;
    bool saved; /* some thread passed a SAVE in the last move */
} pan_threads;

/* All of these return false if memory runs out. */

/* One thread, with no slot set but the first, which is `offset`. */
bool pan_threads_start(pan_threads *threads, uint32_t step, size_t slot_count, size_t offset);

/* Over the character ahead of the place, which is at `offset`. */
bool pan_threads_move(pan_threads *threads, const pan_place *place, size_t offset);

size_t pan_threads_bytes(const pan_threads *threads);
void pan_threads_release(pan_threads *threads);

#endif
