/* Lanes only look moves up, and write down the rows that they pass. One that meets an unknown move
 * stays in PAN_NO_ROW. The lane of a later piece starts from a guess, a little early.
 *
 * Afterwards each panel reads the text in the plain way, but whenever it is in the row that a lane
 * had at that offset, it skips to where the lane ended. So a wrong guess costs only time. */
#include "automaton/race.h"

enum {
    LONGEST_LANE = 256,
    HEAD_START = 8,      /* bytes in which a guess usually comes right */
    SHORTEST_PIECED = 40 /* for fewer bytes, the head starts cost what pieces gain */
};

typedef struct {
    uint32_t rows[LONGEST_LANE + 1][PAN_LANES]; /* after as many bytes */
    uint32_t events[LONGEST_LANE + 1];          /* where some lane's row is not ordinary */
    size_t event_count, length;
    size_t starts[PAN_LANES]; /* of the pieces, in the text */
} track;

typedef struct {
    const uint32_t *cells;
    const uint16_t *symbols;
    const uint8_t *text;
} lane;

static inline size_t move(lane along, size_t row, size_t at)
{
    const uint32_t *column = along.cells + along.symbols[along.text[at]];
    return column[row];
}

/* Inlined for each number of pieces, so that lanes share registers for what they have in common. */
static inline __attribute__((always_inline)) void run_lanes(track *laps, pan_panel *const *panels,
                                                            size_t pieces, const uint8_t *text)
{
    lane lanes[PAN_LANES];
    for (size_t i = 0; i < PAN_LANES; i++) {
        const pan_machine *machine = &panels[i / pieces]->machine;
        lanes[i] = (lane){machine->states.cells.items, machine->alphabet.of_byte,
                          text + laps->starts[i % pieces]};
    }
    size_t a = panels[0]->machine.held;
    size_t b = pieces > 1 ? panels[0]->idle_row : panels[1]->machine.held;
    size_t c = pieces > 2 ? panels[0]->idle_row : panels[2 / pieces]->machine.held;
    size_t d = pieces > 1 ? panels[3 / pieces]->idle_row : panels[3]->machine.held;
    size_t events = 0;
    for (size_t at = 0, length = laps->length;; at++) {
        uint32_t *rows = laps->rows[at];
        rows[0] = (uint32_t)a;
        rows[1] = (uint32_t)b;
        rows[2] = (uint32_t)c;
        rows[3] = (uint32_t)d;
        laps->events[events] = (uint32_t)at;
        events += ~(a & b & c & d) & 1;
        if (at == length) {
            break;
        }
        a = move(lanes[0], a, at);
        b = move(lanes[1], b, at);
        c = move(lanes[2], c, at);
        d = move(lanes[3], d, at);
    }
    laps->event_count = events;
}

/* How many bytes the lane read before it met an unknown move. */
static size_t known_length(const track *laps, size_t lane_number)
{
    size_t known = laps->length;
    if (laps->rows[known][lane_number] == PAN_NO_ROW) {
        size_t event = 0;
        while (laps->rows[laps->events[event]][lane_number] != PAN_NO_ROW) {
            event++;
        }
        known = laps->events[event] - 1;
    }
    return known;
}

/* A guess passes through states that true readings may never teach. */
static bool learn_for_guess(pan_machine *machine, uint32_t row, uint8_t byte)
{
    uint32_t symbol = machine->alphabet.of_byte[byte];
    return symbol == PAN_NO_SYMBOL || machine->states.cells.items[row + symbol] != PAN_NO_ROW ||
           pan_automata_are_full(machine->automata) ||
           pan_machine_learn(machine, row, symbol) != PAN_NO_ROW;
}

static void skip(pan_panel *panel, const track *laps, size_t lane_number, size_t from, size_t to,
                 pan_tally *tally)
{
    for (size_t event = 0; event < laps->event_count && laps->events[event] <= to; event++) {
        uint32_t row = laps->rows[laps->events[event]][lane_number];
        if (!pan_is_ordinary(row) && laps->events[event] > from && panel->missing > 0) {
            pan_panel_report(panel, row, tally);
        }
    }
    panel->machine.held = laps->rows[to][lane_number];
}

/* `era` is the machine's when the lanes ran. */
static inline bool settle(pan_panel *panel, uint32_t era, const track *laps, size_t lane_number,
                          size_t start, pan_subject text, size_t *at, pan_tally *tally)
{
    pan_machine *machine = &panel->machine;
    size_t known = known_length(laps, lane_number);
    if (known < laps->length && machine->era == era && *at > start &&
        !learn_for_guess(machine, laps->rows[known][lane_number], text.text[start + known])) {
        return false;
    }
    while (*at < start + known && machine->era == era && panel->missing > 0) {
        if (machine->held == laps->rows[*at - start][lane_number]) {
            skip(panel, laps, lane_number, *at - start, known, tally);
            *at = start + known;
        } else if (!pan_panel_read(panel, text, at, pan_min(*at + HEAD_START, start + known),
                                   tally)) {
            return false;
        }
    }
    return *at >= start + laps->length ||
           pan_panel_read(panel, text, at, start + laps->length, tally);
}

static inline bool get_ready(pan_panel *panel)
{
    pan_machine *machine = &panel->machine;
    if (panel->idle_row == PAN_NO_ROW || panel->idle_era != machine->era) {
        uint32_t context = machine->alphabet.contexts.items[machine->alphabet.of_byte[' ']];
        panel->idle_row = pan_machine_row(machine, (pan_state_key){NULL, 0, context});
        panel->idle_era = machine->era;
    }
    return panel->idle_row != PAN_NO_ROW &&
           (machine->held != PAN_NO_ROW || pan_machine_resume(machine) != PAN_NO_ROW);
}

/* Over the bytes from `from` to `end`, which are enough for the pieces and few enough for a track.
 * A panel's place may lie past `from`, at the end of a wide character. */
static inline __attribute__((always_inline)) bool race_lap(pan_panel *const *panels, size_t count,
                                                           size_t pieces, pan_subject text,
                                                           size_t from, size_t end, size_t *places,
                                                           pan_tally *tally)
{
    track laps;
    uint32_t eras[PAN_LANES];
    pan_panel *runners[PAN_LANES];
    for (size_t i = 0; i < PAN_LANES / pieces; i++) {
        runners[i] = panels[pan_min(i, count - 1)];
        if (!get_ready(runners[i])) {
            return false;
        }
        eras[i] = runners[i]->machine.era;
    }
    laps.length = (end - from + (pieces - 1) * (HEAD_START + 1)) / pieces;
    for (size_t piece = 0; piece < pieces; piece++) {
        laps.starts[piece] = pan_min(from + piece * (laps.length - HEAD_START), end - laps.length);
    }
    run_lanes(&laps, runners, pieces, text.text);
    for (size_t i = 0; i < count; i++) {
        for (size_t piece = 0; piece < pieces && panels[i]->missing > 0; piece++) {
            if (!settle(panels[i], eras[i], &laps, i * pieces + piece, laps.starts[piece], text,
                        &places[i], tally)) {
                return false;
            }
        }
    }
    return true;
}

static inline __attribute__((always_inline)) bool race_in_pieces(pan_panel *const *panels,
                                                                 size_t count, size_t pieces,
                                                                 pan_subject text, pan_tally *tally)
{
    size_t places[PAN_LANES] = {0};
    size_t lap = pieces * (LONGEST_LANE - HEAD_START);
    size_t shortest = pieces == 1 ? 1 : SHORTEST_PIECED * pieces / PAN_LANES;
    size_t missing = 1;
    for (size_t from = 0; from + shortest <= text.length && missing > 0 && !tally->has_enough;
         from += lap) {
        if (!race_lap(panels, count, pieces, text, from, pan_min(from + lap, text.length), places,
                      tally)) {
            return false;
        }
        missing = 0;
        for (size_t i = 0; i < count; i++) {
            missing += panels[i]->missing;
        }
    }
    for (size_t i = 0; i < count && !tally->has_enough; i++) {
        if (places[i] < text.length &&
            !pan_panel_read(panels[i], text, &places[i], text.length, tally)) {
            return false;
        }
    }
    return true;
}

bool pan_race(pan_panel *const *panels, size_t count, pan_subject text, pan_tally *tally)
{
    return count == 1   ? race_in_pieces(panels, 1, PAN_LANES, text, tally)
           : count == 2 ? race_in_pieces(panels, 2, PAN_LANES / 2, text, tally)
                        : race_in_pieces(panels, count, 1, text, tally);
}
