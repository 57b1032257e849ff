/* Patterns as a graph of steps, in which equal steps with equal successors are one. Paths lead from
 * a pattern's REPORT to the one MATCH. Machines read text against that direction, and so learn
 * from which steps a match can be completed. */
#ifndef PAN_AUTOMATON_GRAPH_H
#define PAN_AUTOMATON_GRAPH_H

#include "automaton/charset.h"

typedef enum {
    PAN_STEP_MATCH,
    PAN_STEP_TAKE,  /* a character of the charset `value` */
    PAN_STEP_SPLIT, /* prefers `next` to `other`; `value` is 1 within an atomic group */
    PAN_STEP_PEEK,  /* `other` has the PAN_PEEK_ cases that pass, for the charset `value` */
    PAN_STEP_SAVE,  /* the offset, in slot `value` */
    PAN_STEP_ATOMIC_BEGIN,
    PAN_STEP_ATOMIC_END,
    PAN_STEP_REPORT /* these come last, one for each pattern in order */
} pan_step_kind;

/* Which of the characters behind and ahead, in the direction of the paths, are members. */
enum {
    PAN_PEEK_NEITHER = 1U << 0,
    PAN_PEEK_ONLY_BEHIND = 1U << 1,
    PAN_PEEK_ONLY_AHEAD = 1U << 2,
    PAN_PEEK_BOTH = 1U << 3,
    PAN_PEEK_BEHIND = PAN_PEEK_ONLY_BEHIND | PAN_PEEK_BOTH,
    PAN_PEEK_AHEAD = PAN_PEEK_ONLY_AHEAD | PAN_PEEK_BOTH,
    PAN_PEEK_BOUNDARY = PAN_PEEK_ONLY_BEHIND | PAN_PEEK_ONLY_AHEAD,
    PAN_PEEK_ALWAYS = (1U << 4) - 1
};

#define PAN_MATCH_STEP 0U
/* What an inlet has for a charset, if it takes no character. */
#define PAN_OPEN_INLET UINT32_MAX
#define PAN_PEEK_INLET (UINT32_MAX - 1)
#define PAN_REPORT_INLET (UINT32_MAX - 2)

typedef struct {
    pan_step_kind kind;
    uint32_t value, next;
    /* A TAKE may be part of a run, of consecutive steps that each make the later ones needless.
     * Then this is the first of them, else 0. */
    uint32_t other;
} pan_step;

/* A step that leads to the one in whose list this is. */
typedef struct {
    uint32_t step;
    uint32_t charset;
} pan_inlet;

typedef struct {
    PAN_ARRAY(pan_step) steps;
    pan_pool charsets;
    bool utf, has_atomics, has_runs;
    bool failed; /* memory ran out; from then on, every new step is PAN_MATCH_STEP */

    /* While steps are added: shared ones by their hash; at most half the slots are taken. */
    uint32_t *slots;
    unsigned slot_bits;

    /* Once linked. The inlets of step s are those from first_inlets[s] to first_inlets[s + 1]. */
    uint32_t *first_inlets;
    pan_inlet *inlets;
    uint32_t first_report;
} pan_graph;

/* Failure shows in `failed`. */
void pan_graph_init(pan_graph *graph, bool utf);
uint32_t pan_graph_charset(pan_graph *graph, const pan_charset *set);

/* The number of a step like this one, added if there is none. */
uint32_t pan_graph_share(pan_graph *graph, pan_step step);

/* Always a new step, which the caller may still change. */
uint32_t pan_graph_add(pan_graph *graph, pan_step step);

/* Any number of characters of the set, in no order of preference, and then `next`. */
uint32_t pan_graph_share_loop(pan_graph *graph, uint32_t charset, uint32_t next);

/* Ends the adding. With `merge`, a TAKE's inlet names the last split that it alone decides, so that
 * states which differ only in the branch taken are one. False if memory ran out, now or before. */
bool pan_graph_link(pan_graph *graph, const uint32_t *entries, size_t count, bool merge);

size_t pan_graph_bytes(const pan_graph *graph);
void pan_graph_release(pan_graph *graph);

static inline bool pan_inlet_takes(pan_inlet inlet)
{
    return inlet.charset < PAN_REPORT_INLET;
}

static inline const pan_charset *pan_graph_charsets(const pan_graph *graph)
{
    return (const pan_charset *)(const void *)graph->charsets.bytes.items;
}

#endif
