/* The set-cover solver against exhaustive search, and GLPK's isolation from the host program. */
#include "bouma2/harness.h"

#include <float.h>
#include <stdio.h>
#include <unistd.h>

#if defined(WITH_GLPK)
#include <glpk.h>
#endif

#include "compile/cover.h"
#include "compile/cover_glpk.h"

#define MAX_COLUMNS 12U
#define MAX_ROWS 24U
#define TOLERANCE 1e-4

typedef struct {
    b2_cover cover;
    uint32_t starts[MAX_ROWS + 1], entries[MAX_ROWS * MAX_COLUMNS];
    uint32_t row_masks[MAX_ROWS];
    float costs[MAX_COLUMNS];
} small_problem;

static void make_problem(random_source *random, small_problem *made)
{
    *made = (small_problem){0};
    size_t columns = random_between(random, 1, MAX_COLUMNS);
    size_t rows = random_below(random, MAX_ROWS + 1);
    float scale = random_below(random, 2) ? 1 : 1e-9F;
    size_t prices = random_below(random, 2) ? 1 : 9;
    for (size_t column = 0; column < columns; column++) {
        made->costs[column] = scale * (float)random_between(random, 1, prices);
    }
    for (size_t row = 0; row < rows; row++) {
        made->starts[row + 1] = made->starts[row];
        for (size_t tries = 0; tries < 3; tries++) {
            uint32_t column = (uint32_t)random_below(random, columns);
            if ((made->row_masks[row] >> column & 1) == 0) {
                made->row_masks[row] |= 1U << column;
                made->entries[made->starts[row + 1]++] = column;
            }
        }
    }
    made->cover = (b2_cover){{rows, made->starts, made->entries}, columns, made->costs};
}

/* DBL_MAX if the columns leave a row uncovered. */
static double cost_of(const small_problem *problem, uint32_t columns)
{
    for (size_t row = 0; row < problem->cover.rows.count; row++) {
        if ((problem->row_masks[row] & columns) == 0) {
            return DBL_MAX;
        }
    }
    double cost = 0;
    for (size_t column = 0; column < problem->cover.column_count; column++) {
        cost += (columns >> column & 1) ? problem->costs[column] : 0;
    }
    return cost;
}

static double optimum_of(const small_problem *problem)
{
    double best = DBL_MAX;
    for (uint32_t columns = 0; columns < 1U << problem->cover.column_count; columns++) {
        double cost = cost_of(problem, columns);
        best = cost < best ? cost : best;
    }
    return best;
}

/* Checks the cover, its cost and its bound; returns whether it is optimal. */
static bool solve(const small_problem *problem, unsigned effort)
{
    bool chosen[MAX_COLUMNS] = {0};
    b2_cover_solution solution = {chosen, 0, 0};
    require(b2_cover_solve(&problem->cover, effort, &solution));
    uint32_t columns = 0;
    for (size_t column = 0; column < MAX_COLUMNS; column++) {
        columns |= (uint32_t)chosen[column] << column;
    }
    double optimum = optimum_of(problem);
    require(cost_of(problem, columns) == solution.cost);
    require(solution.bound <= optimum * (1 + TOLERANCE) && solution.bound >= optimum / 3);
    return solution.cost <= optimum * (1 + TOLERANCE);
}

static size_t count_suboptimal(unsigned effort)
{
    random_source random = {4};
    size_t suboptimal = 0;
    for (size_t i = 0; i < 400; i++) {
        small_problem problem;
        make_problem(&random, &problem);
        suboptimal += !solve(&problem, effort);
    }
    return suboptimal;
}

static void the_greedy_cover_is_valid_and_sometimes_not_optimal(void **state)
{
    (void)state;
    assert_in_range(count_suboptimal(0), 1, 100);
}

#if defined(WITH_GLPK)
static void glpk_reaches_the_optimum_silently_and_leaves_the_hosts_alone(void **state)
{
    (void)state;
    glp_prob *hosts = glp_create_prob();
    glp_add_rows(hosts, 3);
    FILE *capture = tmpfile();
    int saved = dup(STDOUT_FILENO);
    require(capture != NULL && saved >= 0 && fflush(stdout) == 0);
    require(dup2(fileno(capture), STDOUT_FILENO) >= 0);
    size_t suboptimal = count_suboptimal(1000);
    require(fflush(stdout) == 0 && dup2(saved, STDOUT_FILENO) >= 0);
    assert_int_equal(suboptimal, 0);
    assert_int_equal(lseek(fileno(capture), 0, SEEK_END), 0);
    assert_int_equal(glp_get_num_rows(hosts), 3);
    assert_int_equal(glp_term_out(GLP_ON), GLP_ON);
    glp_free_env();
    close(saved);
    fclose(capture);
}

static void an_error_inside_glpk_leaves_the_greedy_cover(void **state)
{
    (void)state;
    /* A column twice in one row makes GLPK raise an error, which by default aborts. */
    uint32_t numbers[] = {0, 0};
    uint32_t starts[] = {0, 2};
    float costs[] = {1, 1};
    bool chosen[] = {true, false};
    b2_cover_residue residue = {.cover = {{1, starts, numbers}, 2, costs}, .chosen = chosen};
    b2_cover_part part = {numbers, numbers, 1, 1, 1, 0.5};
    b2_cover_improve(&residue, &part, 1, 1e6);
    assert_true(chosen[0] && part.bound == 0.5);
}
#endif

static written_text list_motifs(const word_set *set, unsigned effort, double *gap)
{
    scanner made = make_scanner(
        set, (build_options){
                 .cost = BOUMA2_COST_FEWEST_MOTIFS, .width = 2, .stride = 2, .effort = effort});
    written_text listing = {0};
    unsigned char bytes[BOUMA2_MAX_MOTIF_WIDTH];
    size_t sizes[2];
    for (size_t i = 0; bouma2_matcher_motif(made.matcher, i, bytes, sizes, sizes + 1) == BOUMA2_OK;
         i++) {
        append_text(&listing, bytes, sizes[0]);
        append_text(&listing, sizes, sizeof sizes);
    }
    *gap = bouma2_matcher_info(made.matcher, BOUMA2_INFO_COVER_GAP);
    free_scanner(&made);
    return listing;
}

static void a_hard_problem_ends_with_the_same_answer_each_time(void **state)
{
    (void)state;
    random_source random = {5};
    word_set set = {0};
    for (size_t i = 0; i < 150; i++) {
        uint8_t text[12];
        for (size_t at = 0; at < sizeof text; at++) {
            text[at] = (uint8_t)('a' + random_below(&random, 12));
        }
        add_word(&set, text, NULL, sizeof text);
    }
    double gaps[2];
    written_text first = list_motifs(&set, 200, &gaps[0]);
    written_text second = list_motifs(&set, 200, &gaps[1]);
    assert_int_equal(first.length, second.length);
    assert_memory_equal(first.text, second.text, first.length);
    assert_true(gaps[0] == gaps[1] && gaps[0] > 0 && gaps[0] < 0.6);
    free(first.text);
    free(second.text);
    free_words(&set);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_greedy_cover_is_valid_and_sometimes_not_optimal),
#if defined(WITH_GLPK)
        cmocka_unit_test(glpk_reaches_the_optimum_silently_and_leaves_the_hosts_alone),
        cmocka_unit_test(an_error_inside_glpk_leaves_the_greedy_cover),
#endif
        cmocka_unit_test(a_hard_problem_ends_with_the_same_answer_each_time),
    };
    return run_test_group(tests);
}
