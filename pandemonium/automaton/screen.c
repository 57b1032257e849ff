/* Each record is read by all panels, in turn or side by side. */
#include "automaton/screen.h"

#include <stdlib.h>

#include "automaton/panels.h"
#include "automaton/race.h"

enum {
    FEW_PASSED = 16 /* these are sorted by insertion */
};

struct pan_screen {
    pan_panels panels;
    pan_tally tally;
    bool review_is_due;
    pan_source sources[];
};

pan_screen *pan_screen_new(pan_automata *automata, const pan_source *members, size_t count)
{
    pan_screen *screen = calloc(1, sizeof *screen + count * sizeof *members);
    if (screen == NULL) {
        return NULL;
    }
    screen->panels.roster = (pan_roster){automata, screen->sources, count};
    for (size_t i = 0; i < count; i++) {
        screen->sources[i] = members[i];
    }
    screen->tally.items = calloc(count + 1, sizeof *screen->tally.items);
    if (screen->tally.items == NULL || !pan_panels_fill(&screen->panels)) {
        pan_screen_free(screen);
        return NULL;
    }
    return screen;
}

void pan_screen_free(pan_screen *screen)
{
    if (screen != NULL) {
        pan_panels_release(&screen->panels);
        free(screen->tally.items);
        free(screen);
    }
}

static inline bool finish(pan_screen *screen, pan_panel *panel, pan_subject body)
{
    pan_tally *tally = &screen->tally;
    const pan_alphabet *alphabet = &panel->machine.alphabet;
    bool done = tally->has_enough ||
                ((panel->at >= body.length || pan_panel_read(panel, body, body.length, tally)) &&
                 (panel->missing == 0 || body.length == tally->length ||
                  pan_panel_take(panel, alphabet->final_newline, tally)) &&
                 (panel->missing == 0 || pan_panel_take(panel, alphabet->edge, tally)));
    tally->work += PAN_COST_OF_RECORD;
    panel->records++;
    panel->bytes += body.length;
    screen->review_is_due |= pan_review_is_due(panel);
    return done;
}

static bool race(pan_screen *screen, pan_panel *const *panels, size_t count, pan_subject body)
{
    bool done = pan_race(panels, count, body, &screen->tally);
    for (size_t i = 0; done && i < count; i++) {
        done = finish(screen, panels[i], body);
    }
    return done;
}

/* `body` is the record without a final newline. */
static bool read_record(pan_screen *screen, pan_subject body)
{
    pan_panel *racers[PAN_LANES];
    size_t racer_count = 0;
    size_t count = screen->panels.list.count;
    for (size_t i = 0; i < count && !screen->tally.has_enough; i++) {
        pan_panel *panel = screen->panels.list.items[i];
        /* Lanes do not decode, and records tend to be like the one before. */
        bool races = !panel->ends_early && !panel->met_wide;
        panel->met_wide = false;
        if (!pan_panel_begin(panel) || (!races && !finish(screen, panel, body))) {
            return false;
        }
        racers[racer_count] = panel;
        racer_count += races;
        if (racer_count == PAN_LANES || (racer_count > 0 && i + 1 == count)) {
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

static void open_tally(pan_screen *screen, size_t length, bool one_is_enough)
{
    pan_tally *tally = &screen->tally;
    tally->count = 0;
    tally->length = length;
    tally->one_is_enough = one_is_enough;
    tally->has_enough = false;
    /* Rows keep only the lower half of the number, and start with 0. */
    if ((uint32_t)++tally->record == 0) {
        for (size_t i = 0; i < screen->panels.list.count; i++) {
            pan_machine_forget(&screen->panels.list.items[i]->machine);
        }
        tally->record++;
    }
}

bool pan_screen_run(pan_screen *screen, const uint8_t *text, size_t length, bool one_is_enough,
                    pan_passed_list *passed)
{
    if (screen->review_is_due) {
        pan_panels_review(&screen->panels);
        screen->review_is_due = false;
    }
    open_tally(screen, length, one_is_enough);
    if (!read_record(screen,
                     (pan_subject){text, length - (length > 0 && text[length - 1] == '\n')})) {
        return false;
    }
    sort_passed(screen->tally.items, screen->tally.count);
    *passed = (pan_passed_list){screen->tally.items, screen->tally.count};
    return true;
}

pan_automaton_work pan_screen_work(const pan_screen *screen)
{
    pan_automaton_work work = {screen->tally.work, screen->panels.building};
    for (size_t i = 0; i < screen->panels.list.count; i++) {
        work.building += screen->panels.list.items[i]->machine.work;
    }
    return work;
}
