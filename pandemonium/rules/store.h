/* What a pan_rules holds. Entries point into blocks that never move. */
#ifndef PAN_RULES_STORE_H
#define PAN_RULES_STORE_H

#include "rules/grok.h"
#include "rules/problem.h"

/* Room for the longest pattern that a builder takes, with a name and flags. */
#define PAN_MAX_ENTRY_LENGTH (2 * (size_t)PAN_MAX_PATTERN_LENGTH)

#define PAN_FILE_TOO_LARGE "the file is larger than the limit of 1 GiB for rules"

struct pan_rules {
    PAN_ARRAY(pan_entry) entries;
    PAN_ARRAY(pan_chars) expansions;
    PAN_ARRAY(void *) blocks;
    const char *last_origin;
    pan_grok grok;
    pan_listener listener;
    bool is_expanded;
};

/* Takes over a block from malloc. If memory runs out it frees the block, and returns false. */
bool pan_rules_own(pan_rules *rules, void *block);

/* These return a lasting copy, or NULL if memory runs out. */
const char *pan_rules_keep(pan_rules *rules, pan_chars text);
const char *pan_rules_keep_origin(pan_rules *rules, const char *origin);

/* PAN_OK if a function that reads may go ahead with these arguments. */
pan_status pan_rules_check_reading(const pan_rules *rules, pan_form form, unsigned options,
                                   const char *origin);

/* An entry whose pattern is all of `text`. */
static inline pan_entry pan_entry_of(pan_chars text, const char *origin, size_t line)
{
    bool fits = text.length <= PAN_MAX_ENTRY_LENGTH;
    return (pan_entry){.text = text.bytes,
                       .origin = origin,
                       .length = (uint32_t)pan_min(text.length, PAN_MAX_ENTRY_LENGTH),
                       .line = (uint32_t)pan_min(line, UINT32_MAX),
                       .pattern_length = fits ? (uint32_t)text.length : 0,
                       .flaw = fits ? PAN_FLAW_NONE : PAN_FLAW_TOO_LONG};
}

#endif
