/*
 * One row for each engine name. Counts are checked pattern by pattern against the workload's
 * expected counts; failing those, against its total and the counts of a plain engine in the run.
 * Patterns that an engine refused or approximated are shown, and not held against it.
 */
#include "report.h"

#include <err.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    uint64_t total;
    size_t refused;
    size_t approximated;
    size_t differing;
    size_t first_differing;
} tally;

static const uint64_t *reference_counts(const workload *job, const runner *runners, size_t count)
{
    for (size_t i = 0; !job->expected && i < count; i++) {
        const engine_calls *calls = runners[i].engine->calls;
        if (runners[i].built && !runners[i].gave_up &&
            (calls == &aho_corasick_calls || calls == &pcre2_loop_calls)) {
            return runners[i].counts;
        }
    }
    return job->expected;
}

static tally take_tally(const workload *job, const runner *entry, const uint64_t *reference)
{
    tally result = {0};
    for (size_t i = 0; i < job->patterns.count; i++) {
        pattern_fate fate = entry->facts.fates[i];
        result.total += entry->counts[i];
        result.refused += fate == PATTERN_REFUSED;
        result.approximated += fate == PATTERN_APPROXIMATED;
        if (reference && fate == PATTERN_EXACT && entry->counts[i] != reference[i] &&
            result.differing++ == 0) {
            result.first_differing = i;
        }
    }
    return result;
}

/* Prints the check column, and returns false if it holds bad news. */
static bool print_check(const workload *job, const runner *entry, const tally *sums,
                        const uint64_t *reference)
{
    bool total_applies = job->row.has_total && sums->refused + sums->approximated == 0;
    if (entry->gave_up || entry->unsteady) {
        fputs(entry->gave_up ? "gave up" : "passes differ", stdout);
    } else if (sums->differing > 0) {
        printf("%zu differ, first pattern %zu", sums->differing, sums->first_differing + 1);
    } else if (total_applies && sums->total != job->row.total) {
        fputs("total differs", stdout);
    } else {
        bool independent = reference && reference != entry->counts;
        fputs(independent || total_applies ? "ok" : "unchecked", stdout);
        return true;
    }
    return false;
}

static double megabytes_per_second(const workload *job, double seconds)
{
    return seconds > 0 ? (double)job->input.length / 1e6 / seconds : 0;
}

void report_header(void)
{
    puts("workload\tengine\tcompile_s\tmb_per_s\tbytes\tcount\tcheck\tpatterns\trefused\t"
         "approximated\tcold_mb_per_s\tcompile_peak_bytes\tmotifs\tmotif_rate_estimated\t"
         "motif_rate_actual\tnote");
}

static bool print_row(const workload *job, const runner *entry, const uint64_t *reference)
{
    const engine_facts *facts = &entry->facts;
    tally sums = take_tally(job, entry, reference);
    printf("%s\t%s\t%.6f\t%.3f\t%zu\t%" PRIu64 "\t", job->row.name, entry->engine->name,
           entry->compile_seconds, megabytes_per_second(job, entry->best_seconds), facts->bytes,
           sums.total);
    bool right = print_check(job, entry, &sums, reference);
    printf("\t%zu\t%zu\t%zu\t%.3f\t%zu\t", job->patterns.count, sums.refused, sums.approximated,
           megabytes_per_second(job, entry->first_seconds), entry->peak_bytes);
    if (facts->has_motifs) {
        printf("%.0f\t%.6f\t%.6f\t", facts->motifs, facts->estimated_motif_rate,
               facts->actual_motif_rate);
    } else {
        fputs("-\t-\t-\t", stdout);
    }
    puts(*facts->note ? facts->note : "-");
    return right;
}

/* Moves *next past the runners that share a name, and returns the fastest of them. */
static const runner *fastest_way(const runner *runners, size_t count, size_t *next)
{
    const runner *best = &runners[*next];
    for (; *next < count && strcmp(runners[*next].engine->name, best->engine->name) == 0; ++*next) {
        const runner *other = &runners[*next];
        if (!best->built || (other->built && other->best_seconds < best->best_seconds)) {
            best = other;
        }
    }
    return best;
}

bool report_race(const workload *job, const runner *runners, size_t count)
{
    const uint64_t *reference = reference_counts(job, runners, count);
    bool ours_right = true;
    for (size_t next = 0; next < count;) {
        const runner *entry = fastest_way(runners, count, &next);
        bool right = entry->built && print_row(job, entry, reference);
        if (!entry->built) {
            warnx("%s: no row for %s: %s", job->row.name, entry->engine->name, entry->facts.note);
        }
        ours_right &= right || !entry->engine->ours;
    }
    finish_output();
    return ours_right;
}
