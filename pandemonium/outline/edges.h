/* What anchors and word boundaries mean, with LF as the newline and ASCII's word bytes. */
#ifndef PAN_OUTLINE_EDGES_H
#define PAN_OUTLINE_EDGES_H

#include "base/inlining.h"
#include "grammar.h"
#include "outline/outline.h"

/* \G is no edge. */
static inline pan_edge pan_edge_of(grammar_anchor anchor)
{
    static const pan_edge edges[GRAMMAR_START_OFFSET + 1] = {
        [GRAMMAR_SUBJECT_START] = PAN_EDGE_START,
        [GRAMMAR_LINE_START] = PAN_EDGE_LINE_START,
        [GRAMMAR_SUBJECT_END] = PAN_EDGE_END,
        [GRAMMAR_FINAL_NEWLINE] = PAN_EDGE_FINAL_NEWLINE,
        [GRAMMAR_LINE_END] = PAN_EDGE_LINE_END,
        [GRAMMAR_WORD_BOUNDARY] = PAN_EDGE_BOUNDARY,
        [GRAMMAR_NOT_WORD_BOUNDARY] = PAN_EDGE_NO_BOUNDARY};
    return edges[anchor];
}

/* A place in a record, as one kind of edge sees it. */
typedef struct {
    unsigned before, after; /* 0 where there is no byte, or the edge ignores it */
    bool first;
    size_t left; /* bytes to the end */
} pan_sides;

PAN_INLINE pan_sides pan_sides_of(unsigned edge, const uint8_t *begin, const uint8_t *at,
                                  const uint8_t *end)
{
    return (pan_sides){at == begin || edge == PAN_EDGE_NO_WORD_AFTER ? 0U : at[-1],
                       at == end || edge == PAN_EDGE_NO_WORD_BEFORE ? 0U : at[0], at == begin,
                       (size_t)(end - at)};
}

PAN_INLINE bool pan_edge_holds(unsigned edge, pan_sides sides)
{
    switch (edge) {
    case PAN_EDGE_START:
        return sides.first;
    case PAN_EDGE_END:
        return sides.left == 0;
    case PAN_EDGE_FINAL_NEWLINE:
        return sides.left == 0 || (sides.after == '\n' && sides.left == 1);
    case PAN_EDGE_LINE_START:
        return sides.first || (sides.before == '\n' && sides.left > 0);
    case PAN_EDGE_LINE_END:
        return sides.left == 0 || sides.after == '\n';
    default:
        return (pan_is_word_byte(sides.before) != pan_is_word_byte(sides.after)) ==
               (edge == PAN_EDGE_BOUNDARY);
    }
}

#endif
