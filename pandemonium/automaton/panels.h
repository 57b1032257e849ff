/* How the members of a screen are shared out among panels. At first there is one for bytes and one
 * for UTF. Reviews of their counted work then part members that cost less apart than together. */
#ifndef PAN_AUTOMATON_PANELS_H
#define PAN_AUTOMATON_PANELS_H

#include "automaton/panel.h"

/* Zeroed but for `roster`, it is ready to be filled. */
typedef struct {
    pan_roster roster;
    PAN_ARRAY(pan_panel *) list;
    uint64_t building; /* of panels that are gone */
} pan_panels;

/* False if memory runs out; it must be released all the same. */
bool pan_panels_fill(pan_panels *panels);
void pan_panels_release(pan_panels *panels);

static inline bool pan_review_is_due(const pan_panel *panel)
{
    return panel->machine.states.made > panel->review.due_states ||
           panel->echo_cost > panel->review.due_echo_cost;
}

/* Between records. If memory runs out, the panels stay as they are. */
void pan_panels_review(pan_panels *panels);

#endif
