/* The solver's last stage, which does nothing in a build without GLPK. */
#ifndef BOUMA2_COMPILE_COVER_GLPK_H
#define BOUMA2_COMPILE_COVER_GLPK_H

#include "compile/cover_problem.h"

/* Some rows of the residue with all their columns, which no other row has. */
typedef struct {
    const uint32_t *rows, *columns;
    size_t row_count, column_count;
    double cost, bound;
} b2_cover_part;

/* Lets GLPK lower each part's cost and raise its bound, in order, until `budget` is spent: about a
 * microsecond a unit, but counted in steps. If GLPK fails, the cover stays as good as it was. */
void b2_cover_improve(b2_cover_residue *residue, b2_cover_part *parts, size_t count, double budget);

#endif
