/*
 * All calls to GLPK. It prints, aborts on errors, and can only recover by freeing everything that
 * it holds for the thread. So it runs on a thread of its own, whose environment is not the host
 * program's, with its output swallowed and its errors caught.
 */
#include <glpk.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>

#include "compile/cover_glpk.h"

/* The budget's units for setting up a problem and for one simplex iteration. */
#define SETUP_UNITS 60.0
#define SETUP_UNITS_PER_ROW 3.0
#define ITERATION_UNITS 2.0
#define ITERATION_UNITS_PER_ROW 0.04
#define MAX_ITERATIONS 1e9

typedef struct {
    b2_cover_residue *residue;
    b2_cover_part *parts;
    size_t part_count;
    double budget;
    int *numbers;   /* GLPK's, from 1, for each column of the residue */
    int *indexes;   /* of one row; like `values`, it starts at 1 */
    double *values; /* of one row, or of every column */
    int iteration_limit, nodes;
    bool offered;
    jmp_buf on_error;
} solver;

static int swallow_output(void *context, const char *text)
{
    (void)context;
    (void)text;
    return 1;
}

static void escape(void *context)
{
    longjmp(((solver *)context)->on_error, 1);
}

static double setup_units(const b2_cover_part *part)
{
    return SETUP_UNITS + SETUP_UNITS_PER_ROW * (double)part->row_count;
}

static double iteration_units(const b2_cover_part *part)
{
    return ITERATION_UNITS + ITERATION_UNITS_PER_ROW * (double)part->row_count;
}

/* The relaxation takes about half an iteration for each row; less would be wasted. */
static bool is_affordable(const b2_cover_part *part, double budget)
{
    return setup_units(part) + iteration_units(part) * (double)part->row_count / 2 <= budget;
}

static glp_prob *state_problem(solver *self, const b2_cover_part *part, double scale)
{
    const b2_cover *cover = &self->residue->cover;
    glp_prob *problem = glp_create_prob();
    glp_add_cols(problem, (int)part->column_count);
    glp_add_rows(problem, (int)part->row_count);
    for (size_t i = 0; i < part->column_count; i++) {
        self->numbers[part->columns[i]] = (int)i + 1;
        self->values[i + 1] = 1;
        glp_set_col_kind(problem, (int)i + 1, GLP_BV);
        glp_set_obj_coef(problem, (int)i + 1, cover->costs[part->columns[i]] * scale);
    }
    for (size_t i = 0; i < part->row_count; i++) {
        uint32_t row = part->rows[i];
        int length = 0;
        for (size_t j = cover->rows.starts[row]; j < cover->rows.starts[row + 1]; j++) {
            self->indexes[++length] = self->numbers[cover->rows.entries[j]];
        }
        glp_set_mat_row(problem, (int)i + 1, length, self->indexes, self->values);
        glp_set_row_bnds(problem, (int)i + 1, GLP_LO, 1, 0);
    }
    return problem;
}

/* Hands over the greedy cover, and ends the search when its steps are spent. */
static void guide_search(glp_tree *tree, void *context)
{
    /* A node costs about as much as this many iterations besides its own. */
    const int node_iterations = 20;
    solver *self = context;
    if (glp_ios_reason(tree) == GLP_IHEUR && !self->offered) {
        self->offered = true;
        glp_ios_heur_sol(tree, self->values);
    }
    self->nodes += glp_ios_reason(tree) == GLP_ISELECT ? node_iterations : 0;
    if (glp_get_it_cnt(glp_ios_get_prob(tree)) + self->nodes >= self->iteration_limit) {
        glp_ios_terminate(tree);
    }
}

/* GLPK works within tolerances, so its answer is checked exactly. */
static void adopt_if_better(solver *self, glp_prob *problem, b2_cover_part *part)
{
    const b2_cover *cover = &self->residue->cover;
    double cost = 0;
    for (size_t i = 0; i < part->column_count; i++) {
        self->values[i + 1] = glp_mip_col_val(problem, (int)i + 1) > 0.5;
        cost += self->values[i + 1] * cover->costs[part->columns[i]];
    }
    bool better = cost < part->cost;
    for (size_t i = 0; better && i < part->row_count; i++) {
        uint32_t row = part->rows[i];
        better = false;
        for (size_t j = cover->rows.starts[row]; j < cover->rows.starts[row + 1]; j++) {
            better |= self->values[self->numbers[cover->rows.entries[j]]] != 0;
        }
    }
    if (better) {
        part->cost = cost;
        for (size_t i = 0; i < part->column_count; i++) {
            self->residue->chosen[part->columns[i]] = self->values[i + 1] != 0;
        }
    }
}

static void search(solver *self, glp_prob *problem, b2_cover_part *part)
{
    for (size_t i = 0; i < part->column_count; i++) {
        self->values[i + 1] = self->residue->chosen[part->columns[i]];
    }
    glp_iocp options;
    glp_init_iocp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.br_tech = GLP_BR_MFV;
    options.bt_tech = GLP_BT_DFS;
    options.cb_func = guide_search;
    options.cb_info = self;
    self->offered = false;
    glp_intopt(problem, &options);
    int status = glp_mip_status(problem);
    if (status == GLP_OPT || status == GLP_FEAS) {
        adopt_if_better(self, problem, part);
    }
}

static void improve_part(solver *self, b2_cover_part *part)
{
    /* Rates can be far below GLPK's tolerances; scaled, a row costs 1 on average. */
    double scale = (double)part->row_count / part->cost;
    glp_prob *problem = state_problem(self, part, scale);
    self->budget -= setup_units(part);
    double iterations = self->budget / iteration_units(part);
    self->iteration_limit = (int)(iterations < MAX_ITERATIONS ? iterations : MAX_ITERATIONS);
    self->nodes = 0;
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.meth = GLP_DUAL; /* with positive costs, choosing nothing is dual feasible */
    options.it_lim = self->iteration_limit;
    if (glp_simplex(problem, &options) == 0 && glp_get_status(problem) == GLP_OPT) {
        part->bound = glp_get_obj_val(problem) / scale;
        search(self, problem, part);
    }
    self->budget -= (glp_get_it_cnt(problem) + self->nodes) * iteration_units(part);
    glp_delete_prob(problem);
}

static void improve_parts(solver *self)
{
    for (size_t i = 0; i < self->part_count; i++) {
        if (is_affordable(&self->parts[i], self->budget)) {
            improve_part(self, &self->parts[i]);
        }
    }
}

static void *run_solver(void *context)
{
    solver *self = context;
    if (glp_init_env() != 0) {
        return NULL;
    }
    glp_term_hook(swallow_output, NULL);
    glp_error_hook(escape, self);
    if (setjmp(self->on_error) == 0) {
        improve_parts(self);
    }
    glp_free_env();
    return NULL;
}

/* The thread takes none of the host program's signals. */
static void run_on_own_thread(solver *self)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_t thread;
    bool started = pthread_create(&thread, NULL, run_solver, self) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (started) {
        pthread_join(thread, NULL);
    }
}

void b2_cover_improve(b2_cover_residue *residue, b2_cover_part *parts, size_t count, double budget)
{
    bool any_affordable = false;
    for (size_t i = 0; i < count; i++) {
        any_affordable |= is_affordable(&parts[i], budget);
    }
    /* Without thread-local storage, GLPK's one environment may be the host program's. */
    if (!any_affordable || glp_config("TLS") == NULL) {
        return;
    }
    size_t columns = residue->cover.column_count;
    solver self = {.residue = residue, .parts = parts, .part_count = count, .budget = budget};
    self.numbers = b2_array(columns, sizeof *self.numbers);
    self.indexes = b2_array(columns + 1, sizeof *self.indexes);
    self.values = b2_array(columns + 1, sizeof *self.values);
    if (self.numbers != NULL && self.indexes != NULL && self.values != NULL) {
        run_on_own_thread(&self);
    }
    free(self.numbers);
    free(self.indexes);
    free(self.values);
}
