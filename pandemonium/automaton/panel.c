/* The plain way through a text: one move after the other. */
#include "automaton/panel.h"

#include <stdlib.h>

#include "automaton/translate.h"
#include "base/utf8.h"

enum {
    COST_OF_REPORT = 60 /* nanoseconds, mostly of wrong predictions and cold memory */
};

static bool seat_members(pan_panel *panel, const pan_roster *roster, const uint32_t *members,
                         uint32_t *entries)
{
    pan_automata *automata = roster->automata;
    pan_graph *graph = &panel->machine.graph;
    for (size_t i = 0; i < panel->count && !graph->failed; i++) {
        grammar_tree tree;
        pan_charset_origin pattern = {&automata->prober, &roster->sources[members[i]], &tree};
        if (!pan_source_parse_simplified(pattern.source, automata->arena, &tree)) {
            return false;
        }
        pan_seat *seat = &panel->seats[i];
        seat->member = members[i];
        entries[i] = pan_translate_reversed(graph, &pattern, roster->count > 1, &seat->sure_below);
        seat->end_step = (uint32_t)graph->steps.count;
    }
    return pan_machine_start(&panel->machine, automata, entries, panel->count, false);
}

pan_panel *pan_panel_new(const pan_roster *roster, const uint32_t *members, size_t count, bool utf)
{
    size_t bytes = sizeof(pan_panel) + count * sizeof(pan_seat);
    pan_panel *panel = calloc(1, bytes);
    if (panel == NULL) {
        return NULL;
    }
    panel->count = count;
    /* With what the screen keeps for these members. */
    panel->machine.owner_bytes =
        bytes - sizeof panel->machine + count * (sizeof(pan_source) + sizeof(pan_passed));
    pan_graph_init(&panel->machine.graph, utf);
    uint32_t *entries = calloc(count, sizeof *entries);
    if (entries == NULL || !seat_members(panel, roster, members, entries)) {
        pan_panel_free(panel);
        panel = NULL;
    }
    free(entries);
    return panel;
}

void pan_panel_free(pan_panel *panel)
{
    if (panel != NULL) {
        pan_machine_release(&panel->machine);
        free(panel);
    }
}

static void report(pan_panel *panel, uint32_t row, pan_tally *tally)
{
    pan_state_key key = pan_key_at(&panel->machine.states, row);
    uint32_t first_report = panel->machine.graph.first_report;
    uint32_t first = key.count;
    while (first > 0 && key.items[first - 1] >= first_report) {
        first--;
    }
    panel->machine.states.cells.items[pan_spare_cell(row)] = (uint32_t)tally->record;
    tally->work += COST_OF_REPORT;
    /* A match is reported with the character after it. */
    size_t least_end = panel->at - pan_min(panel->at, panel->machine.graph.utf ? PAN_UTF8_MAX : 1);
    for (uint32_t i = first; i < key.count; i++) {
        pan_seat *seat = &panel->seats[key.items[i] - first_report];
        if (seat->passed_record == tally->record) {
            uint32_t share_of_cost = COST_OF_REPORT / (key.count - first);
            seat->echo_cost += share_of_cost;
            panel->echo_cost += share_of_cost;
            continue;
        }
        bool sure = tally->length < seat->sure_below;
        seat->passed_record = tally->record;
        seat->bytes_after_passing += tally->length - panel->at;
        tally->items[tally->count++] =
            (pan_passed){seat->member, sure, (uint32_t)pan_min(least_end, UINT32_MAX)};
        tally->has_enough |= tally->one_is_enough && sure;
        panel->missing--;
    }
    if (tally->has_enough || pan_machine_is_dead(&panel->machine, key)) {
        panel->missing = 0;
    }
}

bool pan_panel_take_slowly(pan_panel *panel, uint32_t symbol, pan_tally *tally)
{
    pan_machine *machine = &panel->machine;
    if (pan_machine_resume(machine) == PAN_NO_ROW) {
        return false;
    }
    uint32_t next = machine->states.cells.items[machine->held + symbol];
    if (next == PAN_NO_ROW) {
        if (pan_automata_are_full(machine->automata)) {
            pan_machine_make_room(machine);
        }
        if (pan_machine_resume(machine) == PAN_NO_ROW ||
            (next = pan_machine_learn(machine, machine->held, symbol)) == PAN_NO_ROW) {
            return false;
        }
    }
    machine->held = next;
    if (!pan_is_ordinary(next)) {
        report(panel, next, tally);
    }
    return true;
}

/* A row that has reported holds the number of that record. */
static inline bool needs_a_look(const uint32_t *cells, uint32_t row, uint32_t record)
{
    return __builtin_expect(!pan_is_ordinary(row), 0) &&
           (row == PAN_NO_ROW || cells[pan_spare_cell(row)] != record);
}

/* These two go on for as long as moves are known and bring no news. */
static size_t take_known_moves(pan_machine *machine, const uint8_t *text, size_t at, size_t end,
                               uint32_t record)
{
    const uint32_t *cells = machine->states.cells.items;
    size_t row = machine->held;
    for (; at < end; at++) {
        const uint32_t *column = cells + machine->alphabet.of_byte[text[at]];
        uint32_t next = column[row];
        if (needs_a_look(cells, next, record)) {
            break;
        }
        row = next;
    }
    machine->held = (uint32_t)row;
    return at;
}

/* A character of two or three bytes; else 0. Surrogates pass, but never have a symbol. */
static inline size_t decode_usual(const uint8_t *text, uint32_t *character)
{
    uint32_t two = (text[0] & 0x1FU) << 6 | (text[1] & 0x3FU);
    if (text[0] < 0xE0) {
        *character = two;
        return text[0] >= 0xC2 && pan_is_continuation(text[1]) ? 2 : 0;
    }
    *character = two << 6 | (text[2] & 0x3FU);
    return text[0] < 0xF0 && pan_is_continuation(text[1]) && pan_is_continuation(text[2]) &&
                   *character >= 0x800
               ? 3
               : 0;
}

static size_t take_known_wide_moves(pan_machine *machine, pan_subject text, size_t at, size_t end,
                                    uint32_t record)
{
    const uint32_t *cells = machine->states.cells.items;
    size_t row = machine->held;
    for (end = pan_min(end, text.length - pan_min(text.length, 2)); at < end;) {
        uint32_t character = text.text[at];
        uint32_t symbol = machine->alphabet.of_byte[character];
        size_t width = 1;
        if (character >= PAN_FIRST_HIGH) {
            if ((width = decode_usual(text.text + at, &character)) == 0) {
                break;
            }
            symbol = pan_wide_symbol(&machine->alphabet, character);
        }
        const uint32_t *column = cells + symbol;
        uint32_t next = column[row];
        if (needs_a_look(cells, next, record)) {
            break;
        }
        row = next;
        at += width;
    }
    machine->held = (uint32_t)row;
    return at;
}

static uint32_t next_symbol(pan_panel *panel, pan_subject text, size_t *at)
{
    uint32_t symbol = panel->machine.alphabet.of_byte[text.text[*at]];
    if (symbol != PAN_NO_SYMBOL) {
        ++*at;
        return symbol;
    }
    uint32_t character = 0;
    *at += pan_utf8_decode(text.text + *at, text.length - *at, &character);
    panel->met_wide = true;
    symbol = pan_wide_symbol(&panel->machine.alphabet, character);
    return symbol != PAN_NO_SYMBOL ? symbol : pan_machine_learn_symbol(&panel->machine, character);
}

bool pan_panel_read(pan_panel *panel, pan_subject text, size_t end, pan_tally *tally)
{
    pan_machine *machine = &panel->machine;
    uint32_t record = (uint32_t)tally->record;
    size_t start = panel->at;
    for (bool wide = false; panel->at < end && panel->missing > 0;) {
        if (machine->held != PAN_NO_ROW) {
            panel->at = wide ? take_known_wide_moves(machine, text, panel->at, end, record)
                             : take_known_moves(machine, text.text, panel->at, end, record);
        }
        if (panel->at < end) {
            wide = machine->alphabet.of_byte[text.text[panel->at]] == PAN_NO_SYMBOL;
            uint32_t symbol = next_symbol(panel, text, &panel->at);
            if (symbol == PAN_NO_SYMBOL || !pan_panel_take(panel, symbol, tally)) {
                return false;
            }
        }
    }
    tally->work += PAN_COST_OF_PLAIN_BYTE * (panel->at - start);
    return true;
}
