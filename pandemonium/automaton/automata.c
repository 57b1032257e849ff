/* The shared state itself is declared with the machines, which are what use it. */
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
