/* A set-cover problem, as the solver's stages share it. */
#ifndef BOUMA2_COMPILE_COVER_PROBLEM_H
#define BOUMA2_COMPILE_COVER_PROBLEM_H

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

/* What is left to decide after the reductions, as a problem of its own. */
typedef struct {
    b2_cover cover;
    b2_lists columns;    /* the rows of each */
    uint32_t *originals; /* each column's number in the whole problem */
    bool *chosen;
    float *duals; /* for each row; those of a column add up to no more than its cost */
} b2_cover_residue;

#endif
