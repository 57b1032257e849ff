/* A query is a text or a run that every match of a pattern needs, wherever it lies. */
#ifndef PAN_OUTLINE_QUERIES_H
#define PAN_OUTLINE_QUERIES_H

#include "outline/pattern.h"

/* Sets `queries` from the outline. */
void pan_choose_queries(const pan_outlines *outlines, pan_pattern *pattern);

/* Whether `holds` is true of all of them. *lead is the one to ask first: the last that refused. */
static inline bool pan_ask_queries(const pan_outlines *outlines, const pan_pattern *pattern,
                                   uint8_t *lead, bool (*holds)(void *, const pan_node *),
                                   void *context)
{
    for (unsigned i = 0; i < PAN_MAX_QUERIES; i++) {
        unsigned turn = (*lead + i) % PAN_MAX_QUERIES;
        if (pattern->queries[turn] != PAN_NO_NODE &&
            !holds(context, &outlines->nodes.items[pattern->queries[turn]])) {
            *lead = (uint8_t)turn;
            return false;
        }
    }
    return true;
}

#endif
