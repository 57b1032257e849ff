/* Each making of room frees at least half of what can be forgotten, so its cost is spread over the
 * building of as many bytes of states. */
#include "automaton/automata.h"

#include <stdlib.h>

#include "automaton/machine.h"

/* Far below what the offsets of rows can address. */
#define LARGEST_BOUND ((size_t)1 << 30)

pan_automata *pan_automata_new(size_t state_bytes)
{
    pan_automata *automata = calloc(1, sizeof *automata);
    grammar_arena *arena = automata != NULL ? grammar_arena_new() : NULL;
    if (arena == NULL) {
        free(automata);
        return NULL;
    }
    automata->arena = arena;
    automata->bound = automata->full_at = pan_min(state_bytes, LARGEST_BOUND);
    return automata;
}

void pan_automata_free(pan_automata *automata)
{
    if (automata != NULL) {
        pan_workspace_release(&automata->space);
        pan_prober_release(&automata->prober);
        grammar_arena_free(automata->arena);
        free(automata);
    }
}

size_t pan_automata_bytes(const pan_automata *automata)
{
    size_t bytes = sizeof *automata + pan_workspace_bytes(&automata->space) +
                   pan_prober_bytes(&automata->prober);
    for (const pan_machine *machine = automata->machines; machine != NULL;
         machine = machine->next) {
        bytes += pan_machine_bytes(machine);
    }
    return bytes;
}

static size_t spare_bytes(const pan_machine *machine, const pan_machine *asking)
{
    return machine->pinned && machine != asking ? 0 : pan_states_bytes(&machine->states);
}

void pan_automata_make_room(pan_automata *automata, pan_machine *asking)
{
    size_t bytes = 0;
    size_t holders = 0;
    for (pan_machine *machine = automata->machines; machine != NULL; machine = machine->next) {
        bytes += spare_bytes(machine, asking);
        holders += spare_bytes(machine, asking) > 0;
    }
    size_t half_the_mean = bytes / pan_max(2 * holders, 1);
    for (pan_machine *machine = automata->machines; machine != NULL; machine = machine->next) {
        if (spare_bytes(machine, asking) > half_the_mean) {
            pan_machine_forget(machine);
        }
    }
    automata->full_at = pan_max(automata->bound, automata->state_bytes + automata->bound / 2);
}
