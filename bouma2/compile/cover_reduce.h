/* The solver's first stage. */
#ifndef BOUMA2_COMPILE_COVER_REDUCE_H
#define BOUMA2_COMPILE_COVER_REDUCE_H

#include "compile/cover_problem.h"

/* Chooses the columns that must be, drops those that need not be, and fills in the residue's cover
 * and originals. */
bool b2_cover_reduce(const b2_cover *cover, bool *chosen, b2_cover_residue *residue);

#endif
