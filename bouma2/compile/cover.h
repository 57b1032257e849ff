/*
 * Weighted set cover, which is the paper's integer program: choose columns (motifs) of least total
 * cost so that every row (a word and a remainder of the stride) has one of its columns chosen.
 */
#ifndef BOUMA2_COMPILE_COVER_H
#define BOUMA2_COMPILE_COVER_H

#include "bytes.h"

/* Lists of numbers: list i is entries[starts[i]] up to entries[starts[i + 1]]. */
typedef struct {
    size_t count;
    uint32_t *starts, *entries;
} b2_lists;

typedef struct {
    b2_lists rows; /* each has one column or more, none twice */
    size_t column_count;
    float *costs; /* positive */
} b2_cover;

typedef struct {
    bool *chosen; /* for each column; the caller's array, all false at first */
    double cost;
    double bound; /* no cover costs less */
} b2_cover_solution;

/* Always finds a cover; false only if out of memory. `effort` is BOUMA2_OPTION_SOLVER_EFFORT. */
bool b2_cover_solve(const b2_cover *cover, unsigned effort, b2_cover_solution *solution);

void b2_cover_release(b2_cover *cover);

/* ---- The solver's stages ---- */

/* What is left to decide after the reductions, as a problem of its own. */
typedef struct {
    b2_cover cover;
    b2_lists columns;    /* the rows of each */
    uint32_t *originals; /* each column's number in the whole problem */
    bool *chosen;
    float *duals; /* for each row; those of a column add up to no more than its cost */
} b2_cover_core;

/* Chooses the columns that must be, drops those that need not be, and fills in the core's cover
 * and originals. */
bool b2_cover_reduce(const b2_cover *cover, bool *chosen, b2_cover_core *core);

/* Fills in the core's columns, a cover with no column to spare, and the duals. */
bool b2_cover_greedy(b2_cover_core *core);

/* Some rows of the core with all their columns, which no other row has. */
typedef struct {
    const uint32_t *rows, *columns;
    size_t row_count, column_count;
    double cost, bound;
} b2_cover_part;

/* Lets GLPK lower each part's cost and raise its bound, in order, until `budget` is spent: about a
 * microsecond a unit, but counted in steps. If GLPK fails, the cover stays as good as it was. */
void b2_cover_improve(b2_cover_core *core, b2_cover_part *parts, size_t count, double budget);

#endif
