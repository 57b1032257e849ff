/*
 * Subjects that match a pattern, or nearly: a random walk through its tree spells a likely match,
 * which is then damaged a little and surrounded with noise. A fault in the parser can only make
 * these subjects less pointed, as PCRE2 judges them.
 */
#include "pattern_case.h"

#include <stdlib.h>

/* Keeps nested repeats from spelling subjects that take PCRE2 long. */
#define LONGEST_WALK 1000U
#define CLASS_ATTEMPTS 40U

/* Each row is one character in its cases; the other case often has another length in UTF-8. */
static const uint32_t case_rows[][3] = {
    {'k', 'K', 0x212A},         {'s', 'S', 0x17F},      {0xE9, 0xC9, 0xC9},
    {0xDF, 0x1E9E, 0x1E9E},     {0x3C3, 0x3C2, 0x3A3},  {0xB5, 0x39C, 0x3BC},
    {0xFF, 0x178, 0x178},       {0x160, 0x161, 0x161},  {0xC5, 0xE5, 0x212B},
    {0x23A, 0x2C65, 0x23A},     {0x430, 0x410, 0x410},  {0x440, 0x420, 0x420},
    {0x42F, 0x44F, 0x44F},      {0x451, 0x401, 0x401},  {0x434, 0x414, 0x1C81},
    {0x43E, 0x41E, 0x1C82},     {0x441, 0x421, 0x1C83}, {0x442, 0x1C84, 0x1C85},
    {0x10400, 0x10428, 0x10428}};
static const uint32_t noise[] = {'a', 'b', 'a', 'b', ' ',  ' ',  'c',  'A', '1',
                                 '0', '-', '.', '_', '\t', '\r', '\n', 'x', 0};
static const uint32_t high_noise[] = {0x85,   0xA0,   0xE9,   0xB2,    0x17F,  0x301,
                                      0x430,  0x663,  0xFF11, 0x1D7CE, 0x3000, 0x2003,
                                      0x2028, 0x20AC, 0x212A, 0x4E2D,  0x1F600};

typedef struct {
    random_source *random;
    text *out;
    bool utf8;
    bool stray_bytes; /* write some characters in Windows-1252, although the subject is UTF-8 */
    bool ascii_only;  /* in classes and noise */
    text captured;    /* the latest group, for references and calls to repeat */
} walker;

static void walk(walker *state, const grammar_node *node);

static bool one_in(const walker *state, size_t odds)
{
    return random_below(state->random, odds) == 0;
}

static void put(walker *state, uint32_t character)
{
    if (state->utf8 && state->stray_bytes && (character == 0x20AC || character == 0x160)) {
        text_add_character(state->out, character == 0x160 ? 0x8A : 0x80, false);
    } else {
        bool stray = state->stray_bytes && character < 0x100 && !one_in(state, 3);
        text_add_character(state->out, character, state->utf8 && !stray);
    }
}

static uint32_t noise_character(const walker *state)
{
    if (!state->ascii_only && one_in(state, 4)) {
        return high_noise[random_below(state->random, COUNT_OF(high_noise))];
    }
    return one_in(state, 3) ? (uint32_t)random_between(state->random, ' ', '~')
                            : noise[random_below(state->random, COUNT_OF(noise))];
}

static uint32_t any_case(const walker *state, uint32_t character)
{
    for (size_t i = 0; i < COUNT_OF(case_rows) * 3 && !state->ascii_only; i++) {
        if (case_rows[i / 3][i % 3] == character) {
            uint32_t other = case_rows[i / 3][random_below(state->random, 3)];
            return state->utf8 || other < 0x100 ? other : character;
        }
    }
    bool letter = (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
    return letter && one_in(state, 2) ? character ^ 0x20 : character;
}

static void put_in_case(walker *state, const grammar_node *node, uint32_t character)
{
    put(state, (node->options & GRAMMAR_CASELESS) ? any_case(state, character) : character);
}

static uint32_t class_member(const walker *state, const grammar_class *set)
{
    if (set->range_count > 0 && one_in(state, 2)) {
        grammar_range range = set->ranges[random_below(state->random, set->range_count)];
        return one_in(state, 2) ? range.first : range.last;
    }
    for (unsigned i = 0; i < CLASS_ATTEMPTS; i++) {
        uint32_t character = noise_character(state);
        bool member =
            character < 0x100 ? grammar_class_has(set, character) : set->high > GRAMMAR_HIGH_NONE;
        if (member && (character != '\n' || one_in(state, 8))) {
            return character;
        }
    }
    uint32_t start = (uint32_t)random_below(state->random, 0x100);
    for (uint32_t i = 0; i < 0x100; i++) {
        if (grammar_class_has(set, (start + i) % 0x100)) {
            return (start + i) % 0x100;
        }
    }
    return start;
}

/* Mostly at a bound, and now and then just outside one. */
static void walk_repeat(walker *state, const grammar_node *node)
{
    size_t min = node->repeat.min;
    size_t max = node->repeat.max;
    if (max == GRAMMAR_UNBOUNDED) {
        max = min + (one_in(state, 12) ? (one_in(state, 4) ? 200 : 70) : 3);
    }
    size_t count = one_in(state, 3)   ? min
                   : one_in(state, 2) ? max
                                      : random_between(state->random, min, max);
    if (one_in(state, 16)) {
        count = min > 0 && one_in(state, 2) ? min - 1 : max + 1;
    }
    for (; count > 0 && state->out->length < LONGEST_WALK; count--) {
        walk(state, node->child);
        count = count > LONGEST_WALK ? LONGEST_WALK : count;
    }
}

static void walk_one_of(walker *state, const grammar_node *first)
{
    const grammar_node *chosen = first;
    size_t seen = 1;
    for (const grammar_node *other = first->next; other != NULL; other = other->next) {
        chosen = one_in(state, ++seen) ? other : chosen;
    }
    walk(state, chosen);
}

static void walk_group(walker *state, const grammar_node *node)
{
    size_t start = state->out->length;
    walk(state, node->child);
    if (node->group.capture != 0 && (state->captured.length == 0 || one_in(state, 3))) {
        text_clear(&state->captured);
        text_add(&state->captured, state->out->bytes + start, state->out->length - start);
    }
}

static void walk(walker *state, const grammar_node *node)
{
    switch (node->kind) {
    case GRAMMAR_LITERAL:
        for (size_t i = 0; i < node->literal.length; i++) {
            put_in_case(state, node, node->literal.characters[i]);
        }
        break;
    case GRAMMAR_CLASS:
        put_in_case(state, node, class_member(state, node->set));
        break;
    case GRAMMAR_SEQUENCE:
        for (const grammar_node *item = node->child; item != NULL; item = item->next) {
            walk(state, item);
        }
        break;
    case GRAMMAR_ALTERNATION:
        walk_one_of(state, node->child);
        break;
    case GRAMMAR_CONDITIONAL:
        walk_one_of(state, node->child->next);
        break;
    case GRAMMAR_REPEAT:
        walk_repeat(state, node);
        break;
    case GRAMMAR_GROUP:
        walk_group(state, node);
        break;
    case GRAMMAR_LOOKAROUND:
        if (one_in(state, node->look.negated ? 4 : 2)) {
            walk(state, node->child);
        }
        break;
    case GRAMMAR_REFERENCE:
    case GRAMMAR_CALL:
        if (state->out->length < LONGEST_WALK) {
            text_add(state->out, state->captured.bytes, state->captured.length);
        }
        break;
    case GRAMMAR_LINE_BREAK:
        text_add_string(state->out, one_in(state, 2) ? "\r\n" : "\f");
        break;
    case GRAMMAR_CLUSTER:
    case GRAMMAR_CODE_UNIT:
        put(state, noise_character(state));
        break;
    default:
        break;
    }
}

static void put_noise(walker *state)
{
    size_t count = one_in(state, 2) ? 0 : random_below(state->random, one_in(state, 8) ? 140 : 4);
    for (; count > 0; count--) {
        uint32_t character = noise_character(state);
        put(state, character == '\n' && !one_in(state, 4) ? ' ' : character);
    }
}

/* Drops, adds, replaces or doubles a few bytes. In UTF-8 this also cuts characters apart. */
static void damage(walker *state)
{
    text *subject = state->out;
    size_t offset = random_below(state->random, subject->length + 1);
    size_t left = subject->length - offset;
    text addition = {0};
    if (one_in(state, 4)) {
        text_add(&addition, subject->bytes + offset, random_below(state->random, left + 1));
    } else if (one_in(state, 2)) {
        text_add_character(&addition, noise_character(state), state->utf8);
    }
    text_splice(subject, offset, left > 0 && !one_in(state, 3), &addition);
    text_free(&addition);
}

static void put_attempt(walker *state, const grammar_tree *tree, const text *pattern)
{
    if (tree->root == NULL || (tree->reason != NULL && one_in(state, 2))) {
        text_add(state->out, pattern->bytes, pattern->length);
    } else {
        walk(state, tree->root);
    }
    while (one_in(state, 3)) {
        damage(state);
    }
}

void add_random_subjects(pattern_case *target, random_source *random, size_t count)
{
    grammar_arena *arena = grammar_arena_new();
    grammar_tree tree;
    if (arena == NULL || !grammar_parse(arena, target->pattern.bytes, target->pattern.length,
                                        grammar_options_of(target->flags), &tree)) {
        abort();
    }
    for (; count > 0; count--) {
        walker state = {.random = random, .utf8 = tree.options & GRAMMAR_UTF};
        state.out = text_list_add(&target->subjects);
        state.stray_bytes = one_in(&state, 6);
        state.ascii_only = one_in(&state, 2);
        do {
            put_noise(&state);
            put_attempt(&state, &tree, &target->pattern);
        } while (one_in(&state, 5));
        put_noise(&state);
        text_free(&state.captured);
    }
    grammar_arena_free(arena);
}
