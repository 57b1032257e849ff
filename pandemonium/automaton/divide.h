/* Members that each need few states can need their product in one machine, as `a.*b` and `c.*d` do.
 * The states that a panel has met show which members do that to each other. */
#ifndef PAN_AUTOMATON_DIVIDE_H
#define PAN_AUTOMATON_DIVIDE_H

#include "automaton/panel.h"

#define PAN_MOST_SHARES 4U

/* Gives each seat the number of a share, such that panels for the shares would need clearly fewer
 * states. Returns how many shares there are: 1 if none are better, or if memory runs out. */
size_t pan_divide(const pan_panel *panel, uint32_t *shares);

#endif
