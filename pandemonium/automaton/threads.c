/* Depth first in order of preference, so of two paths that meet, the better comes first. */
#include "automaton/threads.h"

#include <stdlib.h>

bool pan_threads_start(pan_threads *threads, uint32_t step, size_t slot_count, size_t offset)
{
    pan_thread_list *now = &threads->now;
    threads->slot_count = slot_count;
    now->steps.count = now->offsets.count = 0;
    if (!pan_push(&now->steps, step) || !pan_reserve(&now->offsets, slot_count + 1) ||
        !pan_reserve(&threads->matched, slot_count + 1)) {
        return false;
    }
    now->offsets.items[0] = offset;
    for (size_t slot = 1; slot < slot_count; slot++) {
        now->offsets.items[slot] = PAN_UNSET;
    }
    return true;
}

static void write_slots(const pan_threads *threads, size_t parent, size_t offset, size_t *slots)
{
    size_t count = threads->slot_count;
    memcpy(slots, threads->now.offsets.items + parent * count, count * sizeof *slots);
    for (size_t i = 0; i < threads->saves.count; i++) {
        if (threads->saves.items[i] < count) {
            slots[threads->saves.items[i]] = offset;
        }
    }
}

static bool add_thread(pan_threads *threads, size_t parent, size_t offset, uint32_t step)
{
    pan_thread_list *next = &threads->next;
    if (!pan_push(&next->steps, step) || !pan_reserve(&next->offsets, threads->slot_count + 1)) {
        return false;
    }
    write_slots(threads, parent, offset, next->offsets.items + next->offsets.count);
    next->offsets.count += threads->slot_count;
    return true;
}

/* To the path's next character or its end, noting the forks that are worth coming back to. */
static bool follow(pan_threads *threads, const pan_place *place, size_t parent, size_t offset,
                   uint32_t number)
{
    while (pan_visit(place->space, number)) {
        const pan_step *step = &place->graph->steps.items[number];
        number = step->next;
        if (step->kind == PAN_STEP_TAKE) {
            return add_thread(threads, parent, offset, step->next);
        }
        if (step->kind == PAN_STEP_MATCH) {
            write_slots(threads, parent, offset, threads->matched.items);
        } else if (step->kind == PAN_STEP_SAVE) {
            threads->saved = true;
            if (!pan_push(&threads->saves, step->value)) {
                return false;
            }
        } else if (step->kind == PAN_STEP_SPLIT && pan_value_at(place, step->next) == 0) {
            number = step->other;
        } else if (step->kind == PAN_STEP_SPLIT && threads->longest && step->value == 0 &&
                   pan_value_at(place, step->other) != 0) {
            pan_fork fork = {step->other, (uint32_t)threads->saves.count};
            if (!pan_push(&threads->forks, fork)) {
                return false;
            }
        }
    }
    return true;
}

bool pan_threads_move(pan_threads *threads, const pan_place *place, size_t offset)
{
    threads->next.steps.count = threads->next.offsets.count = threads->forks.count = 0;
    threads->saved = false;
    for (size_t parent = 0; parent < threads->now.steps.count; parent++) {
        pan_fork fork = {threads->now.steps.items[parent], 0};
        for (;; fork = threads->forks.items[--threads->forks.count]) {
            threads->saves.count = fork.saves;
            if (!follow(threads, place, parent, offset, fork.step)) {
                return false;
            }
            if (threads->forks.count == 0) {
                break;
            }
        }
    }
    pan_thread_list done = threads->now;
    threads->now = threads->next;
    threads->next = done;
    return true;
}

size_t pan_threads_bytes(const pan_threads *threads)
{
    return pan_array_bytes(&threads->now.steps) + pan_array_bytes(&threads->now.offsets) +
           pan_array_bytes(&threads->next.steps) + pan_array_bytes(&threads->next.offsets) +
           pan_array_bytes(&threads->matched) + pan_array_bytes(&threads->forks) +
           pan_array_bytes(&threads->saves);
}

void pan_threads_release(pan_threads *threads)
{
    free(threads->now.steps.items);
    free(threads->now.offsets.items);
    free(threads->next.steps.items);
    free(threads->next.offsets.items);
    free(threads->matched.items);
    free(threads->forks.items);
    free(threads->saves.items);
}
