/* What the parser and PCRE2 together say of a pattern as it is added. */
#ifndef PAN_REGEX_STUDY_H
#define PAN_REGEX_STUDY_H

#include "regex/source.h"

typedef struct {
    uint32_t group;
    uint32_t text; /* an offset; the name ends with NUL */
} pan_group;

/* Zeroed, it is ready. Each use overwrites the last. */
typedef struct {
    pan_source source; /* what to keep, and to give to every engine: it means the same */
    grammar_tree tree; /* of that */
    /* Its syntax is right, but PCRE2 has no room for it, as `error` says. Only automata can run it.
     */
    bool too_large;
    uint32_t groups;
    PAN_ARRAY(pan_group) names; /* equal names are adjacent */
    pan_bytes name_texts;
    pan_bytes rewritten; /* the text of `source`, if it is not the caller's */
    grammar_arena *arena;
} pan_study;

/* Fills `error` if the pattern is refused. */
pan_status pan_study_source(pan_study *study, const pan_source *source, pan_error *error);
void pan_study_release(pan_study *study);

#endif
