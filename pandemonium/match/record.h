/* The record that is being matched, and how records are cut from a text. */
#ifndef PAN_MATCH_RECORD_H
#define PAN_MATCH_RECORD_H

#include <string.h>

#include "outline/pattern.h"

#define PAN_NO_SEPARATOR (-1)

/* With this many readable bytes on either side of a record, no vector load needs a check. */
#define PAN_MARGIN 64

/* How a text divides into records. */
typedef struct {
    int separator;
    bool crlf; /* a CR that ends a record is hidden from patterns that do not name it */
} pan_framing;

typedef struct {
    const uint8_t *begin, *end;
    const uint8_t *visible_end;     /* for patterns that do not see CR */
    const uint8_t *floor, *ceiling; /* what may be read */
    uint64_t serial;                /* from 1, so that what is known of a record can be cached */
    unsigned unusual; /* PAN_TRAIT_STRAYS and PAN_TRAIT_RARE_CASES, if it has any that matter */
} pan_record;

typedef enum {
    PAN_NO,
    PAN_MAYBE, /* as far as a filter can tell */
    PAN_YES,
    PAN_UNDECIDED
} pan_verdict;

static inline size_t pan_record_length(const pan_record *record)
{
    return (size_t)(record->end - record->begin);
}

static inline bool pan_has_margins(const pan_record *record)
{
    return record->begin - record->floor >= PAN_MARGIN &&
           record->ceiling - record->end >= PAN_MARGIN;
}

static inline const uint8_t *pan_end_for(const pan_record *record, unsigned traits)
{
    return traits & PAN_TRAIT_SEES_CR ? record->end : record->visible_end;
}

static inline size_t pan_length_for(const pan_record *record, unsigned traits)
{
    return (size_t)(pan_end_for(record, traits) - record->begin);
}

static inline const uint8_t *pan_visible_end(pan_framing framing, const uint8_t *begin,
                                             const uint8_t *end)
{
    return end - (framing.crlf && end > begin && end[-1] == '\r');
}

/* The bounds of the record that holds `inside`, looking no further than `limit`. */

static inline const uint8_t *pan_record_start(int separator, const uint8_t *limit,
                                              const uint8_t *inside)
{
    const uint8_t *found =
        separator == PAN_NO_SEPARATOR ? NULL : memrchr(limit, separator, (size_t)(inside - limit));
    return found != NULL ? found + 1 : limit;
}

static inline const uint8_t *pan_record_end(int separator, const uint8_t *inside,
                                            const uint8_t *limit)
{
    const uint8_t *found =
        separator == PAN_NO_SEPARATOR ? NULL : memchr(inside, separator, (size_t)(limit - inside));
    return found != NULL ? found : limit;
}

#endif
