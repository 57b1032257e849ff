/* A move goes from the state's steps, and from MATCH, up the inlets that take no character; those
 * that take the symbol make the next state. What MATCH adds depends only on the context, so it is
 * looked up as the move of the state that has no steps. */
#include "automaton/machine.h"

#include <stdlib.h>

/* Measured costs, in nanoseconds. */
enum {
    COST_OF_STEP = 60,
    COST_OF_MACHINE = 4000,
    COST_OF_MOVE = 120,
    COST_OF_INLET = 6,
    COST_OF_ITEM = 6,
    COST_OF_QUESTION = 30
};

static bool is_anchored(const pan_graph *graph)
{
    static const pan_charset edge_alone = {.edge = true};
    for (uint32_t i = 0; i < graph->first_inlets[PAN_MATCH_STEP + 1]; i++) {
        const pan_step *step = &graph->steps.items[graph->inlets[i].step];
        if (step->kind != PAN_STEP_PEEK || step->other != (PAN_PEEK_ONLY_AHEAD | PAN_PEEK_BOTH) ||
            memcmp(&pan_graph_charsets(graph)[step->value], &edge_alone, sizeof edge_alone) != 0) {
            return false;
        }
    }
    return true;
}

static bool prepare_values(pan_machine *machine)
{
    const pan_graph *graph = &machine->graph;
    for (uint32_t s = 0; graph->has_atomics && s < graph->steps.count; s++) {
        if (graph->steps.items[s].kind == PAN_STEP_ATOMIC_END &&
            !pan_push(&machine->atomic_ends, s)) {
            return false;
        }
    }
    machine->reaches = pan_reaches_of(graph);
    return machine->reaches != NULL;
}

static uint32_t even(uint32_t number)
{
    return number + number % 2;
}

bool pan_machine_start(pan_machine *machine, pan_automata *automata, const uint32_t *entries,
                       size_t count, bool exact)
{
    pan_graph *graph = &machine->graph;
    if (!pan_graph_link(graph, entries, count, !exact) ||
        !pan_alphabet_init(&machine->alphabet, graph) || (exact && !prepare_values(machine)) ||
        !pan_workspace_fit(&automata->space, graph->steps.count)) {
        return false;
    }
    machine->states.columns = even(machine->alphabet.count);
    machine->anchored = !exact && is_anchored(graph);
    machine->work = COST_OF_MACHINE + COST_OF_STEP * graph->steps.count;
    machine->automata = automata;
    machine->next = automata->machines;
    if (machine->next != NULL) {
        machine->next->previous = machine;
    }
    automata->machines = machine;
    automata->machine_count++;
    return true;
}

void pan_machine_release(pan_machine *machine)
{
    pan_automata *automata = machine->automata;
    if (automata != NULL) {
        *(machine->previous != NULL ? &machine->previous->next : &automata->machines) =
            machine->next;
        if (machine->next != NULL) {
            machine->next->previous = machine->previous;
        }
        automata->machine_count--;
        automata->state_bytes -= pan_states_bytes(&machine->states);
    }
    pan_states_release(&machine->states);
    pan_alphabet_release(&machine->alphabet);
    pan_graph_release(&machine->graph);
    free(machine->reaches);
    free(machine->atomic_ends.items);
    free(machine->kept_items);
}

size_t pan_machine_bytes(const pan_machine *machine)
{
    size_t reaches = machine->reaches != NULL ? machine->graph.steps.count : 0;
    return sizeof *machine + machine->owner_bytes + pan_states_bytes(&machine->states) +
           pan_alphabet_bytes(&machine->alphabet) + pan_graph_bytes(&machine->graph) +
           reaches * sizeof *machine->reaches + pan_array_bytes(&machine->atomic_ends) +
           machine->kept.count * sizeof *machine->kept_items;
}

static unsigned value_bits(const pan_machine *machine)
{
    return machine->graph.has_atomics ? PAN_VALUE_BITS : 0;
}

uint32_t pan_machine_row(pan_machine *machine, pan_state_key key)
{
    bool reports = key.count > 0 &&
                   key.items[key.count - 1] >> value_bits(machine) >= machine->graph.first_report;
    size_t before = pan_states_bytes(&machine->states);
    uint32_t row =
        pan_states_find(&machine->states, key, !reports && !pan_machine_is_dead(machine, key));
    machine->automata->state_bytes += pan_states_bytes(&machine->states) - before;
    return row;
}

uint32_t pan_machine_first_row(pan_machine *machine)
{
    const pan_alphabet *alphabet = &machine->alphabet;
    machine->first_row = pan_machine_row(
        machine, (pan_state_key){NULL, 0, alphabet->contexts.items[alphabet->edge]});
    return machine->first_row;
}

uint32_t pan_machine_resume(pan_machine *machine)
{
    if (machine->held == PAN_NO_ROW) {
        machine->held = pan_machine_row(machine, machine->kept);
    }
    return machine->held;
}

/* The held state stays in the block of items, which is only shrunk: so this cannot fail. */
void pan_machine_forget(pan_machine *machine)
{
    pan_states *states = &machine->states;
    machine->automata->state_bytes -= pan_states_bytes(states);
    if (machine->held != PAN_NO_ROW) {
        pan_state_key key = pan_key_at(states, machine->held);
        memmove(states->items.items, key.items, key.count * sizeof(uint32_t));
        uint32_t *shrunk = realloc(states->items.items, (key.count + 1) * sizeof(uint32_t));
        free(machine->kept_items);
        machine->kept_items = shrunk != NULL ? shrunk : states->items.items;
        machine->kept = (pan_state_key){machine->kept_items, key.count, key.context};
        states->items.items = NULL;
    }
    pan_states_release(states);
    machine->held = machine->first_row = PAN_NO_ROW;
    machine->era++;
}

uint32_t pan_machine_learn_symbol(pan_machine *machine, uint32_t character)
{
    pan_alphabet *alphabet = &machine->alphabet;
    uint32_t symbol =
        pan_alphabet_learn(alphabet, &machine->graph, &machine->automata->prober, character);
    machine->work += COST_OF_QUESTION * machine->graph.charsets.strings.count;
    if (alphabet->count > machine->states.columns) {
        pan_machine_forget(machine);
        machine->states.columns = even(alphabet->count + alphabet->count / 4);
    }
    return symbol;
}

pan_place pan_machine_place(pan_machine *machine, uint32_t row, uint32_t symbol)
{
    pan_state_key key = pan_key_at(&machine->states, row);
    pan_workspace_renew(&machine->automata->space);
    return (pan_place){.graph = &machine->graph,
                       .reaches = machine->reaches,
                       .space = &machine->automata->space,
                       .items = key.items,
                       .item_count = key.count,
                       .behind = pan_signature(&machine->alphabet, symbol),
                       .ahead = pan_signature(&machine->alphabet, key.context),
                       .may_end = true};
}

/* Chooses the steps of the next state, from the `depth` steps on the stack. */
static void climb(pan_machine *machine, const pan_place *place, size_t depth)
{
    const pan_graph *graph = place->graph;
    pan_workspace *space = place->space;
    size_t inlets = 0;
    while (depth > 0) {
        uint32_t from = space->stack[--depth];
        const pan_inlet *inlet = graph->inlets + graph->first_inlets[from];
        const pan_inlet *end = graph->inlets + graph->first_inlets[from + 1];
        for (inlets += (size_t)(end - inlet); inlet < end; inlet++) {
            const pan_step *step = &graph->steps.items[inlet->step];
            if (inlet->charset != PAN_NO_CHARSET) {
                if (pan_signature_has(place->behind, inlet->charset)) {
                    pan_choose(space, inlet->step);
                }
            } else if (step->kind == PAN_STEP_REPORT) {
                pan_choose(space, inlet->step);
            } else if ((step->kind != PAN_STEP_PEEK ||
                        pan_peek_passes(step, place->behind, place->ahead)) &&
                       pan_visit(space, inlet->step)) {
                space->stack[depth++] = inlet->step;
            }
        }
    }
    machine->work += COST_OF_INLET * inlets;
}

static size_t push_once(pan_workspace *space, size_t depth, uint32_t step)
{
    space->stack[depth] = step;
    return depth + pan_visit(space, step);
}

static size_t keep_youngest_of_runs(const pan_graph *graph, uint32_t *steps, size_t count)
{
    size_t kept = 0;
    uint32_t run = 0;
    for (size_t i = 0; i < count; i++) {
        const pan_step *step = &graph->steps.items[steps[i]];
        uint32_t own_run = step->kind == PAN_STEP_TAKE ? step->other : 0;
        steps[kept] = steps[i];
        kept += own_run == 0 || own_run != run;
        run = own_run;
    }
    return kept;
}

/* Climbing takes no notice of atomic groups, and so chooses too much. */
static size_t add_values(const pan_place *place, uint32_t *steps, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t value = pan_value_at(place, place->graph->steps.items[steps[i]].next);
        steps[kept] = steps[i] << PAN_VALUE_BITS | value;
        kept += value > 0;
    }
    return kept;
}

static uint32_t move_of_no_steps(pan_machine *machine, uint32_t context, uint32_t symbol)
{
    uint32_t idle = pan_machine_row(machine, (pan_state_key){NULL, 0, context});
    if (idle == PAN_NO_ROW) {
        return PAN_NO_ROW;
    }
    uint32_t next = machine->states.cells.items[idle + symbol];
    return next != PAN_NO_ROW ? next : pan_machine_learn(machine, idle, symbol);
}

uint32_t pan_machine_learn(pan_machine *machine, uint32_t row, uint32_t symbol)
{
    const pan_graph *graph = &machine->graph;
    pan_workspace *space = &machine->automata->space;
    pan_state_key from = pan_key_at(&machine->states, row);
    size_t depth = 0;
    bool from_match = from.count == 0 || graph->has_atomics;
    if (!from_match) {
        uint32_t fresh_row = move_of_no_steps(machine, from.context, symbol);
        if (fresh_row == PAN_NO_ROW) {
            return PAN_NO_ROW;
        }
        pan_state_key fresh = pan_key_at(&machine->states, fresh_row);
        for (uint32_t i = 0; i < fresh.count; i++) {
            pan_choose(space, fresh.items[i]);
        }
    }
    pan_place place = pan_machine_place(machine, row, symbol);
    depth = from_match ? push_once(space, depth, PAN_MATCH_STEP) : depth;
    for (size_t i = 0; i < machine->atomic_ends.count; i++) {
        depth = push_once(space, depth, machine->atomic_ends.items[i]);
    }
    for (size_t i = 0; i < place.item_count; i++) {
        depth = push_once(space, depth, place.items[i] >> value_bits(machine));
    }
    climb(machine, &place, depth);
    size_t count = pan_list_chosen(space, graph->steps.count);
    machine->work += COST_OF_MOVE + COST_OF_ITEM * count;
    count = graph->has_atomics ? add_values(&place, space->list, count)
            : graph->has_runs  ? keep_youngest_of_runs(graph, space->list, count)
                               : count;
    uint32_t context = machine->alphabet.contexts.items[symbol];
    uint32_t next =
        pan_machine_row(machine, (pan_state_key){space->list, (uint32_t)count, context});
    machine->states.cells.items[row + symbol] = next;
    return next;
}
