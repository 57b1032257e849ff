/* Makes single instructions, and those for literals and classes. Each function that is given the
 * `next` instruction returns the first of its own. */
#ifndef PAN_BACKTRACKER_CODER_H
#define PAN_BACKTRACKER_CODER_H

#include "backtracker/program.h"
#include "outline/outline.h"

#define PAN_MOST_CODING_WORK 16384U /* nodes visited for one program */
#define PAN_RECENT_SET_BITS 4U

typedef struct {
    uint32_t min, max;
    grammar_greed greed;
} pan_repetition;

#define PAN_ONCE ((pan_repetition){1, 1, GRAMMAR_POSSESSIVE})

typedef struct {
    pan_byte_set set;
    size_t offset; /* in the pool, plus 1 */
} pan_stored_set;

/* Zeroed but for its first three members, it is ready. Its owner frees `text`. */
typedef struct {
    pan_programs *programs;
    pan_charset_origin origin;
    pan_reading reading;
    pan_bytes text;
    pan_stored_set recent_sets[1U << PAN_RECENT_SET_BITS];
    size_t work;
    bool refused; /* the pattern gets no program; also once memory has run out */
    bool failed;
} pan_coder;

/* Returns `had_room`, and notes a lack of it. */
bool pan_check_room(pan_coder *out, bool had_room);

uint32_t pan_code(pan_coder *out, pan_instruction instruction);
uint32_t pan_code_plain(pan_coder *out, pan_operation operation, uint32_t value, uint32_t next);
uint32_t pan_code_edge(pan_coder *out, pan_edge edge, uint32_t next);
uint32_t pan_code_literal(pan_coder *out, const grammar_node *node, uint32_t next);
uint32_t pan_code_bytes(pan_coder *out, const pan_byte_set *set, pan_repetition turns,
                        uint32_t next);

/* If the node takes one character from a set, puts a run of it before *next. */
bool pan_code_as_run(pan_coder *out, const grammar_node *node, pan_repetition turns,
                     uint32_t *next);

/* Adds the bytes that a class or a literal can begin with. False for any other node. */
bool pan_add_first_bytes(pan_coder *out, const grammar_node *node, pan_byte_set *set);

#endif
