/*
 * Aho-Corasick as a full DFA, like Snort's "ac-full": 256 transitions a state, one load a byte.
 *
 * It is made as fast and as small as that design allows. States take 16 bits where they fit, and
 * are numbered by depth, so that the busy ones lie together; those that end a word come last, so
 * that one comparison finds them. Case is folded into the table.
 */
#include "engine.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ALPHABET = 256,
    MAX_STATES = 4 * 1024 * 1024 /* 4 GiB of transitions, and as much again while building */
};

#define NO_WORD UINT32_MAX

/* Ends of words form lists, which run on into the list of the state's longest proper suffix. */
typedef struct {
    uint32_t *next;
    uint32_t *first_word;
    uint32_t *next_word;
    uint32_t *by_depth;
    uint32_t states;
} automaton;

typedef struct {
    uint16_t *narrow; /* exactly one of the two tables exists */
    uint32_t *wide;
    uint32_t first_final;
    uint32_t *first_word; /* by state, less first_final */
    uint32_t *next_word;
} dfa;

static uint32_t *row_of(const automaton *machine, uint32_t state)
{
    return machine->next + (size_t)state * ALPHABET;
}

static void insert_word(automaton *machine, byte_span word, uint32_t id, bool caseless)
{
    uint32_t state = 0;
    for (size_t i = 0; i < word.length; i++) {
        int byte = (unsigned char)word.data[i];
        uint32_t *edge = row_of(machine, state) + (caseless ? tolower(byte) : byte);
        if (*edge == 0) {
            machine->first_word[machine->states] = NO_WORD;
            *edge = machine->states++;
        }
        state = *edge;
    }
    machine->next_word[id] = machine->first_word[state];
    machine->first_word[state] = id;
}

static void inherit_words(automaton *machine, uint32_t state, uint32_t suffix)
{
    uint32_t *link = &machine->first_word[state];
    while (*link != NO_WORD) {
        link = &machine->next_word[*link];
    }
    *link = machine->first_word[suffix];
}

/* Breadth first, so that the row of a state's suffix is complete before the state's own. */
static void complete_transitions(automaton *machine)
{
    uint32_t *suffix = allocate(machine->states, sizeof *suffix);
    uint32_t queued = 1;
    for (uint32_t i = 0; i < queued; i++) {
        uint32_t state = machine->by_depth[i];
        uint32_t *row = row_of(machine, state);
        for (size_t byte = 0; byte < ALPHABET; byte++) {
            uint32_t fallback = state == 0 ? 0 : row_of(machine, suffix[state])[byte];
            if (row[byte] == 0) {
                row[byte] = fallback;
            } else {
                suffix[row[byte]] = fallback;
                inherit_words(machine, row[byte], fallback);
                machine->by_depth[queued++] = row[byte];
            }
        }
    }
    free(suffix);
}

/* Returns each state's number in the DFA, and fills in the lists of the final ones. */
static uint32_t *number_states(const automaton *machine, dfa *result)
{
    for (uint32_t state = 0; state < machine->states; state++) {
        result->first_final += machine->first_word[state] == NO_WORD;
    }
    result->first_word = allocate(machine->states - result->first_final, sizeof(uint32_t));
    uint32_t *numbers = allocate(machine->states, sizeof *numbers);
    uint32_t plain = 0;
    uint32_t final = 0;
    for (uint32_t i = 0; i < machine->states; i++) {
        uint32_t state = machine->by_depth[i];
        if (machine->first_word[state] == NO_WORD) {
            numbers[state] = plain++;
        } else {
            result->first_word[final] = machine->first_word[state];
            numbers[state] = result->first_final + final++;
        }
    }
    return numbers;
}

static void write_table(const automaton *machine, bool caseless, dfa *result)
{
    uint32_t *numbers = number_states(machine, result);
    if (machine->states <= UINT16_MAX + 1U) {
        result->narrow = allocate(machine->states, ALPHABET * sizeof(uint16_t));
    } else {
        result->wide = allocate(machine->states, ALPHABET * sizeof(uint32_t));
    }
    for (uint32_t state = 0; state < machine->states; state++) {
        for (int byte = 0; byte < ALPHABET; byte++) {
            uint32_t target = numbers[row_of(machine, state)[caseless ? tolower(byte) : byte]];
            size_t cell = (size_t)numbers[state] * ALPHABET + (size_t)byte;
            if (result->narrow) {
                result->narrow[cell] = (uint16_t)target;
            } else {
                result->wide[cell] = target;
            }
        }
    }
    free(numbers);
}

static void *build(const workload *work, const void *settings, engine_facts *facts)
{
    (void)settings;
    size_t most_states = 1;
    for (size_t i = 0; i < work->patterns.count; i++) {
        most_states += work->patterns.lines[i].length;
    }
    if (most_states > MAX_STATES) {
        snprintf(facts->note, NOTE_SIZE, "may need more than %d states of 1 KiB", MAX_STATES);
        return NULL;
    }
    automaton machine = {.next = allocate(most_states, ALPHABET * sizeof(uint32_t)),
                         .first_word = allocate(most_states, sizeof(uint32_t)),
                         .next_word = allocate(work->patterns.count, sizeof(uint32_t)),
                         .by_depth = allocate(most_states, sizeof(uint32_t)),
                         .states = 1};
    machine.first_word[0] = NO_WORD;
    for (size_t i = 0; i < work->patterns.count; i++) {
        insert_word(&machine, work->patterns.lines[i], (uint32_t)i, work->row.caseless);
    }
    complete_transitions(&machine);

    dfa *result = allocate(1, sizeof *result);
    write_table(&machine, work->row.caseless, result);
    result->next_word = machine.next_word;
    size_t state_size = result->narrow ? sizeof(uint16_t) : sizeof(uint32_t);
    facts->bytes = (size_t)machine.states * ALPHABET * state_size +
                   (machine.states - result->first_final + work->patterns.count) * sizeof(uint32_t);
    snprintf(facts->note, NOTE_SIZE, "%u states of %zu bits", machine.states, state_size * 8);
    free(machine.next);
    free(machine.first_word);
    free(machine.by_depth);
    return result;
}

/* Not inlined, since the other engines pay for a call too. */
__attribute__((noinline)) static void count_match(uint64_t *counts, uint32_t id)
{
    counts[id]++;
}

/* Inlined twice, so that each width of table gets a loop of its own. */
__attribute__((always_inline)) static inline void
walk(dfa table, bool narrow, const unsigned char *input, size_t length, uint64_t *counts)
{
    size_t state = 0;
    for (size_t i = 0; i < length; i++) {
        size_t byte = input[i];
        state = narrow ? (table.narrow + byte)[state * ALPHABET]
                       : (table.wide + byte)[state * ALPHABET];
        if (__builtin_expect(state >= table.first_final, 0)) {
            for (uint32_t id = table.first_word[state - table.first_final]; id != NO_WORD;
                 id = table.next_word[id]) {
                count_match(counts, id);
            }
        }
    }
}

static bool scan(void *state, const batch *todo)
{
    const dfa *table = state;
    const input_half *half = todo->half;
    for (size_t i = todo->from; i < todo->to; i++) {
        if (table->narrow) {
            walk(*table, true, half->starts[i], half->lengths[i], todo->sums->counts);
        } else {
            walk(*table, false, half->starts[i], half->lengths[i], todo->sums->counts);
        }
    }
    return true;
}

static void destroy(void *state)
{
    dfa *table = state;
    free(table->narrow);
    free(table->wide);
    free(table->first_word);
    free(table->next_word);
    free(table);
}

const engine_calls aho_corasick_calls = {.build = build, .scan = scan, .destroy = destroy};
