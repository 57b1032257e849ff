/* Work is read from the core's and the screens' own counters, so that a call adds none up. */
#include "scan/course.h"

#include <stdlib.h>

#define LOOKUP_WORK 0.15
#define MOTIF_HIT_WORK 2.5
#define TRIE_WORK 5.0

bool pan_open_course(pan_course *course, const pan_plan *plan, const pan_catalog *catalog)
{
    course->plan = plan;
    course->least_lengths[0] = course->least_lengths[1] = UINT32_MAX;
    for (size_t i = 0; i < plan->unsighted.count; i++) {
        const pan_pattern *pattern = &catalog->patterns.items[plan->unsighted.items[i]];
        /* A stray is shorter than the character that it stands for. */
        size_t least = pattern->traits & PAN_TRAIT_STRAYS ? 0 : pattern->min_length;
        if (i >= plan->screened && least >= plan->screen_below) {
            continue;
        }
        if (!pan_push(&course->members, plan->unsighted.items[i])) {
            return false;
        }
        course->member_traits |= pattern->traits;
        for (size_t all = i >= plan->screened; all < 2; all++) {
            course->least_lengths[all] = (uint32_t)pan_min(course->least_lengths[all], least);
        }
    }
    return plan->matcher == NULL || bouma2_scratch_new(plan->matcher, &course->core) == BOUMA2_OK;
}

void pan_close_course(pan_course *course)
{
    bouma2_scratch_free(course->core);
    bouma2_scratch_free(course->second_core);
    pan_screen_free(course->screens[0]);
    pan_screen_free(course->screens[1]);
    pan_plan_release(&course->own);
    free(course->members.items);
    *course = (pan_course){0};
}

size_t pan_course_bytes(const pan_course *course, const pan_catalog *catalog)
{
    return pan_plan_bytes(&course->own, catalog) + pan_array_bytes(&course->members) +
           bouma2_scratch_bytes(course->core) + bouma2_scratch_bytes(course->second_core);
}

pan_automaton_work pan_course_work(const pan_course *course)
{
    pan_automaton_work work = {0, 0};
    if (course->core != NULL) {
        const bouma2_scratch *core = course->core;
        work.running =
            (uint64_t)(LOOKUP_WORK * (double)bouma2_scratch_counter(core, BOUMA2_COUNTER_LOOKUPS) +
                       MOTIF_HIT_WORK *
                           (double)bouma2_scratch_counter(core, BOUMA2_COUNTER_MOTIF_HITS) +
                       TRIE_WORK * (double)bouma2_scratch_counter(core, BOUMA2_COUNTER_TRIE_WALKS));
    }
    for (size_t all = 0; all < 2; all++) {
        if (course->screens[all] != NULL) {
            pan_automaton_work screening = pan_screen_work(course->screens[all]);
            work.running += screening.running;
            work.building += screening.building;
        }
    }
    return work;
}

/* Takes the members that pass and whose traits, under `mask`, are `wanted`. */
static void take_passed(pan_screen *screen, const uint32_t *members, pan_subject text,
                        const pan_catalog *catalog, unsigned mask, unsigned wanted,
                        pan_candidates *candidates)
{
    pan_passed_list passed = {NULL, 0};
    /* The one might be a pattern that is not wanted. */
    bool one_is_enough =
        candidates->mode == PAN_MODE_ANY && mask == 0 && candidates->switched_off == 0;
    candidates->failed |= !pan_screen_run(screen, text.text, text.length, one_is_enough, &passed);
    for (size_t i = 0; i < passed.count && !candidates->failed; i++) {
        uint32_t pattern = members[passed.items[i].member];
        if (mask == 0 || (catalog->patterns.items[pattern].traits & mask) == wanted) {
            pan_candidate *candidate =
                pan_add_found(candidates, pattern, passed.items[i].sure, PAN_ANYWHERE);
            if (candidate != NULL) {
                /* Among others, a screenable pattern may be read loosely; alone it is not. */
                candidate->screened =
                    !passed.items[i].sure &&
                    !(catalog->patterns.items[pattern].traits & PAN_TRAIT_SCREENABLE);
            }
        }
    }
}

void pan_screen_record(pan_course *course, bool all, pan_machines *machines,
                       const pan_record *record, pan_candidates *candidates)
{
    const pan_plan *plan = course->plan;
    pan_subject whole = {record->begin, pan_record_length(record)};
    if (whole.length < course->least_lengths[all]) {
        return;
    }
    const uint32_t *members = course->members.items;
    all = all && course->members.count > plan->screened;
    if (course->screens[all] == NULL) {
        course->screens[all] =
            pan_make_screen(machines, members, all ? course->members.count : plan->screened);
        if (course->screens[all] == NULL) {
            candidates->failed = true;
            return;
        }
    }
    pan_subject visible = {record->begin, pan_length_for(record, 0)};
    unsigned mask = visible.length < whole.length ? course->member_traits & PAN_TRAIT_SEES_CR : 0;
    take_passed(course->screens[all], members, visible, machines->catalog, mask, 0, candidates);
    if (mask != 0) {
        take_passed(course->screens[all], members, whole, machines->catalog, mask, mask,
                    candidates);
    }
}
