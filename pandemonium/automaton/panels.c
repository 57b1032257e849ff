/* A panel is replaced for two reasons. Its members multiply each other's states; see divide.h. Or
 * some match again and again in most records, as `\d` does: alone, such a one ends at its first
 * match. Each review of a panel waits for half as much again as the one before. */
#include "automaton/panels.h"

#include <stdlib.h>

#include "automaton/divide.h"
#include "automaton/race.h"

enum {
    /* Fewer states stay in the processor's caches, and are built within the first megabyte. */
    FIRST_DUE_STATES = 3000,
    FIRST_DUE_ECHO_COST = 200000,
    /* Times the cost of reading, which each share pays for good, whereas building dies down. */
    MOST_BUILDING = 4
};

/* Where the members of a panel go: all share 0, unless they are parted. */
typedef struct {
    uint32_t *shares, *members; /* the second is room to list one share */
    size_t count, share_count;
    bool isolates; /* the shares after the first end early */
} parting;

static bool open_parting(parting *plan, size_t count)
{
    *plan = (parting){.shares = calloc(2 * count + 1, sizeof *plan->shares), .count = count};
    plan->members = plan->shares != NULL ? plan->shares + count : NULL;
    return plan->shares != NULL;
}

/* `old` gives the members' numbers, or is NULL for the roster's. An empty share gets no panel. */
static bool add_share(pan_panels *panels, const parting *plan, const pan_panel *old, uint32_t share,
                      bool utf)
{
    size_t count = 0;
    for (uint32_t i = 0; i < plan->count; i++) {
        plan->members[count] = old != NULL ? old->seats[i].member : i;
        count += plan->shares[i] == share;
    }
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
    bool wanted = count > 0 && pan_reserve(&panels->list, 1);
    pan_panel *panel = wanted ? pan_panel_new(&panels->roster, plan->members, count, utf) : NULL;
    if (panel == NULL) {
        return count == 0;
    }
    panel->ends_early = panel->machine.anchored || (plan->isolates && share > 0);
    /* A review waits until it can save what making the steps again would cost. */
    panel->review = (pan_review){.building = panel->machine.work,
                                 .due_states = count > 1 ? FIRST_DUE_STATES : UINT64_MAX,
                                 .due_echo_cost = FIRST_DUE_ECHO_COST + panel->machine.work};
    panels->list.items[panels->list.count++] = panel;
    return true;
}

bool pan_panels_fill(pan_panels *panels)
{
    grammar_arena *arena = panels->roster.automata->arena;
    parting plan;
    bool done = open_parting(&plan, panels->roster.count);
    for (size_t i = 0; done && i < plan.count; i++) {
        grammar_tree tree;
        grammar_arena_reset(arena);
        done = pan_source_parse(&panels->roster.sources[i], arena, &tree);
        plan.shares[i] = done && (tree.options & GRAMMAR_UTF);
    }
    done =
        done && add_share(panels, &plan, NULL, 0, false) && add_share(panels, &plan, NULL, 1, true);
    free(plan.shares);
    return done;
}

static void drop_from(pan_panels *panels, size_t first)
{
    while (panels->list.count > first) {
        pan_panel_free(panels->list.items[--panels->list.count]);
    }
}

void pan_panels_release(pan_panels *panels)
{
    drop_from(panels, 0);
    free(panels->list.items);
}

static void replace(pan_panels *panels, size_t index, const parting *plan)
{
    pan_panel *old = panels->list.items[index];
    size_t count_before = panels->list.count;
    for (uint32_t share = 0; share < plan->share_count; share++) {
        if (!add_share(panels, plan, old, share, old->machine.graph.utf)) {
            drop_from(panels, count_before);
            return;
        }
    }
    panels->building += old->machine.work;
    panels->list.items[index] = panels->list.items[--panels->list.count];
    pan_panel_free(old);
}

static void isolate_echoes(const pan_panel *panel, parting *plan)
{
    plan->share_count = 1;
    for (size_t i = 0; i < panel->count; i++) {
        const pan_seat *seat = &panel->seats[i];
        uint64_t bytes_alone = panel->bytes - pan_min(seat->bytes_after_passing, panel->bytes);
        if (seat->echo_cost >
            PAN_COST_OF_RECORD * panel->records + PAN_COST_OF_PLAIN_BYTE * bytes_alone) {
            plan->shares[i] = (uint32_t)plan->share_count++;
        }
    }
    plan->isolates = plan->share_count > 1;
}

static bool keeps_building(pan_panel *panel)
{
    pan_review *last = &panel->review;
    uint64_t building = panel->machine.work - last->building;
    uint64_t reading = (panel->bytes - last->bytes) *
                       (panel->met_wide ? PAN_COST_OF_PLAIN_BYTE : PAN_COST_OF_RACED_BYTE);
    last->building = panel->machine.work;
    last->bytes = panel->bytes;
    last->due_states = panel->machine.states.made + panel->machine.states.made / 2;
    return building > MOST_BUILDING * reading;
}

static void review(pan_panels *panels, size_t index)
{
    pan_panel *panel = panels->list.items[index];
    bool builds = panel->machine.states.made > panel->review.due_states && keeps_building(panel);
    panel->review.due_echo_cost =
        pan_max(panel->review.due_echo_cost, panel->echo_cost + panel->echo_cost / 2);
    parting plan;
    if (!open_parting(&plan, panel->count)) {
        return;
    }
    isolate_echoes(panel, &plan);
    if (builds && !plan.isolates) {
        plan.share_count = pan_divide(panel, plan.shares);
    }
    if (plan.share_count > 1) {
        replace(panels, index, &plan);
    }
    free(plan.shares);
}

void pan_panels_review(pan_panels *panels)
{
    for (size_t i = 0; i < panels->list.count; i++) {
        if (pan_review_is_due(panels->list.items[i])) {
            review(panels, i);
        }
    }
}
