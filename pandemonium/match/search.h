/* Finds a pattern's matches in the current record, once pan_begin_search has picked an engine. All
 * offsets count the record's own bytes. */
#ifndef PAN_MATCH_SEARCH_H
#define PAN_MATCH_SEARCH_H

#include "match/searcher.h"

/* Whether there is a match at all; the search is of no use afterwards. */
pan_run_result pan_search_any(pan_searcher *searcher, pan_search *search);

/* The first match from an offset, which inside a character counts as its end; with `after_empty`,
 * only a non-empty one just there. Its end may be left open, and its start then moves with \K. */
pan_run_result pan_search_from(pan_searcher *searcher, pan_search *search, size_t from,
                               bool after_empty);

/* The same from one character after `offset`. */
pan_run_result pan_search_past(pan_searcher *searcher, pan_search *search, size_t offset);

/* Whether pan_complete_match has nothing to do. */
static inline bool pan_match_is_complete(const pan_searcher *searcher, const pan_search *search)
{
    return search->engine == PAN_BY_BACKTRACKER && search->run == searcher->runs;
}

/* Closes the match, and puts it with its captures in the searcher's `spans`. */
pan_run_result pan_complete_match(pan_searcher *searcher, pan_search *search);

/* Says that the match will be looked for again from `offset`, so that this cannot go on for long.
 */
void pan_waste_match(pan_searcher *searcher, pan_search *search, size_t offset);

#endif
