/* The fast way through a text. Each move waits for the load of the one before, so four lanes are
 * run side by side: one for each of several panels, or several pieces of the text for one. */
#ifndef PAN_AUTOMATON_RACE_H
#define PAN_AUTOMATON_RACE_H

#include "automaton/panel.h"

#define PAN_LANES 4U
#define PAN_COST_OF_RACED_BYTE 1U

/* Does what pan_panel_read would for up to PAN_LANES panels that have just begun, but may leave
 * them a few bytes short of the end. False if memory runs out. */
bool pan_race(pan_panel *const *panels, size_t count, pan_subject text, pan_tally *tally);

#endif
