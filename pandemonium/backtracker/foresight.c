/* An instruction's first bytes are those before which it may succeed. At the end of the record
 * there is no byte, and every way is tried. */
#include "backtracker/foresight.h"

#include <stdlib.h>

#include "outline/outline.h"

enum {
    LONGEST_SOUGHT_TEXT = 256 /* comparisons made in seeking are not charged for */
};

typedef struct {
    pan_programs *programs;
    uint32_t base;       /* the program's first instruction */
    pan_nibbles *firsts; /* from there on */
    bool utf8;
} foresight;

static pan_nibbles *firsts_of(const foresight *ahead, uint32_t instruction)
{
    return &ahead->firsts[instruction - ahead->base];
}

static pan_nibbles two_bytes(unsigned one, unsigned other)
{
    pan_nibbles set = {0};
    pan_nibbles_flip(&set, one);
    if (other != one) {
        pan_nibbles_flip(&set, other);
    }
    return set;
}

static pan_nibbles first_bytes(const foresight *ahead, const pan_instruction *step)
{
    pan_nibbles set;
    switch (step->operation) {
    case PAN_DO_TEXT: {
        const uint8_t *text = ahead->programs->pool.bytes.items + step->value;
        return two_bytes(text[0], text[0] ^ text[step->min]);
    }
    case PAN_DO_RUN:
    case PAN_DO_WIDE_RUN:
        set = *pan_set_in(ahead->programs, step->value);
        if (step->min == 0) {
            pan_nibbles_unite(&set, firsts_of(ahead, step->next));
        }
        return set;
    case PAN_DO_FORK:
        set = *firsts_of(ahead, step->next);
        pan_nibbles_unite(&set, firsts_of(ahead, step->other));
        return set;
    case PAN_DO_EDGE:
        return step->value == PAN_EDGE_END || step->value == PAN_EDGE_FINAL_NEWLINE ||
                       step->value == PAN_EDGE_LINE_END
                   ? two_bytes('\n', '\n')
                   : *firsts_of(ahead, step->next);
    case PAN_DO_WIDE_EDGE:
    case PAN_DO_SAVE:
        return *firsts_of(ahead, step->next);
    case PAN_DO_OPEN:
        return *firsts_of(ahead, step->other != PAN_NO_INSTRUCTION ? step->other : step->next);
    default:
        /* What follows a part that is not backtracked into must not steer the choices within it. */
        memset(&set, UINT8_MAX, sizeof set);
        return set;
    }
}

/* Only a loop's fork leads to a later instruction, so without loops one pass settles all. */
static void find_first_bytes(const foresight *ahead)
{
    const pan_programs *programs = ahead->programs;
    for (bool again = true; again;) {
        bool loops = false;
        bool changed = false;
        for (uint32_t at = ahead->base; at < programs->instructions.count; at++) {
            const pan_instruction *step = &programs->instructions.items[at];
            pan_nibbles set = first_bytes(ahead, step);
            loops |= step->next > at || step->other > at;
            changed |= memcmp(&set, firsts_of(ahead, at), sizeof set) != 0;
            *firsts_of(ahead, at) = set;
        }
        again = loops && changed;
    }
}

static bool store_firsts(const foresight *ahead, uint32_t instruction, uint32_t *offset)
{
    const uint8_t leads = 0xF0; /* in the row of high bytes */
    pan_nibbles set = *firsts_of(ahead, instruction);
    for (size_t i = 0; ahead->utf8 && i < sizeof set.rows[1]; i++) {
        set.rows[1][i] &= leads;
    }
    return pan_intern_offset(&ahead->programs->pool, &set, sizeof set, offset);
}

static uint32_t past_saves(const pan_instruction *steps, uint32_t at, bool and_edges)
{
    while (steps[at].operation == PAN_DO_SAVE ||
           (and_edges &&
            (steps[at].operation == PAN_DO_EDGE || steps[at].operation == PAN_DO_WIDE_EDGE))) {
        at = steps[at].next;
    }
    return at;
}

static uint32_t first_text(const pan_instruction *steps, uint32_t from)
{
    uint32_t at = past_saves(steps, from, true);
    return steps[at].operation == PAN_DO_TEXT && steps[at].min <= LONGEST_SOUGHT_TEXT
               ? at
               : PAN_NO_INSTRUCTION;
}

static bool inform_run(const foresight *ahead, pan_instruction *run)
{
    if (run->min == run->max ||
        !pan_nibbles_meet(pan_set_in(ahead->programs, run->value), firsts_of(ahead, run->next))) {
        run->greed = GRAMMAR_POSSESSIVE;
    }
    if (run->greed == GRAMMAR_POSSESSIVE) {
        return true;
    }
    run->other = first_text(ahead->programs->instructions.items, run->next);
    return store_firsts(ahead, run->next, &run->follow);
}

static uint32_t leader_of(const pan_instruction *steps, uint32_t entry)
{
    uint32_t at = past_saves(steps, entry, false);
    return steps[at].operation == PAN_DO_RUN && steps[at].max == PAN_UNBOUNDED
               ? at
               : first_text(steps, entry);
}

bool pan_add_foresight(pan_programs *programs, pan_program *program)
{
    pan_instruction *steps = programs->instructions.items;
    foresight ahead = {programs, (uint32_t)programs->instructions.count - program->size,
                       calloc(program->size, sizeof(pan_nibbles)),
                       program->reading == PAN_READS_UTF8};
    if (ahead.firsts == NULL) {
        return false;
    }
    find_first_bytes(&ahead);
    program->leader = leader_of(steps, program->entry);
    bool done = store_firsts(&ahead, program->entry, &program->first_bytes);
    for (size_t at = ahead.base; done && at < programs->instructions.count; at++) {
        pan_instruction *step = &steps[at];
        if (step->operation == PAN_DO_RUN || step->operation == PAN_DO_WIDE_RUN) {
            done = inform_run(&ahead, step);
        } else if (step->operation == PAN_DO_FORK) {
            done = store_firsts(&ahead, step->next, &step->value) &&
                   store_firsts(&ahead, step->other, &step->follow);
        }
    }
    free(ahead.firsts);
    return done;
}
