#include "meeting.h"

#include <stdlib.h>

#include "report.h"

static bool takes_part(const programme *plan, size_t index, workload_kind kind)
{
    const engine *candidate = &engines[index];
    unsigned jobs = plan->jobs & (kind == KIND_LITERAL ? WORD_JOBS : REGEX_JOBS);
    return plan->engines[index] && (candidate->jobs & jobs) && engine_runs_here(candidate);
}

bool programme_covers(const programme *plan, workload_kind kind)
{
    for (size_t i = 0; i < engine_count; i++) {
        if (takes_part(plan, i, kind)) {
            return true;
        }
    }
    return false;
}

static void prepare_course(course *track, workload *work, const runner *runners, size_t count)
{
    track->judge = work->row.kind == KIND_REGEX ? confirmer_new(work) : NULL;
    for (const runner *entry = runners; entry < runners + count; entry++) {
        unsigned traits = entry->engine->traits;
        /* No peer pays for PCRE2's compiler while it is timed. */
        for (size_t i = 0; track->judge && !(traits & ENGINE_OURS) && i < work->patterns.count;
             i++) {
            confirmer_prepare(track->judge, i);
        }
        if ((traits & ENGINE_PLAIN) && entry->state && !work->expected && !work->row.has_total) {
            work->expected = count_plainly(work, track->judge, entry);
        }
    }
    track->known = truth_find(work, track->judge);
}

static bool run_job(const programme *plan, const course *track, job_kind job, runner *runners,
                    size_t runner_count)
{
    result *results = allocate(runner_count, sizeof *results);
    size_t count = 0;
    for (size_t i = 0; i < runner_count; i++) {
        if (runners[i].engine->jobs & plan->jobs & JOB_BIT(job)) {
            results[count++].runner = &runners[i];
        }
    }
    if (count > 0) {
        race(track, job, results, count);
    }
    bool right = report_race(track, job, results, count, plan->names_jobs);
    free(results);
    return right;
}

bool hold_meeting(const programme *plan, workload *work)
{
    runner *runners = allocate(engine_count, sizeof *runners);
    size_t count = 0;
    for (size_t i = 0; i < engine_count; i++) {
        if (takes_part(plan, i, work->row.kind) &&
            (!plan->fills_cache || (engines[i].traits & ENGINE_CACHED))) {
            runners[count++].engine = &engines[i];
        }
    }
    runners_build(work, runners, count);
    course track = {.work = work, .rules = plan->rules};
    prepare_course(&track, work, runners, count);
    bool right = true;
    for (job_kind job = 0; job < JOBS && !plan->fills_cache; job++) {
        right &= run_job(plan, &track, job, runners, count);
    }
    truth_free(&track.known);
    if (track.judge) {
        confirmer_free(track.judge);
    }
    runners_free(runners, count);
    free(runners);
    return right;
}
