/*
 * The defence against floods: an Aho-Corasick automaton over the folded words, whose time does not
 * depend on the input. It is built lazily in fixed memory, so it costs nothing until a flood comes,
 * and then holds only the states that the flood visits. It tells where a word may end; the motifs
 * and tries still do the reporting.
 */
#ifndef BOUMA2_SCAN_AUTOMATON_H
#define BOUMA2_SCAN_AUTOMATON_H

#include "words.h"

/* The words that start with one prefix. */
typedef struct {
    uint32_t unclaimed, past; /* those not yet given to a child: a range of `order` */
    uint32_t depth;
    uint32_t fallback;             /* the state of its longest proper suffix */
    uint32_t waiting;              /* the state that needs this one's transition for its own */
    uint32_t first_child, sibling; /* 0, the root, for none */
    uint8_t last_class;
    bool word_ends;
} b2_prefix;

/* Rows of transitions may overlap, so each names the row that it is valid for. */
typedef struct {
    uint32_t owner, next;
} b2_transition;

typedef struct {
    const b2_words *words;
    b2_transition *transitions; /* a cache: what one row loses to another is worked out again */
    b2_prefix *prefixes;
    uint32_t *order; /* indexes of words */
    size_t transition_capacity, state_capacity, state_count;
    uint32_t class_count; /* 0 until first use */
    uint32_t spacing;     /* of rows: class_count at first, and halved whenever they run out */
    uint8_t classes[256];
    uint32_t state;

    /* Building is paid for from this, in units of about one trie visit. The caller adds what a
     * flood cost it, so a flood that the automaton cannot hold wastes only a bounded share. */
    int64_t credit;
} b2_automaton;

typedef enum {
    B2_REACHED_LIMIT,
    B2_WORD_MAY_END,
    B2_GAVE_UP
} b2_automaton_result;

/* Takes a zeroed object, and only reserves memory. False if there is none. */
bool b2_automaton_init(b2_automaton *automaton, const b2_words *words);
void b2_automaton_release(b2_automaton *automaton);
size_t b2_automaton_bytes(const b2_automaton *automaton);

/* Returns to the state before any input. */
void b2_automaton_restart(b2_automaton *automaton);

/* Reads from data[*at] to `limit`, or until a word may end at *at, or credit or memory runs out. */
b2_automaton_result b2_automaton_run(b2_automaton *automaton, const uint8_t *data, size_t *at,
                                     size_t limit);

/* No word that is under way, or just ended, started more than this many bytes ago. */
size_t b2_automaton_depth(const b2_automaton *automaton);

#endif
