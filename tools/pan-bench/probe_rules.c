/*
 * Times pan_scan with one rule against PCRE2's JIT on each line, and prints the rules that fare
 * worst. A quick look at every rule picks the suspects, and those get the races' full method.
 */
#include "probe.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "batch.h"
#include "clock.h"
#include "own_sets.h"

enum {
    WORST = 10,
    SUSPECTS = 2 * WORST,
    QUICK_WARM_UP_DIVISOR = 8,
    PCRE2_WARM_UP_LINES = 64,
    LINES_BETWEEN_CLOCKS = 256
};

typedef struct {
    size_t rule;
    double ours; /* seconds */
    double pcre2;
    bool gave_up;
    bool wrong;
} duel;

typedef struct {
    const workload *work;
    confirmer *judge;
    input_half halves[2];
    tally sums;
} arena;

static double slowness(const duel *entry)
{
    return entry->pcre2 > 0 ? entry->ours / entry->pcre2 : 0;
}

static int worst_first(const void *one, const void *other)
{
    return (slowness(one) < slowness(other)) - (slowness(one) > slowness(other));
}

static pan_action count_hit(void *count, const pan_hit *hit)
{
    *(uint64_t *)count += hit->gave_up == NULL;
    return PAN_CONTINUE;
}

/* Returns the number of odd lines that match. */
static uint64_t time_ours(arena *place, size_t warm_up_lines, duel *entry)
{
    workload alone = *place->work;
    alone.patterns = (text_file){NULL, &place->work->patterns.lines[entry->rule], 1};
    pan_set *set = require_own_set(&alone);
    pan_scratch *scratch = require_scratch(set);
    byte_span even = input_half_text(&place->halves[0], 0, warm_up_lines);
    byte_span odd = input_half_text(&place->halves[1], 0, place->halves[1].count);
    uint64_t count = 0;
    pan_scan(scratch, even.data, even.length, PAN_MODE_WHICH, count_hit, &count);
    count = 0;
    double started = wall_seconds();
    entry->gave_up |=
        pan_scan(scratch, odd.data, odd.length, PAN_MODE_WHICH, count_hit, &count) != PAN_OK;
    entry->ours = fmin(entry->ours, wall_seconds() - started);
    pan_scratch_free(scratch);
    pan_set_free(set);
    return count;
}

/* Stops after about `limit` seconds, and only a whole pass checks our count. */
static void time_pcre2(arena *place, double limit, uint64_t our_count, duel *entry)
{
    const input_half *even = &place->halves[0];
    const input_half *odd = &place->halves[1];
    confirmer_prepare(place->judge, entry->rule);
    for (size_t i = 0; i < even->count && i < PCRE2_WARM_UP_LINES; i++) {
        confirm(place->judge, entry->rule, even->starts[i], even->lengths[i], CONFIRM_MATCH,
                &place->sums);
    }
    place->sums.counts[entry->rule] = 0;
    bool complete = true;
    double started = wall_seconds();
    for (size_t i = 0; i < odd->count; i++) {
        if (i % LINES_BETWEEN_CLOCKS == 0 && wall_seconds() - started > limit) {
            complete = false;
            break;
        }
        complete &= confirm(place->judge, entry->rule, odd->starts[i], odd->lengths[i],
                            CONFIRM_MATCH, &place->sums) != VERDICT_UNKNOWN;
    }
    entry->pcre2 = fmin(entry->pcre2, wall_seconds() - started);
    entry->wrong |= complete && place->sums.counts[entry->rule] != our_count;
}

static size_t find_suspects(arena *place, duel suspects[SUSPECTS + 1])
{
    size_t count = 0;
    for (size_t rule = 0; rule < place->work->patterns.count; rule++) {
        duel entry = {rule, INFINITY, INFINITY, false, false};
        uint64_t matches = time_ours(place, place->halves[0].count / QUICK_WARM_UP_DIVISOR, &entry);
        /* Past this time of PCRE2's, the rule cannot displace a suspect. */
        double limit = count < SUSPECTS ? INFINITY : entry.ours / slowness(&suspects[count - 1]);
        time_pcre2(place, limit, matches, &entry);
        suspects[count] = entry;
        qsort(suspects, count + 1, sizeof *suspects, worst_first);
        count += count < SUSPECTS;
    }
    return count;
}

static bool run(const manifest *list, const workload *work, size_t trials)
{
    (void)list;
    arena place = {work, confirmer_new(work), .sums = tally_new(work->patterns.count)};
    input_cut(work, &(truth){0}, JOB_BUFFER, place.halves);
    duel suspects[SUSPECTS + 1];
    size_t count = find_suspects(&place, suspects);
    bool right = true;
    for (duel *entry = suspects; entry < suspects + count; entry++) {
        *entry = (duel){entry->rule, INFINITY, INFINITY, false, false};
        for (size_t trial = 0; trial < trials; trial++) {
            uint64_t matches = time_ours(&place, warm_up_pieces(&place.halves[0], trial), entry);
            time_pcre2(&place, INFINITY, matches, entry);
        }
        right &= !entry->gave_up && !entry->wrong;
    }
    qsort(suspects, count, sizeof *suspects, worst_first);
    for (const duel *entry = suspects; entry < suspects + count; entry++) {
        const char *check = entry->wrong ? "differs" : "ok";
        if (entry < suspects + WORST || entry->gave_up || entry->wrong) {
            printf("%s\t%zu\t%.6f\t%.6f\t%.3f\t%s\n", work->row.name, entry->rule + 1, entry->ours,
                   entry->pcre2, slowness(entry), entry->gave_up ? "gave up" : check);
        }
    }
    input_half_free(&place.halves[0]);
    input_half_free(&place.halves[1]);
    tally_free(&place.sums);
    confirmer_free(place.judge);
    return right;
}

const probe rules_probe = {"rules", "workload\trule\tpandemonium_s\tpcre2_s\tratio\tcheck", run};
