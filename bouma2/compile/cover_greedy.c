/* A first cover, by the least cost for each newly covered row, and a first lower bound. */
#include <float.h>

#include "compile/cover_greedy.h"

typedef struct {
    float price; /* for each uncovered row; it may be stale, and then is too low */
    uint32_t column;
} offer;

typedef struct {
    offer *heap;
    size_t offers;
    uint32_t *uncovered; /* rows of each column */
    uint32_t *covering;  /* chosen columns of each row */
    float *slack;        /* of each column: its cost less its rows' duals */
} workspace;

static void transpose(const b2_lists *rows, b2_lists *columns)
{
    for (size_t i = 0; i < rows->starts[rows->count]; i++) {
        columns->starts[rows->entries[i]]++;
    }
    for (size_t column = 0; column < columns->count; column++) {
        columns->starts[column + 1] += columns->starts[column];
    }
    for (size_t row = rows->count; row-- > 0;) {
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
            columns->entries[--columns->starts[rows->entries[i]]] = (uint32_t)row;
        }
    }
}

static void sift_down(workspace *work, size_t at)
{
    offer moved = work->heap[at];
    for (size_t child = 2 * at + 1; child < work->offers; child = 2 * at + 1) {
        child += child + 1 < work->offers && work->heap[child + 1].price < work->heap[child].price;
        if (moved.price <= work->heap[child].price) {
            break;
        }
        work->heap[at] = work->heap[child];
        at = child;
    }
    work->heap[at] = moved;
}

/* Returns the number of rows that it newly covers. */
static size_t choose(b2_cover_residue *residue, workspace *work, uint32_t column)
{
    const b2_lists *rows = &residue->cover.rows;
    size_t covered = work->uncovered[column];
    residue->chosen[column] = true;
    for (size_t i = residue->columns.starts[column]; i < residue->columns.starts[column + 1]; i++) {
        uint32_t row = residue->columns.entries[i];
        if (work->covering[row]++ == 0) {
            for (size_t j = rows->starts[row]; j < rows->starts[row + 1]; j++) {
                work->uncovered[rows->entries[j]]--;
            }
        }
    }
    return covered;
}

static void drop_if_spare(b2_cover_residue *residue, workspace *work, uint32_t column)
{
    const uint32_t *first = residue->columns.entries + residue->columns.starts[column];
    const uint32_t *past = residue->columns.entries + residue->columns.starts[column + 1];
    for (const uint32_t *row = first; row != past; row++) {
        if (work->covering[*row] == 1) {
            return;
        }
    }
    residue->chosen[column] = false;
    for (const uint32_t *row = first; row != past; row++) {
        work->covering[*row]--;
    }
}

static void cover_rows(b2_cover_residue *residue, workspace *work)
{
    const float *costs = residue->cover.costs;
    size_t columns = residue->columns.count;
    for (uint32_t column = 0; column < columns; column++) {
        work->uncovered[column] =
            residue->columns.starts[column + 1] - residue->columns.starts[column];
        work->heap[column] = (offer){costs[column] / (float)work->uncovered[column], column};
    }
    work->offers = columns;
    for (size_t at = columns / 2; at-- > 0;) {
        sift_down(work, at);
    }
    /* Offers that leave the heap collect behind it, the latest first. */
    for (size_t open = residue->cover.rows.count; open != 0;) {
        offer best = work->heap[0];
        uint32_t uncovered = work->uncovered[best.column];
        float price = costs[best.column] / (float)b2_max(uncovered, 1);
        if (uncovered != 0 && price > best.price) {
            work->heap[0].price = price;
        } else {
            open -= uncovered != 0 ? choose(residue, work, best.column) : 0;
            work->heap[0] = work->heap[--work->offers];
            work->heap[work->offers] = best;
        }
        sift_down(work, 0);
    }
    for (size_t at = work->offers; at < columns; at++) {
        if (residue->chosen[work->heap[at].column]) {
            drop_if_spare(residue, work, work->heap[at].column);
        }
    }
}

/* Dual ascent: each row takes first its fair share of its columns' costs, then all that is left. */
static void raise_duals(b2_cover_residue *residue, float *slack)
{
    const b2_lists *rows = &residue->cover.rows;
    memcpy(slack, residue->cover.costs, residue->columns.count * sizeof *slack);
    for (size_t pass = 0; pass < 2; pass++) {
        for (size_t row = 0; row < rows->count; row++) {
            float raise = FLT_MAX;
            for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
                uint32_t column = rows->entries[i];
                uint32_t sharers =
                    residue->columns.starts[column + 1] - residue->columns.starts[column];
                float room =
                    pass == 0 ? residue->cover.costs[column] / (float)sharers : slack[column];
                raise = room < raise ? room : raise;
            }
            for (size_t i = rows->starts[row]; raise > 0 && i < rows->starts[row + 1]; i++) {
                slack[rows->entries[i]] -= raise;
            }
            residue->duals[row] += raise > 0 ? raise : 0;
        }
    }
}

bool b2_cover_greedy(b2_cover_residue *residue)
{
    const b2_lists *rows = &residue->cover.rows;
    size_t columns = residue->cover.column_count;
    residue->columns = (b2_lists){columns, b2_array(columns + 1, sizeof(uint32_t)),
                                  b2_array(rows->starts[rows->count], sizeof(uint32_t))};
    residue->chosen = b2_array(columns, sizeof(bool));
    residue->duals = b2_array(rows->count, sizeof(float));
    workspace work = {b2_array(columns, sizeof(offer)), 0, b2_array(columns, sizeof(uint32_t)),
                      b2_array(rows->count, sizeof(uint32_t)), b2_array(columns, sizeof(float))};
    bool allocated = residue->columns.starts != NULL && residue->columns.entries != NULL &&
                     residue->chosen != NULL && residue->duals != NULL && work.heap != NULL &&
                     work.uncovered != NULL && work.covering != NULL && work.slack != NULL;
    if (allocated) {
        transpose(rows, &residue->columns);
        cover_rows(residue, &work);
        raise_duals(residue, work.slack);
    }
    free(work.heap);
    free(work.uncovered);
    free(work.covering);
    free(work.slack);
    return allocated;
}
