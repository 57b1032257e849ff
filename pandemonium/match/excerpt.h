/* A pattern of bounded length that needs a text can match only near that text. So in a long record
 * its finder reads just excerpts. */
#ifndef PAN_MATCH_EXCERPT_H
#define PAN_MATCH_EXCERPT_H

#include "kernels/kernel.h"
#include "match/record.h"

/* Matches that start from `from` to `until` are the same in a record that is cut off at `end`. */
typedef struct {
    size_t from, until, end;
} pan_excerpt;

/* More bytes than a match of the pattern looks at from its start; 0 if excerpts do not suit it. */
uint32_t pan_excerpt_reach(const pan_outlines *outlines, const pan_pattern *pattern,
                           const pan_record *record);

/* Moves on to the next excerpt in which a match may start, `from` or later. The first follows a
 * zeroed one. False if there is none. */
bool pan_next_excerpt(const pan_kernel_calls *kernel, const pan_outlines *outlines,
                      const pan_pattern *pattern, const pan_record *record, uint32_t reach,
                      size_t from, pan_excerpt *excerpt);

#endif
