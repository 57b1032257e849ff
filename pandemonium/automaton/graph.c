/* Steps are made from the end of a path to its start, so sharing them shares common endings. */
#include "automaton/graph.h"

#include <stdlib.h>

#include "base/hash.h"

enum {
    FIRST_SLOT_BITS = 6,
    MOST_STEPS = 1 << 30,
    LOOP_MARK = 2 /* a shared loop's split has this plus its charset as `value` */
};

static bool is_shared_loop(const pan_step *step)
{
    return step->kind == PAN_STEP_SPLIT && step->value >= LOOP_MARK;
}

/* A loop's body is made after its split, and so is no part of the key. */
static uint32_t *slot_for(const pan_graph *graph, const pan_step *step)
{
    uint32_t other = is_shared_loop(step) ? 0 : step->other;
    uint64_t hash = pan_mix((uint64_t)step->value << 32 | step->next, (uint64_t)other << 40);
    uint32_t mask = (1U << graph->slot_bits) - 1;
    for (uint32_t at = pan_slot_of(hash + step->kind, graph->slot_bits);; at = (at + 1) & mask) {
        const pan_step *known = &graph->steps.items[graph->slots[at]];
        if (graph->slots[at] == 0 ||
            (known->kind == step->kind && known->value == step->value &&
             known->next == step->next && (known->other == other || is_shared_loop(step)))) {
            return &graph->slots[at];
        }
    }
}

static bool grow_slots(pan_graph *graph)
{
    uint32_t *old = graph->slots;
    size_t old_count = old == NULL ? 0 : (size_t)1 << graph->slot_bits;
    unsigned bits = FIRST_SLOT_BITS;
    while (graph->steps.count * 4 > (size_t)1 << bits && bits < 31) {
        bits++;
    }
    uint32_t *slots = calloc((size_t)1 << bits, sizeof *slots);
    if (slots == NULL) {
        return false;
    }
    graph->slots = slots;
    graph->slot_bits = bits;
    for (size_t i = 0; i < old_count; i++) {
        if (old[i] != 0) {
            *slot_for(graph, &graph->steps.items[old[i]]) = old[i];
        }
    }
    free(old);
    return true;
}

void pan_graph_init(pan_graph *graph, bool utf)
{
    *graph = (pan_graph){.utf = utf};
    pan_graph_add(graph, (pan_step){.kind = PAN_STEP_MATCH});
}

uint32_t pan_graph_charset(pan_graph *graph, const pan_charset *set)
{
    uint32_t number = 0;
    graph->failed = graph->failed || !pan_intern(&graph->charsets, set, sizeof *set, &number);
    return number;
}

uint32_t pan_graph_add(pan_graph *graph, pan_step step)
{
    graph->failed =
        graph->failed || graph->steps.count == MOST_STEPS || !pan_push(&graph->steps, step);
    return graph->failed ? PAN_MATCH_STEP : (uint32_t)graph->steps.count - 1;
}

uint32_t pan_graph_share(pan_graph *graph, pan_step step)
{
    if (graph->failed ||
        (graph->steps.count * 2 >= (size_t)1 << graph->slot_bits && !grow_slots(graph))) {
        graph->failed = true;
        return PAN_MATCH_STEP;
    }
    uint32_t *slot = slot_for(graph, &step);
    if (*slot == 0) {
        *slot = pan_graph_add(graph, step);
    }
    return *slot;
}

uint32_t pan_graph_share_loop(pan_graph *graph, uint32_t charset, uint32_t next)
{
    uint32_t loop =
        pan_graph_share(graph, (pan_step){PAN_STEP_SPLIT, LOOP_MARK + charset, next, 0});
    uint32_t body = pan_graph_share(graph, (pan_step){PAN_STEP_TAKE, charset, loop, 0});
    if (!graph->failed) {
        graph->steps.items[loop].other = body;
    }
    return loop;
}

static void list_inlets(pan_graph *graph)
{
    const pan_step *steps = graph->steps.items;
    uint32_t count = (uint32_t)graph->steps.count;
    uint32_t *firsts = graph->first_inlets;
    for (uint32_t s = 1; s < count; s++) {
        firsts[steps[s].next]++;
        if (steps[s].kind == PAN_STEP_SPLIT) {
            firsts[steps[s].other]++;
        }
    }
    for (uint32_t s = 1; s <= count; s++) {
        firsts[s] += firsts[s - 1];
    }
    for (uint32_t s = count - 1; s > 0; s--) {
        pan_inlet inlet = {s, steps[s].kind == PAN_STEP_TAKE     ? steps[s].value
                              : steps[s].kind == PAN_STEP_PEEK   ? PAN_PEEK_INLET
                              : steps[s].kind == PAN_STEP_REPORT ? PAN_REPORT_INLET
                                                                 : PAN_OPEN_INLET};
        graph->inlets[--firsts[steps[s].next]] = inlet;
        if (steps[s].kind == PAN_STEP_SPLIT) {
            graph->inlets[--firsts[steps[s].other]] = inlet;
        }
    }
}

/* Every step is reached from a REPORT, so the climb meets no circle. */
static void merge_branches(pan_graph *graph)
{
    const pan_step *steps = graph->steps.items;
    const uint32_t *firsts = graph->first_inlets;
    for (uint32_t i = 0; i < firsts[graph->steps.count]; i++) {
        pan_inlet *inlet = &graph->inlets[i];
        if (!pan_inlet_takes(*inlet) || steps[inlet->step].other != 0) {
            continue;
        }
        while (firsts[inlet->step + 1] - firsts[inlet->step] == 1) {
            pan_inlet only = graph->inlets[firsts[inlet->step]];
            if (pan_inlet_takes(only) || steps[only.step].kind != PAN_STEP_SPLIT) {
                break;
            }
            inlet->step = only.step;
        }
    }
}

bool pan_graph_link(pan_graph *graph, const uint32_t *entries, size_t count, bool merge)
{
    free(graph->slots);
    graph->slots = NULL;
    graph->first_report = (uint32_t)graph->steps.count;
    for (size_t i = 0; i < count; i++) {
        pan_graph_add(graph, (pan_step){.kind = PAN_STEP_REPORT, .next = entries[i]});
    }
    if (graph->failed) {
        return false;
    }
    size_t inlets = graph->steps.count;
    for (size_t s = 0; s < graph->steps.count; s++) {
        inlets += graph->steps.items[s].kind == PAN_STEP_SPLIT;
    }
    graph->first_inlets = calloc(graph->steps.count + 1, sizeof *graph->first_inlets);
    graph->inlets = calloc(inlets + 1, sizeof *graph->inlets);
    if (graph->first_inlets == NULL || graph->inlets == NULL) {
        return false;
    }
    list_inlets(graph);
    if (merge) {
        merge_branches(graph);
    }
    return true;
}

size_t pan_graph_bytes(const pan_graph *graph)
{
    size_t count = graph->steps.count;
    return pan_array_bytes(&graph->steps) + pan_pool_bytes(&graph->charsets) +
           count * sizeof *graph->first_inlets + graph->first_inlets[count] * sizeof *graph->inlets;
}

void pan_graph_release(pan_graph *graph)
{
    free(graph->steps.items);
    pan_pool_release(&graph->charsets);
    free(graph->slots);
    free(graph->first_inlets);
    free(graph->inlets);
}
