/* Where a record's CR is hidden from some members alone, the screen reads it both ways. */
#include "scan/screening.h"

#include <stdlib.h>

#include "base/inlining.h"

bool pan_list_members(pan_screening *screening, const pan_plan *plan, const pan_catalog *catalog,
                      bool all, uint32_t horizon)
{
    screening->least_length = UINT32_MAX;
    for (size_t i = 0; i < (all ? plan->unsighted.count : plan->screened); i++) {
        uint32_t number = plan->unsighted.items[i];
        const pan_pattern *pattern = &catalog->patterns.items[number];
        /* A stray is shorter than the character that it stands for. */
        size_t least = pattern->traits & PAN_TRAIT_STRAYS ? 0 : pattern->min_length;
        if (number >= horizon || (i >= plan->screened && least >= plan->screen_below)) {
            continue;
        }
        if (!pan_push(&screening->members, number)) {
            pan_screening_release(screening);
            return false;
        }
        screening->traits |= pattern->traits;
        screening->least_length = (uint32_t)pan_min(screening->least_length, least);
    }
    screening->horizon = horizon;
    return true;
}

void pan_screening_release(pan_screening *screening)
{
    pan_screen_free(screening->screen);
    free(screening->members.items);
    *screening = (pan_screening){0};
}

/* Takes the members that pass and whose traits, under `mask`, are `wanted`. */
PAN_INLINE void take_passed(const pan_screening *screening, pan_subject text,
                            const pan_catalog *catalog, unsigned mask, unsigned wanted,
                            pan_candidates *candidates)
{
    pan_passed_list passed = {NULL, 0};
    /* The one might be a pattern that is not wanted. */
    bool one_is_enough =
        candidates->mode == PAN_MODE_ANY && mask == 0 && candidates->switched_off == 0;
    candidates->failed |=
        !pan_screen_run(screening->screen, text.text, text.length, one_is_enough, &passed);
    for (size_t i = 0; i < passed.count && !candidates->failed; i++) {
        pan_passed found = passed.items[i];
        uint32_t pattern = screening->members.items[found.member];
        unsigned traits = catalog->patterns.items[pattern].traits;
        pan_candidate *candidate =
            (traits & mask) == wanted
                ? pan_add_found(candidates, pattern, found.sure,
                                (pan_whereabouts){0, found.least_end, SIZE_MAX})
                : NULL;
        if (candidate != NULL) {
            /* Among others, a screenable pattern may be read loosely; alone it is not. */
            candidate->screened = !found.sure && !(traits & PAN_TRAIT_SCREENABLE);
        }
    }
}

void pan_screen_record(pan_screening *screening, pan_machines *machines, const pan_record *record,
                       pan_candidates *candidates)
{
    pan_subject whole = {record->begin, pan_record_length(record)};
    if (whole.length < screening->least_length || screening->members.count == 0) {
        return;
    }
    if (screening->screen == NULL) {
        screening->screen =
            pan_make_screen(machines, screening->members.items, screening->members.count);
        if (screening->screen == NULL) {
            candidates->failed = true;
            return;
        }
    }
    pan_subject visible = {record->begin, pan_length_for(record, 0)};
    unsigned mask = visible.length < whole.length ? screening->traits & PAN_TRAIT_SEES_CR : 0;
    take_passed(screening, visible, machines->catalog, mask, 0, candidates);
    if (mask != 0) {
        take_passed(screening, whole, machines->catalog, mask, mask, candidates);
    }
}
