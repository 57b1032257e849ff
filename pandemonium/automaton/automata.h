/* What the screens and finders of one scratch share: working space, and one bound on the memory of
 * their states. At the bound, states are forgotten and built again as needed; no answer changes. */
#ifndef PAN_AUTOMATON_AUTOMATA_H
#define PAN_AUTOMATON_AUTOMATA_H

#include <stddef.h>

#define PAN_USUAL_STATE_BYTES ((size_t)32 << 20)

typedef struct pan_automata pan_automata;

/* Any bound works, even 0. NULL if memory runs out. */
pan_automata *pan_automata_new(size_t state_bytes);

/* After all its screens and finders. Accepts NULL. */
void pan_automata_free(pan_automata *automata);

/* All that it, its screens and its finders hold: states, and steps too. */
size_t pan_automata_bytes(const pan_automata *automata);

#endif
