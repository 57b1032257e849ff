/* Members are shared out among panels, which read each record in turn or side by side. At first
 * there is one for bytes and one for UTF. One that keeps building states is divided. */
#include "automaton/screen.h"

#include <stdlib.h>

#include "automaton/divide.h"
#include "automaton/race.h"

enum {
    /* Costs in nanoseconds, for each panel. */
    COST_OF_RECORD = 20,
    COST_OF_PLAIN_BYTE = 2,
    COST_OF_RACED_BYTE = 1,
    /* States. Fewer stay in the processor's caches, and are built within the first megabyte. */
    FIRST_REVIEW = 3000,
    /* Times the cost of reading, which each share pays for good, whereas building dies down. */
    MOST_BUILDING = 4,
    FEW_PASSED = 16
};

struct pan_screen {
    pan_roster roster;
    PAN_ARRAY(pan_panel *) panels;
    pan_tally tally;
    pan_automaton_work work; /* of building, only that of panels which are gone */
    bool review_is_due;
    pan_source sources[];
};

static bool add_panel(pan_screen *screen, const uint32_t *members, size_t count, bool utf)
{
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
    bool has_room = pan_reserve(&screen->panels, 1);
    pan_panel *panel = has_room ? pan_panel_new(&screen->roster, members, count, utf) : NULL;
    if (panel == NULL) {
        return false;
    }
    panel->work_reviewed = panel->machine.work;
    panel->states_to_review = count == 1 ? UINT64_MAX : FIRST_REVIEW;
    screen->panels.items[screen->panels.count++] = panel;
    return true;
}

/* The new panels come last. If memory runs out, the old one stays. */
static bool add_shares(pan_screen *screen, const pan_panel *panel, uint32_t *shares,
                       uint32_t *members)
{
    size_t share_count = pan_divide(panel, shares);
    size_t panels_before = screen->panels.count;
    bool done = share_count > 1;
    for (uint32_t share = 0; done && share < share_count; share++) {
        size_t count = 0;
        for (size_t i = 0; i < panel->count; i++) {
            members[count] = panel->seats[i].member;
            count += shares[i] == share;
        }
        done = add_panel(screen, members, count, panel->machine.graph.utf);
    }
    while (!done && screen->panels.count > panels_before) {
        pan_panel_free(screen->panels.items[--screen->panels.count]);
    }
    return done;
}

static void review(pan_screen *screen, size_t index)
{
    pan_panel *panel = screen->panels.items[index];
    uint64_t work = panel->machine.work - panel->work_reviewed;
    uint64_t bytes = panel->bytes_read - panel->bytes_reviewed;
    panel->work_reviewed = panel->machine.work;
    panel->bytes_reviewed = panel->bytes_read;
    panel->states_to_review += panel->states_to_review / 2;
    if (work <
        MOST_BUILDING * bytes * (panel->met_wide ? COST_OF_PLAIN_BYTE : COST_OF_RACED_BYTE)) {
        return;
    }
    uint32_t *room = calloc(2 * panel->count + 1, sizeof *room);
    if (room != NULL && add_shares(screen, panel, room, room + panel->count)) {
        screen->work.building += panel->machine.work;
        screen->panels.items[index] = screen->panels.items[--screen->panels.count];
        pan_panel_free(panel);
    }
    free(room);
}

static bool add_first_panels(pan_screen *screen, uint32_t *kinds, uint32_t *members)
{
    for (size_t i = 0; i < screen->roster.count; i++) {
        grammar_tree tree;
        grammar_arena_reset(screen->roster.automata->arena);
        if (!pan_source_parse(&screen->sources[i], screen->roster.automata->arena, &tree)) {
            return false;
        }
        kinds[i] = (tree.options & GRAMMAR_UTF) != 0;
    }
    for (uint32_t kind = 0; kind < 2; kind++) {
        size_t count = 0;
        for (uint32_t i = 0; i < screen->roster.count; i++) {
            members[count] = i;
            count += kinds[i] == kind;
        }
        if (count > 0 && !add_panel(screen, members, count, kind)) {
            return false;
        }
    }
    return true;
}

pan_screen *pan_screen_new(pan_automata *automata, const pan_source *members, size_t count)
{
    pan_screen *screen = calloc(1, sizeof *screen + count * sizeof *members);
    if (screen == NULL) {
        return NULL;
    }
    screen->roster = (pan_roster){automata, screen->sources, count};
    for (size_t i = 0; i < count; i++) {
        screen->sources[i] = members[i];
    }
    screen->tally.items = calloc(count + 1, sizeof *screen->tally.items);
    uint32_t *room = calloc(2 * count + 1, sizeof *room);
    if (screen->tally.items == NULL || room == NULL ||
        !add_first_panels(screen, room, room + count)) {
        pan_screen_free(screen);
        screen = NULL;
    }
    free(room);
    return screen;
}

void pan_screen_free(pan_screen *screen)
{
    if (screen != NULL) {
        for (size_t i = 0; i < screen->panels.count; i++) {
            pan_panel_free(screen->panels.items[i]);
        }
        free(screen->panels.items);
        free(screen->tally.items);
        free(screen);
    }
}

static inline bool finish(pan_screen *screen, pan_panel *panel, pan_subject body,
                          size_t cost_of_byte)
{
    pan_tally *tally = &screen->tally;
    const pan_alphabet *alphabet = &panel->machine.alphabet;
    bool done = tally->has_enough ||
                ((panel->at >= body.length || pan_panel_read(panel, body, body.length, tally)) &&
                 (panel->missing == 0 || body.length == tally->length ||
                  pan_panel_take(panel, alphabet->final_newline, tally)) &&
                 (panel->missing == 0 || pan_panel_take(panel, alphabet->edge, tally)));
    screen->work.running += COST_OF_RECORD + cost_of_byte * panel->at;
    panel->bytes_read += body.length;
    screen->review_is_due |= panel->machine.states.made > panel->states_to_review;
    return done;
}

static bool race(pan_screen *screen, pan_panel *const *panels, size_t count, pan_subject body)
{
    bool done = pan_race(panels, count, body, &screen->tally);
    for (size_t i = 0; done && i < count; i++) {
        done = finish(screen, panels[i], body, COST_OF_RACED_BYTE);
    }
    return done;
}

/* `body` is the record without a final newline. */
static bool read_record(pan_screen *screen, pan_subject body)
{
    pan_panel *racers[PAN_LANES];
    size_t racer_count = 0;
    for (size_t i = 0; i < screen->panels.count && !screen->tally.has_enough; i++) {
        pan_panel *panel = screen->panels.items[i];
        /* Lanes neither stop early nor decode, and records tend to be like the one before. */
        bool races = !panel->machine.anchored && !panel->met_wide;
        panel->met_wide = false;
        if (!pan_panel_begin(panel) ||
            (!races && !finish(screen, panel, body, COST_OF_PLAIN_BYTE))) {
            return false;
        }
        racers[racer_count] = panel;
        racer_count += races;
        if (racer_count == PAN_LANES || (racer_count > 0 && i + 1 == screen->panels.count)) {
            if (!race(screen, racers, racer_count, body)) {
                return false;
            }
            racer_count = 0;
        }
    }
    return true;
}

static int by_member(const void *a, const void *b)
{
    uint32_t first = ((const pan_passed *)a)->member;
    uint32_t second = ((const pan_passed *)b)->member;
    return (first > second) - (first < second);
}

static void sort_passed(pan_passed *items, size_t count)
{
    if (count > FEW_PASSED) {
        qsort(items, count, sizeof *items, by_member);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        pan_passed item = items[i];
        size_t at = i;
        for (; at > 0 && items[at - 1].member > item.member; at--) {
            items[at] = items[at - 1];
        }
        items[at] = item;
    }
}

bool pan_screen_run(pan_screen *screen, const uint8_t *text, size_t length, bool one_is_enough,
                    pan_passed_list *passed)
{
    for (size_t i = 0; screen->review_is_due && i < screen->panels.count; i++) {
        if (screen->panels.items[i]->machine.states.made >
            screen->panels.items[i]->states_to_review) {
            review(screen, i);
        }
    }
    screen->review_is_due = false;
    pan_tally *tally = &screen->tally;
    *tally = (pan_tally){tally->items, 0, tally->record + 1, length, one_is_enough, false};
    if ((uint32_t)tally->record == 0) {
        /* Rows keep only the lower half of the number. */
        for (size_t i = 0; i < screen->panels.count; i++) {
            pan_machine_forget(&screen->panels.items[i]->machine);
        }
        tally->record++;
    }
    if (!read_record(screen,
                     (pan_subject){text, length - (length > 0 && text[length - 1] == '\n')})) {
        return false;
    }
    sort_passed(tally->items, tally->count);
    *passed = (pan_passed_list){tally->items, tally->count};
    return true;
}

pan_automaton_work pan_screen_work(const pan_screen *screen)
{
    pan_automaton_work work = screen->work;
    for (size_t i = 0; i < screen->panels.count; i++) {
        work.building += screen->panels.items[i]->machine.work;
    }
    return work;
}
