/* The solver's second stage. */
#ifndef BOUMA2_COMPILE_COVER_GREEDY_H
#define BOUMA2_COMPILE_COVER_GREEDY_H

#include "compile/cover_problem.h"

/* Fills in the residue's columns, a cover with no column to spare, and the duals. */
bool b2_cover_greedy(b2_cover_residue *residue);

#endif
