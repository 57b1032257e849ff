#include "compile/mappings.h"

/* The rate of a trace together with the longer of its two contours. */
static float rate_with_contour(const b2_profile *profile, size_t lead, size_t width)
{
    size_t before = b2_min(lead, 8);
    size_t after = b2_min(profile->length - lead - width, 8);
    return before > after ? b2_piece_rate(profile, lead - before, width + before)
                          : b2_piece_rate(profile, lead, width + after);
}

/* Removes duplicate mappings: of a row's chosen traces, keeps the one that will start the fewest
 * descents. `profile` is made on first need, and has length 0 until then. */
static size_t best_entry(const b2_tier_words *tier, const b2_traces *traces, const bool *chosen,
                         size_t row, b2_profile *profile)
{
    const b2_lists *rows = &traces->cover.rows;
    size_t best = SIZE_MAX;
    for (size_t entry = rows->starts[row]; entry < rows->starts[row + 1]; entry++) {
        if (!chosen[rows->entries[entry]]) {
            continue;
        }
        if (best != SIZE_MAX && profile->length == 0) {
            const b2_word *word =
                &tier->model->words->list[tier->indexes[row / tier->shape.stride]];
            b2_profile_word(tier->model, word, B2_PROFILE_SIZE, profile);
        }
        if (best == SIZE_MAX ||
            rate_with_contour(profile, traces->leads[entry], tier->shape.width) <
                rate_with_contour(profile, traces->leads[best], tier->shape.width)) {
            best = entry;
        }
    }
    return best;
}

static bool assign_mappings(const b2_tier_words *tier, const b2_traces *traces, const bool *chosen,
                            bouma2_matcher *matcher, b2_node *mappings)
{
    size_t columns = traces->cover.column_count;
    size_t most = matcher->motif_count;
    for (size_t column = 0; column < columns; column++) {
        most += chosen[column];
    }
    b2_motif *motifs = realloc(matcher->motifs, b2_max(most, 1) * sizeof *motifs);
    if (motifs == NULL) {
        return false;
    }
    matcher->motifs = motifs;
    uint32_t *numbers = b2_array(columns, sizeof *numbers); /* of each column's motif, plus one */
    if (numbers == NULL) {
        return false;
    }
    for (size_t word = 0, row = 0; word < tier->count; word++) {
        b2_profile profile;
        profile.length = 0;
        for (size_t remainder = 0; remainder < tier->shape.stride; remainder++, row++) {
            size_t entry = best_entry(tier, traces, chosen, row, &profile);
            mappings[row] = b2_terminal(tier->indexes[word], traces->leads[entry]);
            uint32_t *number = &numbers[traces->cover.rows.entries[entry]];
            if (*number == 0) {
                motifs[matcher->motif_count] = (b2_motif){mappings[row], 0};
                *number = (uint32_t)++matcher->motif_count;
            }
            motifs[*number - 1].mappings++;
        }
    }
    free(numbers);
    return true;
}

bool b2_map_words(const b2_tier_words *tier, bouma2_matcher *matcher, b2_node *mappings)
{
    b2_traces traces = {0};
    b2_cover_solution solution = {0};
    bool mapped = b2_find_traces(tier, &traces);
    if (mapped) {
        solution.chosen = b2_array(traces.cover.column_count, sizeof *solution.chosen);
        mapped = solution.chosen != NULL &&
                 b2_cover_solve(&traces.cover, tier->settings->solver_effort, &solution) &&
                 assign_mappings(tier, &traces, solution.chosen, matcher, mappings);
    }
    matcher->cover_cost += solution.cost;
    matcher->cover_bound += solution.bound;
    free(solution.chosen);
    b2_traces_release(&traces);
    return mapped;
}
