#include "scan/automaton.h"

/* 8 MiB and 4 MiB of address space at most, and room for the longest word besides. Pages are
 * touched only as states are made. */
#define MAX_TRANSITIONS 1048576U
#define MAX_STATES 131072U

/* In a transition's owner: the next state ends a word. */
#define WORD_ENDS 0x80000000U
#define NONE UINT32_MAX

#define FIRST_CREDIT 524288
#define TRANSITION_PRICE 6

/* Input is read in pieces, to notice one that repeats and leads back to the same state. */
#define PIECE_SIZE 96U

bool b2_automaton_init(b2_automaton *automaton, const b2_words *words)
{
    automaton->words = words;
    automaton->state_capacity = b2_min(words->text_size + 1, MAX_STATES + words->longest);
    automaton->transition_capacity =
        b2_min(automaton->state_capacity * 256, MAX_TRANSITIONS + 2 * words->longest);
    automaton->transitions = malloc(automaton->transition_capacity * sizeof(b2_transition));
    automaton->prefixes = malloc(automaton->state_capacity * sizeof(b2_prefix));
    automaton->order = malloc(b2_max(words->count, 1) * sizeof(uint32_t));
    automaton->credit = FIRST_CREDIT;
    return automaton->transitions != NULL && automaton->prefixes != NULL &&
           automaton->order != NULL;
}

void b2_automaton_release(b2_automaton *automaton)
{
    free(automaton->transitions);
    free(automaton->prefixes);
    free(automaton->order);
}

size_t b2_automaton_bytes(const b2_automaton *automaton)
{
    return automaton->transition_capacity * sizeof *automaton->transitions +
           automaton->state_capacity * sizeof *automaton->prefixes +
           b2_max(automaton->words->count, 1) * sizeof *automaton->order;
}

/* Bytes that no word has share one class, which keeps rows short. */
static void prepare(b2_automaton *self)
{
    const b2_words *words = self->words;
    bool used[256] = {false};
    for (size_t i = 0; i < words->text_size; i++) {
        used[words->text[i] & ~words->fold] = true;
    }
    for (size_t byte = 0; byte < 256; byte++) {
        if (used[byte]) {
            self->classes[byte] = (uint8_t)self->class_count++;
        }
    }
    for (size_t byte = 0; byte < 256; byte++) {
        size_t folded = byte & ~(size_t)words->fold;
        self->classes[byte] = used[folded] ? self->classes[folded] : (uint8_t)self->class_count;
    }
    self->class_count += self->class_count < 256;
    self->spacing = self->class_count;
    for (uint32_t i = 0; i < words->count; i++) {
        self->order[i] = i;
    }
}

/* The root, where every chain of fallbacks ends, has its row to itself. */
static uint32_t row_of(const b2_automaton *self, uint32_t state)
{
    return state == 0 ? 0 : self->class_count + (state - 1) * self->spacing;
}

static uint32_t state_of(const b2_automaton *self, uint32_t row)
{
    return row == 0 ? 0 : (row - self->class_count) / self->spacing + 1;
}

/* NONE if memory is full; the next restart then begins afresh. */
static uint32_t add_state(b2_automaton *self, b2_prefix prefix)
{
    uint32_t state = (uint32_t)self->state_count;
    size_t end = row_of(self, state) + self->class_count;
    if (state == self->state_capacity || end > self->transition_capacity) {
        self->spacing -= state < self->state_capacity ? self->spacing / 2 : 0;
        self->state_count = 0;
        return NONE;
    }
    size_t fresh = state <= 1 ? self->class_count : self->spacing;
    memset(self->transitions + end - fresh, 0xFF, fresh * sizeof(b2_transition));
    self->prefixes[self->state_count++] = prefix;
    self->credit -= TRANSITION_PRICE + (int64_t)fresh / 16;
    return state;
}

void b2_automaton_restart(b2_automaton *automaton)
{
    if (automaton->class_count == 0) {
        prepare(automaton);
    }
    if (automaton->state_count == 0) {
        add_state(automaton, (b2_prefix){.past = (uint32_t)automaton->words->count});
    }
    automaton->state = 0;
}

size_t b2_automaton_depth(const b2_automaton *automaton)
{
    return automaton->prefixes[automaton->state].depth;
}

/* The state after `from` on this class, given the one after its fallback. */
static uint32_t find_next(b2_automaton *self, b2_prefix *from, uint8_t byte_class,
                          uint32_t fallen_back)
{
    self->credit -= TRANSITION_PRICE;
    for (uint32_t child = from->first_child; child != 0; child = self->prefixes[child].sibling) {
        if (self->prefixes[child].last_class == byte_class) {
            return child;
        }
        self->credit--;
    }
    const b2_words *words = self->words;
    b2_prefix child = {.unclaimed = from->unclaimed,
                       .depth = from->depth + 1,
                       .fallback = fallen_back,
                       .sibling = from->first_child,
                       .last_class = byte_class,
                       .word_ends = self->prefixes[fallen_back].word_ends};
    self->credit -= (from->past - from->unclaimed) / 2;
    for (uint32_t i = from->unclaimed; i < from->past; i++) {
        uint32_t index = self->order[i];
        const b2_word *word = &words->list[index];
        if (word->length > from->depth &&
            self->classes[words->text[word->text + from->depth]] == byte_class) {
            self->order[i] = self->order[from->unclaimed];
            self->order[from->unclaimed++] = index;
            child.word_ends |= word->length == child.depth;
        }
    }
    child.past = from->unclaimed;
    if (child.past == child.unclaimed) {
        return fallen_back;
    }
    from->first_child = add_state(self, child);
    return from->first_child;
}

static uint32_t cached_next(const b2_automaton *self, uint32_t state, uint8_t byte_class)
{
    uint32_t row = row_of(self, state);
    b2_transition cached = self->transitions[row + byte_class];
    return (cached.owner & ~WORD_ENDS) == row ? state_of(self, cached.next) : NONE;
}

/* The current state's next, worked out along its chain of fallbacks; NONE if memory is full. */
static uint32_t learn_next(b2_automaton *self, uint8_t byte_class)
{
    uint32_t state = self->state;
    uint32_t next = NONE;
    while (state != 0 &&
           (next = cached_next(self, self->prefixes[state].fallback, byte_class)) == NONE) {
        self->prefixes[self->prefixes[state].fallback].waiting = state;
        state = self->prefixes[state].fallback;
    }
    for (;; state = self->prefixes[state].waiting) {
        next = find_next(self, &self->prefixes[state], byte_class, state != 0 ? next : 0);
        if (next == NONE) {
            return NONE;
        }
        uint32_t row = row_of(self, state);
        self->transitions[row + byte_class] = (b2_transition){
            row | (self->prefixes[next].word_ends ? WORD_ENDS : 0), row_of(self, next)};
        if (state == self->state) {
            return next;
        }
    }
}

/* Follows known transitions that end no word, and returns how far it came. */
static size_t follow(b2_automaton *self, const uint8_t *data, size_t at, size_t limit)
{
    size_t row = row_of(self, self->state);
    while (at < limit) {
        size_t row_before = row;
        size_t first = at;
        for (size_t end = b2_min(at + PIECE_SIZE, limit); at < end; at++) {
            const b2_transition *column = self->transitions + self->classes[data[at]];
            __asm__("" : "+r"(column)); /* keeps this addition off the chain of loads */
            if (B2_UNLIKELY(column[row].owner != row)) {
                self->state = state_of(self, (uint32_t)row);
                return at;
            }
            row = column[row].next;
        }
        while (row == row_before && limit - at >= PIECE_SIZE &&
               memcmp(data + at, data + first, PIECE_SIZE) == 0) {
            at += PIECE_SIZE;
        }
    }
    self->state = state_of(self, (uint32_t)row);
    return at;
}

b2_automaton_result b2_automaton_run(b2_automaton *automaton, const uint8_t *data, size_t *at,
                                     size_t limit)
{
    while ((*at = follow(automaton, data, *at, limit)) < limit) {
        uint8_t byte_class = automaton->classes[data[*at]];
        uint32_t next = cached_next(automaton, automaton->state, byte_class);
        if (next == NONE &&
            (automaton->credit <= 0 || (next = learn_next(automaton, byte_class)) == NONE)) {
            return B2_GAVE_UP;
        }
        automaton->state = next;
        ++*at;
        if (automaton->prefixes[next].word_ends) {
            return B2_WORD_MAY_END;
        }
    }
    return B2_REACHED_LIMIT;
}
