/* Lanes only look moves up, a stride at a time, and note the row after each stride and whether it
 * passed one that is not ordinary. Their first stride, the head, takes the odd bytes. The lane of a
 * later piece starts from a guess, and its head repeats the end of the piece before.
 *
 * Afterwards each panel reads the text in the plain way, but whenever it is in the row that a lane
 * had at that offset, it skips the lane's ordinary strides. So a wrong guess costs only time. */
#include "automaton/race.h"

#define UNROLLED _Pragma("GCC unroll 8")
#define INLINED static inline __attribute__((always_inline))

enum {
    STRIDE = 8,
    MOST_STRIDES = 62,
    FEWEST_STRIDES_IN_PIECES = 4 /* in fewer, the heads cost what pieces gain */
};

typedef struct {
    uint32_t era;                    /* of the rows */
    size_t body;                     /* the offset after the head */
    uint64_t calm;                   /* bit s: the stride that ends in rows[s] was ordinary */
    uint32_t rows[MOST_STRIDES + 1]; /* after the head, and after each later stride */
} lane;

/* The functions are inlined for each shape, so that lanes live in registers. */
typedef struct {
    size_t panels, pieces;
} shape;

INLINED void move_lanes(shape form, pan_panel *const *panels, const uint8_t *const *texts,
                        ptrdiff_t at, size_t *rows, size_t *parities)
{
    UNROLLED
    for (size_t i = 0; i < form.panels * form.pieces; i++) {
        rows[i] = panels[i / form.pieces]->columns[texts[i % form.pieces][at]][rows[i]];
        parities[i] &= rows[i];
        /* Or the compiler puts the ANDs off, and runs out of registers for the rows. */
        __asm__("" : "+r"(parities[i]));
    }
}

INLINED void end_stride(shape form, const size_t *rows, size_t *parities, lane *lanes,
                        size_t stride)
{
    UNROLLED
    for (size_t i = 0; i < form.panels * form.pieces; i++) {
        lanes[i].rows[stride] = (uint32_t)rows[i];
        lanes[i].calm |= (uint64_t)parities[i] << stride;
        parities[i] = 1;
    }
}

INLINED void run_lanes(shape form, pan_panel *const *panels, const uint8_t *text, size_t head,
                       size_t strides, lane *lanes)
{
    pan_panel *runners[PAN_LANES];
    const uint8_t *texts[PAN_LANES];
    size_t rows[PAN_LANES];
    size_t parities[PAN_LANES] = {1, 1, 1, 1};
    UNROLLED
    for (size_t i = 0; i < form.panels * form.pieces; i++) {
        pan_panel *panel = runners[i / form.pieces] = panels[i / form.pieces];
        texts[i] = text + lanes[i].body;
        rows[i] = i % form.pieces == 0 ? panel->machine.held : panel->idle_row;
    }
    for (ptrdiff_t at = -(ptrdiff_t)head; at < 0; at++) {
        move_lanes(form, runners, texts, at, rows, parities);
    }
    end_stride(form, rows, parities, lanes, 0);
    for (size_t stride = 1; stride <= strides; stride++) {
        UNROLLED
        for (ptrdiff_t at = 0; at < STRIDE; at++) {
            move_lanes(form, runners, texts, at, rows, parities);
        }
        end_stride(form, rows, parities, lanes, stride);
        UNROLLED
        for (size_t piece = 0; piece < form.pieces; piece++) {
            texts[piece] += STRIDE;
        }
    }
}

/* A guess passes through states that true readings may never teach. */
static bool learn_for_guess(pan_panel *panel, const lane *along, const uint8_t *text, size_t head)
{
    pan_machine *machine = &panel->machine;
    if (machine->era != along->era || pan_automata_are_full(machine->automata)) {
        return true;
    }
    uint32_t row = panel->idle_row;
    for (size_t at = along->body - head; at < along->body && row != PAN_NO_ROW; at++) {
        uint32_t symbol = machine->alphabet.of_byte[text[at]];
        if (symbol == PAN_NO_SYMBOL) {
            break;
        }
        uint32_t next = machine->states.cells.items[row + symbol];
        row = next != PAN_NO_ROW ? next : pan_machine_learn(machine, row, symbol);
    }
    return row != PAN_NO_ROW;
}

static bool settle(pan_panel *panel, const lane *along, size_t strides, pan_subject text,
                   pan_tally *tally)
{
    pan_machine *machine = &panel->machine;
    size_t end = along->body + strides * STRIDE;
    if (panel->at < along->body && !pan_panel_read(panel, text, along->body, tally)) {
        return false;
    }
    while (panel->at < end && panel->missing > 0) {
        size_t stride = (panel->at - along->body) / STRIDE;
        bool lost = along->rows[stride] == PAN_NO_ROW || machine->era != along->era;
        if (!lost && machine->held == along->rows[stride] &&
            (panel->at - along->body) % STRIDE == 0) {
            stride += (size_t)__builtin_ctzll(~along->calm >> (stride + 1));
            machine->held = along->rows[stride];
            panel->at = along->body + stride * STRIDE;
        }
        /* Eventful strides that follow each other are read in one go. */
        size_t eventful = (size_t)__builtin_ctzll(along->calm >> (stride + 1) | UINT64_C(1) << 62);
        size_t next = pan_min(along->body + (stride + pan_max(eventful, 1)) * STRIDE, end);
        if (panel->at < end && !pan_panel_read(panel, text, lost ? end : next, tally)) {
            return false;
        }
    }
    return true;
}

static bool get_ready(pan_panel *panel)
{
    pan_machine *machine = &panel->machine;
    uint32_t context = pan_context_of(&machine->alphabet, machine->alphabet.of_byte[' ']);
    panel->idle_row = pan_machine_row(machine, (pan_state_key){NULL, 0, context});
    if (panel->idle_row == PAN_NO_ROW || pan_machine_resume(machine) == PAN_NO_ROW) {
        return false;
    }
    for (size_t byte = 0; byte < 256; byte++) {
        panel->columns[byte] = machine->states.cells.items + machine->alphabet.of_byte[byte];
    }
    panel->ready_era = machine->era;
    panel->ready_capacity = machine->states.cells.capacity;
    return true;
}

static inline bool is_ready(const pan_panel *panel)
{
    return panel->ready_era == panel->machine.era && panel->machine.held != PAN_NO_ROW &&
           panel->ready_capacity == panel->machine.states.cells.capacity;
}

/* Whether a panel's lanes join up, and met only ordinary rows. */
INLINED bool is_calm(shape form, const lane *lanes, size_t strides)
{
    uint64_t calm = lanes[0].calm;
    uint32_t gaps = 0;
    UNROLLED
    for (size_t piece = 1; piece < form.pieces; piece++) {
        calm &= lanes[piece].calm | 1;
        gaps |= lanes[piece].rows[0] ^
                lanes[piece - 1].rows[(lanes[piece].body - lanes[piece - 1].body) / STRIDE];
    }
    return gaps == 0 && calm == (UINT64_C(2) << strides) - 1;
}

INLINED bool race_lap(shape form, pan_panel *const *panels, pan_subject text, size_t from,
                      size_t end, pan_tally *tally)
{
    lane lanes[PAN_LANES];
    size_t head = (end - from) % STRIDE + (form.pieces > 1 ? STRIDE : 0);
    size_t total = (end - from - head) / STRIDE;
    size_t strides = (total + form.pieces - 1) / form.pieces;
    UNROLLED
    for (size_t i = 0; i < form.panels * form.pieces; i++) {
        pan_panel *panel = panels[i / form.pieces];
        if (i % form.pieces == 0 && !is_ready(panel) && !get_ready(panel)) {
            return false;
        }
        lanes[i].era = panel->machine.era;
        lanes[i].body = from + head + STRIDE * pan_min(i % form.pieces * strides, total - strides);
        lanes[i].calm = 0;
    }
    run_lanes(form, panels, text.text, head, strides, lanes);
    UNROLLED
    for (size_t i = 0; i < form.panels; i++) {
        pan_panel *panel = panels[i];
        const lane *own = lanes + i * form.pieces;
        if (is_calm(form, own, strides) && panel->machine.era == own->era) {
            panel->machine.held = own[form.pieces - 1].rows[strides];
            panel->at = end;
            continue;
        }
        for (size_t piece = 0; piece < form.pieces && panel->missing > 0; piece++) {
            if ((piece > 0 && own[piece].rows[0] == PAN_NO_ROW &&
                 !learn_for_guess(panel, &own[piece], text.text, head)) ||
                !settle(panel, &own[piece], strides, text, tally)) {
                return false;
            }
        }
    }
    return true;
}

INLINED bool race_in_shape(shape form, pan_panel *const *panels, pan_subject text, pan_tally *tally)
{
    size_t shortest = form.pieces == 1 ? 1 : FEWEST_STRIDES_IN_PIECES * STRIDE;
    size_t missing = 1;
    for (size_t from = 0; from + shortest <= text.length && missing > 0;) {
        size_t end = pan_min(text.length, from + form.pieces * MOST_STRIDES * STRIDE);
        if (!race_lap(form, panels, text, from, end, tally)) {
            return false;
        }
        tally->work += PAN_COST_OF_RACED_BYTE * form.panels * (end - from);
        from = end;
        missing = 0;
        for (size_t i = 0; i < form.panels && !tally->has_enough; i++) {
            missing += panels[i]->missing;
        }
    }
    return true;
}

bool pan_race(pan_panel *const *panels, size_t count, pan_subject text, pan_tally *tally)
{
    switch (count) {
    case 1:
        return race_in_shape((shape){1, PAN_LANES}, panels, text, tally);
    case 2:
        return race_in_shape((shape){2, PAN_LANES / 2}, panels, text, tally);
    case 3:
        return race_in_shape((shape){3, 1}, panels, text, tally);
    default:
        return race_in_shape((shape){PAN_LANES, 1}, panels, text, tally);
    }
}
