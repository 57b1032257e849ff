/* The patterns of a set, with their sources and outlines: all that does not depend on the input. */
#ifndef PAN_OUTLINE_CATALOG_H
#define PAN_OUTLINE_CATALOG_H

#include "outline/pattern.h"
#include "regex/folds.h"
#include "regex/study.h"

/* Zeroed, it is empty. */
typedef struct {
    PAN_ARRAY(pan_pattern) patterns;
    size_t bare_words;          /* patterns with PAN_TRAIT_WORD */
    PAN_ARRAY(pan_group) names; /* their texts are in `sources` */
    pan_bytes sources;
    pan_outlines outlines;
} pan_catalog;

/* What adding needs from one pattern to the next. Zeroed, it is ready. */
typedef struct {
    pan_study study;
    pan_folds folds;
    pan_bytes text; /* of a pattern that has turned out to be a literal */
} pan_cataloguer;

/* Must come before any other use, and may come again. False if memory runs out. */
bool pan_catalog_open(pan_catalog *catalog);
void pan_catalog_release(pan_catalog *catalog);

pan_status pan_catalog_add(pan_catalog *catalog, pan_cataloguer *with, pan_source source,
                           uint32_t id, pan_error *error);
void pan_cataloguer_release(pan_cataloguer *cataloguer);

size_t pan_catalog_bytes(const pan_catalog *catalog);

/* Whether every record is a candidate, as the outline asks for nothing. */
bool pan_is_unfiltered(const pan_catalog *catalog, const pan_pattern *pattern);

static inline pan_source pan_source_of(const pan_catalog *catalog, const pan_pattern *pattern)
{
    return (pan_source){catalog->sources.items + pattern->source, pattern->source_length,
                        pattern->flags};
}

#endif
