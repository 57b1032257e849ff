/* The compiled set. Nothing in it changes after pan_build. */
#ifndef PAN_SET_H
#define PAN_SET_H

#include "kernels/kernel.h"
#include "outline/pattern.h"
#include "plan/routing.h"
#include "regex/study.h"

typedef struct {
    uint8_t separator;
    bool crlf, jit;
    uint32_t match_limit;
    size_t memory_limit;
    pan_kernel kernel;
    uint64_t shuffle;
} pan_options;

struct pan_set {
    pan_options options;
    const pan_kernel_calls *kernel;
    PAN_ARRAY(pan_pattern) patterns;
    size_t bare_words; /* patterns with PAN_TRAIT_WORD */
    PAN_ARRAY(pan_group) names;
    pan_bytes sources;
    pan_outlines outlines;
    uint32_t rare_bytes[2]; /* classes: the first and the second bytes of the rare cases */
    pan_routing routing;
};

static inline pan_source pan_source_of(const pan_set *set, const pan_pattern *pattern)
{
    return (pan_source){set->sources.items + pattern->source, pattern->source_length,
                        pattern->flags};
}

/* Copies all patterns between two sets that are not yet routed; on failure, none. */
pan_status pan_merge_drafts(pan_set *into, const pan_set *from);

/* Whether every record is a candidate, as the outline asks for nothing. */
bool pan_is_unfiltered(const pan_set *set, const pan_pattern *pattern);

#endif
