/*
 * One row for each engine name. Patterns that an engine refused are shown, and not held against
 * its counts, but their matches lower its agreement.
 */
#include "report.h"

#include <err.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static size_t count_fates(const course *track, const result *score, pattern_fate fate)
{
    size_t count = 0;
    for (size_t i = 0; i < track->work->patterns.count; i++) {
        count += score->runner->facts.fates[i] == fate;
    }
    return count;
}

static void print_difference(const tally_difference *difference)
{
    printf("%zu differ, first pattern %zu", difference->patterns, difference->first + 1);
}

/* Prints the check column, and returns false if it holds bad news. A truth that fails its proof
 * came from our own libraries, so it is held against them alone. */
static bool print_check(const truth *known, const result *score)
{
    bool ours = (score->runner->engine->traits & ENGINE_OURS) != 0;
    bool disproved = known->standing != TRUTH_PROVEN && known->standing != TRUTH_UNPROVEN;
    if (score->gave_up || score->unsteady) {
        fputs(score->gave_up ? "gave up" : "passes differ", stdout);
    } else if (ours && known->standing == TRUTH_COUNTS_DIFFER) {
        print_difference(&known->difference);
    } else if (ours && known->standing == TRUTH_TOTAL_DIFFERS) {
        fputs("total differs", stdout);
    } else if (score->difference.patterns > 0 && !disproved && !score->unchecked) {
        print_difference(&score->difference);
    } else {
        fputs(known->standing == TRUTH_PROVEN && !score->unchecked ? "ok" : "unchecked", stdout);
        return true;
    }
    return false;
}

void report_header(bool with_jobs)
{
    printf("workload\tengine\tcompile_s\tmb_per_s\tbytes\tcount\tcheck\tpatterns\trefused\t"
           "approximated\tcold_mb_per_s\tcompile_peak_bytes\tmotifs\tmotif_rate_estimated\t"
           "motif_rate_actual\tnote%s\n",
           with_jobs ? "\tjob\tagreement\testimate\tcompile_stored" : "");
}

static bool print_row(const course *track, job_kind job, const result *score, bool with_jobs)
{
    const runner *entry = score->runner;
    const engine_facts *facts = &entry->facts;
    printf("%s\t%s\t%.6f\t%.3f\t%zu\t%" PRIu64 "\t", track->work->row.name, entry->engine->name,
           facts->compile_seconds, score->bytes_per_second / 1e6, facts->bytes, score->count);
    bool right = print_check(&track->known, score);
    printf("\t%zu\t%zu\t%zu\t%.3f\t%zu\t", track->work->patterns.count,
           count_fates(track, score, PATTERN_REFUSED),
           count_fates(track, score, PATTERN_APPROXIMATED), score->cold_bytes_per_second / 1e6,
           entry->peak_bytes);
    if (facts->has_motifs) {
        printf("%.0f\t%.6f\t%.6f\t", facts->motifs, facts->estimated_motif_rate,
               facts->actual_motif_rate);
    } else {
        fputs("-\t-\t-\t", stdout);
    }
    fputs(*facts->note ? facts->note : "-", stdout);
    if (with_jobs) {
        printf("\t%s\t%.4f\t%s\t%s\n", job_names[job], score->agreement,
               score->estimate ? "yes" : "no", facts->compile_is_stored ? "yes" : "no");
    } else {
        printf("%s%s\n", score->estimate ? "; an estimate" : "",
               facts->compile_is_stored ? "; compile time stored" : "");
    }
    return right;
}

static bool is_better(const result *one, const result *other)
{
    if (!one->runner->state || !other->runner->state) {
        return one->runner->state != NULL;
    }
    bool does_job = one->agreement >= LEAST_AGREEMENT;
    if (does_job != (other->agreement >= LEAST_AGREEMENT)) {
        return does_job;
    }
    return one->bytes_per_second > other->bytes_per_second;
}

/* Moves *next past the results that share a name, and returns the best of them. */
static const result *best_way(const result *results, size_t count, size_t *next)
{
    const result *best = &results[(*next)++];
    const char *name = best->runner->engine->name;
    for (; *next < count && strcmp(results[*next].runner->engine->name, name) == 0; ++*next) {
        if (is_better(&results[*next], best)) {
            best = &results[*next];
        }
    }
    return best;
}

bool report_race(const course *track, job_kind job, const result *results, size_t count,
                 bool with_jobs)
{
    bool ours_right = true;
    for (size_t next = 0; next < count;) {
        const result *score = best_way(results, count, &next);
        const runner *entry = score->runner;
        bool right = entry->state && print_row(track, job, score, with_jobs);
        if (!entry->state) {
            warnx("%s: no row for %s: %s", track->work->row.name, entry->engine->name,
                  entry->facts.note);
        }
        ours_right &= right || !(entry->engine->traits & ENGINE_OURS);
    }
    return ours_right;
}
