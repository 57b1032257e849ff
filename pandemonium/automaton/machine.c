/* A move goes from the state's steps, and from MATCH, up the inlets that take no character; those
 * that take the symbol make the next state. What MATCH adds depends only on the context, so it is
 * looked up as the move of the state that has no steps. */
#include "automaton/machine.h"

#include <stdlib.h>

/* Measured costs, in nanoseconds. */
enum {
    COST_OF_STEP = 60,
    COST_OF_MACHINE = 4000,
    COST_OF_MOVE = 200,
    COST_OF_INLET = 6,
    COST_OF_ITEM = 6,
    COST_OF_QUESTION = 30
};

static bool is_anchored(const pan_graph *graph)
{
    static const pan_charset edge_alone = {.edge = true};
    for (uint32_t i = 0; i < graph->first_inlets[PAN_MATCH_STEP + 1]; i++) {
        const pan_step *step = &graph->steps.items[graph->inlets[i].step];
        if (step->kind != PAN_STEP_PEEK || step->other != PAN_PEEK_AHEAD ||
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
        machine, (pan_state_key){NULL, 0, pan_context_of(alphabet, alphabet->edge)});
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

static size_t spare_bytes(const pan_machine *machine, const pan_machine *asking)
{
    return machine->pinned && machine != asking ? 0 : pan_states_bytes(&machine->states);
}

/* Frees at least half of what can be forgotten, so the cost is spread over building as much. */
void pan_machine_make_room(pan_machine *asking)
{
    pan_automata *automata = asking->automata;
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

static size_t push_once(pan_workspace *space, size_t depth, uint32_t step)
{
    space->stack[depth] = step;
    return depth + pan_visit(space, step);
}

/* Keeps the symbols that are in the charset if `member`, and else those that are not. */
static inline void narrow(pan_symbol_set *alike, const pan_symbol_set *members, bool member)
{
    alike->bits[0] &= members->bits[0] ^ ((uint64_t)member - 1);
    alike->bits[1] &= members->bits[1] ^ ((uint64_t)member - 1);
}

static pan_symbol_set alike_to_peeks(const pan_alphabet *alphabet, const uint64_t *signature)
{
    pan_symbol_set alike = alphabet->known;
    for (uint32_t word = 0; word < alphabet->words; word++) {
        uint64_t bits = alphabet->from_behind.charsets[word] | alphabet->from_ahead.charsets[word];
        for (; bits != 0; bits &= bits - 1) {
            uint32_t charset = 64 * word + (uint32_t)__builtin_ctzll(bits);
            narrow(&alike, &alphabet->members[charset], pan_signature_has(signature, charset));
        }
    }
    return alike;
}

/* Chooses the steps of the next state, from the `depth` steps on the stack. Returns the symbols for
 * which all would go the same way. */
static pan_symbol_set climb(pan_machine *machine, const pan_place *place, size_t depth)
{
    pan_symbol_set alike = alike_to_peeks(&machine->alphabet, place->behind);
    const pan_symbol_set *members = machine->alphabet.members;
    const uint32_t *firsts = place->graph->first_inlets;
    const pan_inlet *inlets = place->graph->inlets;
    const uint64_t *behind = place->behind;
    pan_workspace space = *place->space;
    size_t inlet_count = 0;
    while (depth > 0) {
        uint32_t from = space.stack[--depth];
        const pan_inlet *end = inlets + firsts[from + 1];
        inlet_count += firsts[from + 1] - firsts[from];
        for (const pan_inlet *inlet = inlets + firsts[from]; inlet < end; inlet++) {
            if (pan_inlet_takes(*inlet)) {
                bool member = pan_signature_has(behind, inlet->charset);
                narrow(&alike, &members[inlet->charset], member);
                pan_choose(&space, inlet->step, member);
            } else if (inlet->charset == PAN_REPORT_INLET) {
                pan_choose(&space, inlet->step, true);
            } else if (inlet->charset == PAN_OPEN_INLET ||
                       pan_peek_passes(&place->graph->steps.items[inlet->step], behind,
                                       place->ahead)) {
                depth = push_once(&space, depth, inlet->step);
            }
        }
    }
    machine->work += COST_OF_INLET * inlet_count;
    return alike;
}

static size_t keep_youngest_of_runs(const pan_graph *graph, uint32_t *steps, size_t count)
{
    size_t kept = 0;
    uint32_t run = 0;
    for (size_t i = 0; i < count; i++) {
        const pan_step *step = &graph->steps.items[steps[i]];
        uint32_t own_run = step->other & (0U - (step->kind == PAN_STEP_TAKE));
        steps[kept] = steps[i];
        kept += (own_run == 0) | (own_run != run);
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

/* Chooses what MATCH adds, and gives the row of the state that has no steps. */
static uint32_t choose_fresh_steps(pan_machine *machine, uint32_t context, uint32_t symbol)
{
    uint32_t idle = pan_machine_row(machine, (pan_state_key){NULL, 0, context});
    uint32_t next = idle == PAN_NO_ROW ? PAN_NO_ROW : machine->states.cells.items[idle + symbol];
    if (next == PAN_NO_ROW &&
        (idle == PAN_NO_ROW || (next = pan_machine_learn(machine, idle, symbol)) == PAN_NO_ROW)) {
        return PAN_NO_ROW;
    }
    pan_state_key fresh = pan_key_at(&machine->states, next);
    for (uint32_t i = 0; i < fresh.count; i++) {
        pan_choose(&machine->automata->space, fresh.items[i], true);
    }
    return idle;
}

/* Most states care about few charsets, so one move stands for those of many symbols. */
static void copy_move(uint32_t *cells, const uint32_t *idle_cells, uint32_t symbol,
                      pan_symbol_set alike)
{
    uint32_t next = cells[symbol];
    uint32_t fresh = idle_cells[symbol];
    for (size_t word = 0; word < 2; word++) {
        for (uint64_t bits = alike.bits[word]; bits != 0; bits &= bits - 1) {
            size_t like = 64 * word + (size_t)__builtin_ctzll(bits);
            cells[like] |= next & (0U - (idle_cells[like] == fresh));
        }
    }
}

uint32_t pan_machine_learn(pan_machine *machine, uint32_t row, uint32_t symbol)
{
    const pan_graph *graph = &machine->graph;
    const pan_alphabet *alphabet = &machine->alphabet;
    pan_workspace *space = &machine->automata->space;
    pan_state_key from = pan_key_at(&machine->states, row);
    uint32_t idle = PAN_NO_ROW;
    if (from.count > 0 && !graph->has_atomics &&
        (idle = choose_fresh_steps(machine, from.context, symbol)) == PAN_NO_ROW) {
        return PAN_NO_ROW;
    }
    pan_place place = pan_machine_place(machine, row, symbol);
    size_t depth = idle == PAN_NO_ROW ? push_once(space, 0, PAN_MATCH_STEP) : 0;
    for (size_t i = 0; i < machine->atomic_ends.count; i++) {
        depth = push_once(space, depth, machine->atomic_ends.items[i]);
    }
    for (size_t i = 0; i < place.item_count; i++) {
        depth = push_once(space, depth, place.items[i] >> value_bits(machine));
    }
    pan_symbol_set alike = climb(machine, &place, depth);
    size_t count = pan_list_chosen(space, graph->steps.count);
    machine->work += COST_OF_MOVE + COST_OF_ITEM * count;
    count = graph->has_atomics ? add_values(&place, space->list, count)
            : graph->has_runs  ? keep_youngest_of_runs(graph, space->list, count)
                               : count;
    uint32_t next = pan_machine_row(
        machine, (pan_state_key){space->list, (uint32_t)count, pan_context_of(alphabet, symbol)});
    uint32_t *cells = machine->states.cells.items;
    cells[row + symbol] = next;
    copy_move(cells + row, cells + idle, symbol, alike);
    return next;
}
