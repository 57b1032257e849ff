/* Excerpts that would overlap double in length, so all together are linear in the record. */
#include "match/excerpt.h"

enum {
    LOOKED_AT = 2 * PAN_UTF8_MAX, /* beyond a match: a character, and whether it is the last */
    FEWEST_REACHES = 4            /* in a record that is worth cutting */
};

uint32_t pan_excerpt_reach(const pan_outlines *outlines, const pan_pattern *pattern,
                           const pan_record *record)
{
    const pan_node *nodes = outlines->nodes.items;
    if (pattern->queries[0] == PAN_NO_NODE || nodes[pattern->queries[0]].kind != PAN_NODE_TEXT ||
        pattern->min_length == 0 ||
        (pattern->traits & (PAN_TRAIT_LOOKS_BEHIND | record->unusual))) {
        return 0;
    }
    uint64_t most = pan_min(pan_record_length(record) / FEWEST_REACHES, UINT32_MAX);
    uint64_t reach = LOOKED_AT;
    for (uint32_t at = pattern->first; at != PAN_NO_NODE && reach < most; at = nodes[at].sibling) {
        reach += pan_node_extent(&nodes[at]).max;
    }
    return reach < most ? (uint32_t)reach : 0;
}

bool pan_next_excerpt(const pan_kernel_calls *kernel, const pan_outlines *outlines,
                      const pan_pattern *pattern, const pan_record *record, uint32_t reach,
                      size_t from, pan_excerpt *excerpt)
{
    const pan_node *query = &outlines->nodes.items[pattern->queries[0]];
    size_t length = pan_length_for(record, pattern->traits);
    const uint8_t *found =
        from + query->min > length
            ? NULL
            : kernel->first_text(record->begin + from, record->begin + length - query->min,
                                 record->ceiling,
                                 (pan_text){pan_text_of(outlines, query), query->min});
    if (found == NULL) {
        return false;
    }
    size_t text = (size_t)(found - record->begin);
    from = pan_max(from, text - pan_min(text, reach));
    size_t until = text + (from < excerpt->end ? 2 * (excerpt->end - excerpt->from) : 0);
    *excerpt = until + reach < length ? (pan_excerpt){from, until, until + reach}
                                      : (pan_excerpt){from, SIZE_MAX, length};
    return true;
}
