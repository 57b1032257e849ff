/*
 * Weighted set cover, which is the paper's integer program: choose columns (motifs) of least total
 * cost so that every row (a word and a remainder of the stride) has one of its columns chosen.
 */
#ifndef BOUMA2_COMPILE_COVER_H
#define BOUMA2_COMPILE_COVER_H

#include "compile/cover_problem.h"

typedef struct {
    bool *chosen; /* for each column; the caller's array, all false at first */
    double cost;
    double bound; /* no cover costs less */
} b2_cover_solution;

/* Always finds a cover; false only if out of memory. `effort` is BOUMA2_OPTION_SOLVER_EFFORT. */
bool b2_cover_solve(const b2_cover *cover, unsigned effort, b2_cover_solution *solution);

void b2_cover_release(b2_cover *cover);

#endif
