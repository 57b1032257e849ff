#include "batch.h"

static confirm_depth depth_of(job_kind job)
{
    if (job == JOB_SPANS) {
        return CONFIRM_EVERY_MATCH;
    }
    return job == JOB_CLASSIFY ? CONFIRM_CAPTURES : CONFIRM_MATCH;
}

/* Returns true if the line needs no more work. */
static bool settle(const batch *todo, size_t line, uint32_t id, bool certain, bool *complete)
{
    if (certain && !job_has_captures(todo->job)) {
        todo->sums->counts[id]++;
        return false;
    }
    verdict answer = confirm(todo->judge, id, todo->half->starts[line], todo->half->lengths[line],
                             depth_of(todo->job), todo->sums);
    *complete &= answer != VERDICT_UNKNOWN;
    return answer == VERDICT_YES && todo->job == JOB_CLASSIFY;
}

/* By insertion, as the lists are short or in order already. */
static void sort_ids(uint32_t *ids, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        uint32_t id = ids[i];
        size_t at = i;
        for (; at > 0 && ids[at - 1] > id; at--) {
            ids[at] = ids[at - 1];
        }
        ids[at] = id;
    }
}

bool settle_candidates(const batch *todo, size_t line, uint32_t *ids, size_t count,
                       const pattern_fate *fates)
{
    if (todo->job == JOB_CLASSIFY) {
        sort_ids(ids, count);
    }
    bool complete = true;
    for (size_t i = 0; i < count; i++) {
        if (settle(todo, line, ids[i], fates && fates[ids[i]] == PATTERN_EXACT, &complete)) {
            break;
        }
    }
    return complete;
}

bool settle_true_matches(const batch *todo, const pattern_fate *fates)
{
    const input_half *half = todo->half;
    bool complete = true;
    for (size_t line = todo->from; line < todo->to; line++) {
        for (size_t i = half->first_true[line]; i < half->first_true[line + 1]; i++) {
            uint32_t id = half->true_ids[i];
            bool refused = fates && fates[id] == PATTERN_REFUSED;
            if (!refused && settle(todo, line, id, true, &complete)) {
                break;
            }
        }
    }
    return complete;
}
