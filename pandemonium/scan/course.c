/* Work is read from the core's and the screens' own counters, so that a call adds none up. */
#include "scan/course.h"

#include <stdlib.h>

#define LOOKUP_WORK 0.15
#define MOTIF_HIT_WORK 2.5
#define TRIE_WORK 5.0

enum {
    SCREENINGS = 4,
    /* Reading costs little less for a few members fewer. */
    EARLY_SHARE_DIVISOR = 3
};

bool pan_open_course(pan_course *course, const pan_plan *plan, const pan_catalog *catalog)
{
    course->plan = plan;
    return pan_list_members(&course->screenings[false][false], plan, catalog, false,
                            PAN_NO_PATTERN) &&
           pan_list_members(&course->screenings[false][true], plan, catalog, true,
                            PAN_NO_PATTERN) &&
           (plan->matcher == NULL || bouma2_scratch_new(plan->matcher, &course->core) == BOUMA2_OK);
}

void pan_close_course(pan_course *course)
{
    bouma2_scratch_free(course->core);
    bouma2_scratch_free(course->second_core);
    for (size_t i = 0; i < SCREENINGS; i++) {
        pan_screening_release(&course->screenings[i / 2][i % 2]);
    }
    pan_plan_release(&course->own);
    *course = (pan_course){0};
}

size_t pan_course_bytes(const pan_course *course, const pan_catalog *catalog)
{
    size_t members = 0;
    for (size_t i = 0; i < SCREENINGS; i++) {
        members += pan_array_bytes(&course->screenings[i / 2][i % 2].members);
    }
    return pan_plan_bytes(&course->own, catalog) + members + bouma2_scratch_bytes(course->core) +
           bouma2_scratch_bytes(course->second_core);
}

static void add_work(pan_automaton_work *work, const pan_screening *screening)
{
    if (screening->screen != NULL) {
        pan_automaton_work own = pan_screen_work(screening->screen);
        work->running += own.running;
        work->building += own.building;
    }
}

pan_automaton_work pan_course_work(const pan_course *course)
{
    pan_automaton_work work = course->retired;
    if (course->core != NULL) {
        const bouma2_scratch *core = course->core;
        work.running +=
            (uint64_t)(LOOKUP_WORK * (double)bouma2_scratch_counter(core, BOUMA2_COUNTER_LOOKUPS) +
                       MOTIF_HIT_WORK *
                           (double)bouma2_scratch_counter(core, BOUMA2_COUNTER_MOTIF_HITS) +
                       TRIE_WORK * (double)bouma2_scratch_counter(core, BOUMA2_COUNTER_TRIE_WALKS));
    }
    for (size_t i = 0; i < SCREENINGS; i++) {
        add_work(&work, &course->screenings[i / 2][i % 2]);
    }
    return work;
}

pan_screening *pan_early_screening(pan_course *course, const pan_catalog *catalog, bool all,
                                   uint32_t horizon)
{
    pan_screening *early = &course->screenings[true][all];
    if (early->horizon != horizon) {
        add_work(&course->retired, early);
        pan_screening_release(early);
        if (!pan_list_members(early, course->plan, catalog, all, horizon)) {
            return NULL;
        }
    }
    size_t most = course->screenings[false][all].members.count / EARLY_SHARE_DIVISOR;
    return early->members.count <= most || course->plan->shuffle != 0 ? early : NULL;
}
