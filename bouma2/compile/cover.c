/* The solver: reduce, cover greedily, then let GLPK improve the parts that may gain most. */
#include "compile/cover.h"

#include "compile/cover_glpk.h"
#include "compile/cover_greedy.h"
#include "compile/cover_reduce.h"

/* GLPK's budget at effort 1 is in proportion to the rest of the build. */
#define BUDGET_PER_ROW 0.4
#define LEAST_BUDGET 100.0

/* At effort 1, a part that could save less than this share of the cost is left as it is. */
#define NEGLIGIBLE_GAP 0.002

void b2_cover_release(b2_cover *cover)
{
    free(cover->rows.starts);
    free(cover->rows.entries);
    free(cover->costs);
}

typedef struct {
    uint32_t *rows, *columns; /* part after part */
    size_t row_count, column_count;
    bool *row_seen, *column_seen;
} part_finder;

static void add_column(const b2_cover_residue *residue, part_finder *finder, uint32_t column)
{
    finder->column_seen[column] = true;
    finder->columns[finder->column_count++] = column;
    for (size_t i = residue->columns.starts[column]; i < residue->columns.starts[column + 1]; i++) {
        uint32_t row = residue->columns.entries[i];
        if (!finder->row_seen[row]) {
            finder->row_seen[row] = true;
            finder->rows[finder->row_count++] = row;
        }
    }
}

/* The part connected to `seed`, by breadth-first search. */
static b2_cover_part find_part(const b2_cover_residue *residue, part_finder *finder, uint32_t seed)
{
    size_t first_row = finder->row_count;
    size_t first_column = finder->column_count;
    b2_cover_part part = {finder->rows + first_row, finder->columns + first_column, 0, 0, 0, 0};
    const b2_lists *rows = &residue->cover.rows;
    add_column(residue, finder, seed);
    for (size_t next = first_row; next < finder->row_count; next++) {
        uint32_t row = finder->rows[next];
        part.bound += residue->duals[row];
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
            if (!finder->column_seen[rows->entries[i]]) {
                add_column(residue, finder, rows->entries[i]);
            }
        }
    }
    part.row_count = finder->row_count - first_row;
    part.column_count = finder->column_count - first_column;
    for (size_t i = 0; i < part.column_count; i++) {
        part.cost += residue->chosen[part.columns[i]] ? residue->cover.costs[part.columns[i]] : 0;
    }
    return part;
}

static int by_promise(const void *left, const void *right)
{
    const b2_cover_part *a = left;
    const b2_cover_part *b = right;
    double difference =
        (b->cost - b->bound) * (double)a->row_count - (a->cost - a->bound) * (double)b->row_count;
    if (difference != 0) {
        return difference < 0 ? -1 : 1;
    }
    return (a->rows > b->rows) - (a->rows < b->rows);
}

/* Adds what GLPK gains to `*bound`. `worthwhile` is the least gap that a part must have. */
static bool improve_parts(b2_cover_residue *residue, double budget, double worthwhile,
                          double *bound)
{
    size_t rows = residue->cover.rows.count;
    size_t columns = residue->cover.column_count;
    part_finder finder = {.rows = b2_array(rows, sizeof(uint32_t)),
                          .columns = b2_array(columns, sizeof(uint32_t)),
                          .row_seen = b2_array(rows, sizeof(bool)),
                          .column_seen = b2_array(columns, sizeof(bool))};
    b2_cover_part *parts = b2_array(rows, sizeof *parts);
    bool allocated = finder.rows != NULL && finder.columns != NULL && finder.row_seen != NULL &&
                     finder.column_seen != NULL && parts != NULL;
    size_t count = 0;
    for (uint32_t column = 0; allocated && column < columns; column++) {
        if (!finder.column_seen[column]) {
            b2_cover_part part = find_part(residue, &finder, column);
            if (part.cost - part.bound > worthwhile) {
                *bound -= part.bound;
                parts[count++] = part;
            }
        }
    }
    if (count != 0) {
        qsort(parts, count, sizeof *parts, by_promise);
        b2_cover_improve(residue, parts, count, budget);
    }
    for (size_t i = 0; i < count; i++) {
        *bound += parts[i].bound;
    }
    free(finder.rows);
    free(finder.columns);
    free(finder.row_seen);
    free(finder.column_seen);
    free(parts);
    return allocated;
}

static double cost_of(const b2_cover *cover, const bool *chosen)
{
    double cost = 0;
    for (size_t column = 0; column < cover->column_count; column++) {
        cost += chosen[column] ? cover->costs[column] : 0;
    }
    return cost;
}

static bool solve_residue(const b2_cover *cover, b2_cover_residue *residue, unsigned effort,
                          b2_cover_solution *solution)
{
    double forced = cost_of(cover, solution->chosen);
    solution->bound = forced;
    for (size_t row = 0; row < residue->cover.rows.count; row++) {
        solution->bound += residue->duals[row];
    }
    if (effort != 0) {
        double budget = effort * (LEAST_BUDGET + BUDGET_PER_ROW * (double)cover->rows.count);
        double greedy = forced + cost_of(&residue->cover, residue->chosen);
        if (!improve_parts(residue, budget, greedy * NEGLIGIBLE_GAP / effort, &solution->bound)) {
            return false;
        }
    }
    for (size_t column = 0; column < residue->cover.column_count; column++) {
        solution->chosen[residue->originals[column]] = residue->chosen[column];
    }
    solution->cost = cost_of(cover, solution->chosen);
    /* Rounding may leave the bound a hair above an optimal cost. */
    solution->bound = solution->bound < solution->cost ? solution->bound : solution->cost;
    return true;
}

bool b2_cover_solve(const b2_cover *cover, unsigned effort, b2_cover_solution *solution)
{
    b2_cover_residue residue = {0};
    bool solved = b2_cover_reduce(cover, solution->chosen, &residue) && b2_cover_greedy(&residue) &&
                  solve_residue(cover, &residue, effort, solution);
    b2_cover_release(&residue.cover);
    free(residue.columns.starts);
    free(residue.columns.entries);
    free(residue.originals);
    free(residue.chosen);
    free(residue.duals);
    return solved;
}
