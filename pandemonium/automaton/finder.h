/* A finder gives the matches of one regular pattern, with their captures, as PCRE2 would; under
 * PAN_LONGEST, the longest at each start. It never gives up. If offsets only rise, all the matches
 * of a record together take time linear in the record.
 *
 * Offsets count the bytes of the raw record, and those given must not lie inside a character. */
#ifndef PAN_AUTOMATON_FINDER_H
#define PAN_AUTOMATON_FINDER_H

#include "automaton/automata.h"
#include "regex/source.h"

typedef struct pan_finder pan_finder;

typedef enum {
    PAN_FIND_NONE,
    PAN_FIND_FOUND,
    PAN_FIND_NO_MEMORY /* the finder works again once it is opened again */
} pan_find_result;

/* The pattern must be PAN_REGULAR, and its text outlive the finder. NULL if memory runs out. */
pan_finder *pan_finder_new(pan_automata *automata, const pan_source *source);

/* Accepts NULL. */
void pan_finder_free(pan_finder *finder);

/* Whether \K may move the start of a match. */
bool pan_finder_keeps(const pan_finder *finder);

/* Reads the record from its end back to `from`, before which nothing will be asked. The text must
 * last while the finder is asked about it. Any number of finders may be open, and none needs
 * closing. PAN_FIND_FOUND if some match starts at `from` or later. */
pan_find_result pan_finder_open(pan_finder *finder, const uint8_t *text, size_t length,
                                size_t from);

/* The first offset, `from` or later, at which an attempt succeeds; \K does not move it. `from` may
 * lie past the record, or inside a character. */
pan_find_result pan_finder_next(pan_finder *finder, size_t from, size_t *attempt);

/* PAN_FIND_FOUND if the match of an attempt that succeeds also ends at `attempt`. It does not look
 * for the end. */
pan_find_result pan_finder_is_empty(pan_finder *finder, size_t attempt);

/* The match of the attempt just at `attempt`; with `not_empty`, the best that ends later. Fills
 * `count` spans, at least one: the match, then its groups, PAN_UNSET where they took no part. */
pan_find_result pan_finder_match(pan_finder *finder, size_t attempt, bool not_empty,
                                 pan_span *spans, size_t count);

#endif
