/*
 * Picks the leftmost-longest occurrences from all occurrences. It keeps the best word for each
 * recent start in a ring, until no word that starts there or earlier can still be reported.
 */
#ifndef BOUMA2_SCAN_LEFTMOST_H
#define BOUMA2_SCAN_LEFTMOST_H

#include "matcher.h"

typedef struct {
    uint32_t length, id;
} b2_best_word;

typedef struct {
    const b2_terms *terms; /* the words', if they have any */
    b2_best_word *ring;
    uint64_t *occupied; /* a bit for each entry of the ring */
    size_t ring_size, longest, pending;
    uint64_t cursor;    /* every pending start is at or after it */
    uint64_t free_from; /* the end of the last report */
    bouma2_match_fn on_match;
    void *context;
} b2_leftmost;

/* Takes a zeroed object; allocates only for a leftmost-longest matcher. False if out of memory. */
bool b2_leftmost_init(b2_leftmost *leftmost, const bouma2_matcher *matcher);
void b2_leftmost_release(b2_leftmost *leftmost);
size_t b2_leftmost_bytes(const b2_leftmost *leftmost);
void b2_leftmost_reset(b2_leftmost *leftmost);
void b2_leftmost_deliver_to(b2_leftmost *leftmost, bouma2_match_fn on_match, void *context);

/* A bouma2_match_fn, whose context is the b2_leftmost. */
int b2_leftmost_offer(void *context, uint32_t id, uint64_t start, uint64_t end);

/* Given that all later offers end after `offset`, reports what they cannot beat. This and the
 * next return false if the callback stopped. */
bool b2_leftmost_advance(b2_leftmost *leftmost, uint64_t offset);
bool b2_leftmost_finish(b2_leftmost *leftmost);

#endif
