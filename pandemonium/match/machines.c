/* Few patterns ever get an automaton, so nothing is allocated until one does. */
#include "match/machines.h"

#include <stdlib.h>

static size_t own_count(const pan_machines *machines)
{
    return machines->own != NULL ? machines->catalog->patterns.count : 0;
}

void pan_machines_release(pan_machines *machines)
{
    for (size_t i = 0; i < own_count(machines); i++) {
        pan_screen_free(machines->own[i].screen);
        pan_finder_free(machines->own[i].finder);
    }
    free(machines->own);
    pan_automata_free(machines->automata);
}

size_t pan_machines_bytes(const pan_machines *machines)
{
    return own_count(machines) * sizeof *machines->own +
           (machines->automata != NULL ? pan_automata_bytes(machines->automata) : 0);
}

static bool has_automata(pan_machines *machines)
{
    if (machines->automata == NULL) {
        machines->automata = pan_automata_new(machines->state_bytes);
    }
    return machines->automata != NULL;
}

static pan_source source_of(const pan_machines *machines, uint32_t pattern)
{
    return pan_source_of(machines->catalog, &machines->catalog->patterns.items[pattern]);
}

static pan_own_machines *own_of(pan_machines *machines, uint32_t pattern)
{
    if (machines->own == NULL && has_automata(machines)) {
        machines->own = calloc(machines->catalog->patterns.count, sizeof *machines->own);
    }
    return machines->own != NULL ? &machines->own[pattern] : NULL;
}

pan_screen *pan_make_screen(pan_machines *machines, const uint32_t *patterns, size_t count)
{
    pan_source *sources = has_automata(machines) ? calloc(count, sizeof *sources) : NULL;
    if (sources == NULL) {
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        sources[i] = source_of(machines, patterns[i]);
    }
    pan_screen *screen = pan_screen_new(machines->automata, sources, count);
    free(sources);
    return screen;
}

pan_finder *pan_finder_of(pan_machines *machines, uint32_t pattern)
{
    pan_own_machines *own = own_of(machines, pattern);
    if (own != NULL && own->finder == NULL) {
        pan_source source = source_of(machines, pattern);
        own->finder = pan_finder_new(machines->automata, &source);
    }
    return own != NULL ? own->finder : NULL;
}

pan_verdict pan_screen_alone(pan_machines *machines, uint32_t pattern, const pan_record *record,
                             pan_automaton_work *work)
{
    pan_own_machines *own = own_of(machines, pattern);
    if (own == NULL) {
        return PAN_UNDECIDED;
    }
    pan_automaton_work before = {0, 0};
    if (own->screen != NULL) {
        before = pan_screen_work(own->screen);
    } else if ((own->screen = pan_make_screen(machines, &pattern, 1)) == NULL) {
        return PAN_UNDECIDED;
    }
    size_t length = pan_length_for(record, machines->catalog->patterns.items[pattern].traits);
    pan_passed_list passed;
    if (!pan_screen_run(own->screen, record->begin, length, true, &passed)) {
        return PAN_UNDECIDED;
    }
    pan_automaton_work after = pan_screen_work(own->screen);
    work->running += after.running - before.running;
    work->building += after.building - before.building;
    return passed.count == 0 ? PAN_NO : passed.items[0].sure ? PAN_YES : PAN_MAYBE;
}
