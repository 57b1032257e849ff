/*
 * Reductions that keep an optimal cover. A row with one column forces it. A column is dropped if
 * covering each of its rows with that row's cheapest column would cost no more.
 */
#include "compile/cover_reduce.h"

/* Each round feeds the next, but later ones find little. */
#define ROUNDS 3U

typedef struct {
    const b2_cover *cover;
    bool *chosen, *dropped;
    float *replacement_costs;
    uint32_t *open_rows;
    size_t open_count;
} reduction;

static uint32_t cheapest_column(const reduction *state, uint32_t row, size_t *live)
{
    const b2_cover *cover = state->cover;
    uint32_t cheapest = 0;
    *live = 0;
    for (size_t i = cover->rows.starts[row]; i < cover->rows.starts[row + 1]; i++) {
        uint32_t column = cover->rows.entries[i];
        if (!state->dropped[column] &&
            ((*live)++ == 0 || cover->costs[column] < cover->costs[cheapest])) {
            cheapest = column;
        }
    }
    return cheapest;
}

static bool is_covered(const reduction *state, uint32_t row)
{
    const b2_lists *rows = &state->cover->rows;
    for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
        if (state->chosen[rows->entries[i]]) {
            return true;
        }
    }
    return false;
}

static void force_columns(reduction *state)
{
    size_t open = 0;
    for (size_t i = 0; i < state->open_count; i++) {
        size_t live;
        uint32_t cheapest = cheapest_column(state, state->open_rows[i], &live);
        if (live == 1) {
            state->chosen[cheapest] = true;
        } else {
            state->open_rows[open++] = state->open_rows[i];
        }
    }
    state->open_count = 0;
    for (size_t i = 0; i < open; i++) {
        if (!is_covered(state, state->open_rows[i])) {
            state->open_rows[state->open_count++] = state->open_rows[i];
        }
    }
}

static void drop_columns(reduction *state)
{
    const b2_cover *cover = state->cover;
    memset(state->replacement_costs, 0, cover->column_count * sizeof(float));
    for (size_t i = 0; i < state->open_count; i++) {
        uint32_t row = state->open_rows[i];
        size_t live;
        uint32_t cheapest = cheapest_column(state, row, &live);
        for (size_t j = cover->rows.starts[row]; j < cover->rows.starts[row + 1]; j++) {
            state->replacement_costs[cover->rows.entries[j]] += cover->costs[cheapest];
        }
        /* The replacements themselves must stay. */
        state->replacement_costs[cheapest] += cover->costs[cheapest];
    }
    for (size_t column = 0; column < cover->column_count; column++) {
        state->dropped[column] |= state->replacement_costs[column] <= cover->costs[column];
    }
}

static bool extract_residue(const reduction *state, b2_cover_residue *residue)
{
    const b2_cover *cover = state->cover;
    size_t most = 0;
    for (size_t i = 0; i < state->open_count; i++) {
        most +=
            cover->rows.starts[state->open_rows[i] + 1] - cover->rows.starts[state->open_rows[i]];
    }
    b2_lists *rows = &residue->cover.rows;
    rows->starts = b2_array(state->open_count + 1, sizeof(uint32_t));
    rows->entries = b2_array(most, sizeof(uint32_t));
    residue->cover.costs = b2_array(most, sizeof(float));
    residue->originals = b2_array(most, sizeof(uint32_t));
    uint32_t *numbers =
        b2_array(cover->column_count, sizeof *numbers); /* in the residue, plus one */
    bool allocated = rows->starts != NULL && rows->entries != NULL &&
                     residue->cover.costs != NULL && residue->originals != NULL && numbers != NULL;
    uint32_t size = 0;
    for (size_t i = 0; allocated && i < state->open_count; i++) {
        uint32_t row = state->open_rows[i];
        for (size_t j = cover->rows.starts[row]; j < cover->rows.starts[row + 1]; j++) {
            uint32_t column = cover->rows.entries[j];
            if (state->dropped[column]) {
                continue;
            }
            if (numbers[column] == 0) {
                residue->originals[residue->cover.column_count] = column;
                residue->cover.costs[residue->cover.column_count] = cover->costs[column];
                numbers[column] = (uint32_t)++residue->cover.column_count;
            }
            rows->entries[size++] = numbers[column] - 1;
        }
        rows->starts[++rows->count] = size;
    }
    free(numbers);
    return allocated;
}

bool b2_cover_reduce(const b2_cover *cover, bool *chosen, b2_cover_residue *residue)
{
    reduction state = {cover,
                       chosen,
                       b2_array(cover->column_count, sizeof(bool)),
                       b2_array(cover->column_count, sizeof(float)),
                       b2_array(cover->rows.count, sizeof(uint32_t)),
                       cover->rows.count};
    bool done = state.dropped != NULL && state.replacement_costs != NULL && state.open_rows != NULL;
    if (done) {
        for (uint32_t row = 0; row < cover->rows.count; row++) {
            state.open_rows[row] = row;
        }
        force_columns(&state);
        for (size_t round = 0; round < ROUNDS && state.open_count != 0; round++) {
            drop_columns(&state);
            force_columns(&state);
        }
        done = extract_residue(&state, residue);
    }
    free(state.dropped);
    free(state.replacement_costs);
    free(state.open_rows);
    return done;
}
