/* Tells each fork and run which bytes can come next, so that hopeless ways are never tried. */
#ifndef PAN_BACKTRACKER_FORESIGHT_H
#define PAN_BACKTRACKER_FORESIGHT_H

#include "backtracker/program.h"

/* The program has its entry and size, and is the last of `programs`. False if memory runs out. */
bool pan_add_foresight(pan_programs *programs, pan_program *program);

#endif
