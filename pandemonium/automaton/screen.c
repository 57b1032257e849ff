/* Members are shared out among panels, which read each record in turn or side by side. */
#include "automaton/screen.h"

#include <stdlib.h>

#include "automaton/race.h"

enum {
    COST_OF_RECORD = 10, /* nanoseconds, for each panel */
    FEW_PASSED = 16
};

struct pan_screen {
    pan_automata *automata;
    PAN_ARRAY(pan_panel *) panels;
    pan_tally tally;
    uint64_t running;
    size_t count;
    pan_source sources[];
};

static bool add_panel(pan_screen *screen, const uint32_t *members, size_t count, bool utf)
{
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
    pan_panel *panel = pan_reserve(&screen->panels, 1)
                           ? pan_panel_new(screen->automata, screen->sources, members, count, utf)
                           : NULL;
    if (panel != NULL) {
        screen->panels.items[screen->panels.count++] = panel;
    }
    return panel != NULL;
}

static bool add_first_panels(pan_screen *screen, uint32_t *kinds, uint32_t *members)
{
    for (size_t i = 0; i < screen->count; i++) {
        grammar_tree tree;
        grammar_arena_reset(screen->automata->arena);
        if (!pan_source_parse(&screen->sources[i], screen->automata->arena, &tree)) {
            return false;
        }
        kinds[i] = (tree.options & GRAMMAR_UTF) != 0;
    }
    for (uint32_t kind = 0; kind < 2; kind++) {
        size_t count = 0;
        for (uint32_t i = 0; i < screen->count; i++) {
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
    screen->automata = automata;
    screen->count = count;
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

static inline bool finish(pan_panel *panel, bool final_newline, pan_tally *tally)
{
    const pan_alphabet *alphabet = &panel->machine.alphabet;
    return (panel->missing == 0 || !final_newline ||
            pan_panel_take(panel, alphabet->final_newline, tally)) &&
           (panel->missing == 0 || tally->has_enough ||
            pan_panel_take(panel, alphabet->edge, tally));
}

static bool race(pan_panel *const *panels, size_t count, pan_subject body, bool final_newline,
                 pan_tally *tally)
{
    bool done = pan_race(panels, count, body, tally);
    for (size_t i = 0; done && i < count && !tally->has_enough; i++) {
        done = finish(panels[i], final_newline, tally);
    }
    return done;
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
    pan_tally *tally = &screen->tally;
    *tally = (pan_tally){tally->items, 0, tally->record + 1, one_is_enough, false};
    bool final_newline = length > 0 && text[length - 1] == '\n';
    pan_subject body = {text, length - final_newline};
    pan_panel *racers[PAN_LANES];
    size_t racer_count = 0;
    for (size_t i = 0; i < screen->panels.count && !tally->has_enough; i++) {
        pan_panel *panel = screen->panels.items[i];
        if (!pan_panel_begin(panel)) {
            return false;
        }
        /* Lanes neither stop early nor decode, and records tend to be like the one before. */
        if (panel->machine.anchored || panel->met_wide) {
            size_t at = 0;
            panel->met_wide = false;
            if (!pan_panel_read(panel, body, &at, body.length, tally) ||
                !finish(panel, final_newline, tally)) {
                return false;
            }
            screen->running += COST_OF_RECORD + 2 * at;
            panel->bytes_read += at;
        } else {
            racers[racer_count++] = panel;
            screen->running += COST_OF_RECORD + length;
            panel->bytes_read += length;
        }
        if (racer_count == PAN_LANES || (racer_count > 0 && i + 1 == screen->panels.count)) {
            if (!race(racers, racer_count, body, final_newline, tally)) {
                return false;
            }
            racer_count = 0;
        }
    }
    sort_passed(tally->items, tally->count);
    *passed = (pan_passed_list){tally->items, tally->count};
    return true;
}

pan_automaton_work pan_screen_work(const pan_screen *screen)
{
    pan_automaton_work work = {screen->running, 0};
    for (size_t i = 0; i < screen->panels.count; i++) {
        work.building += screen->panels.items[i]->machine.work;
    }
    return work;
}
