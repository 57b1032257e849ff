/*
 * Unicode tables stay in PCRE2. The ASCII part of a property never changes between Unicode
 * versions and is small, so it is kept here, for the properties that rules really use.
 */
#include "ascii_sets.h"

#include <string.h>

#include "grammar.h"

/* Bits for the characters first to last, which lie in the same block of 64. */
#define SPAN(first, last) ((UINT64_MAX >> (63 - ((last) - (first)))) << ((first)&63))
#define ONE(character) SPAN(character, character)

#define DIGITS SPAN('0', '9')
#define SPACES (SPAN('\t', '\r') | ONE(' '))
#define UPPERS SPAN('A', 'Z')
#define LOWERS SPAN('a', 'z')
#define LETTERS (UPPERS | LOWERS)
#define LOW_GRAPHS SPAN('!', '?')
#define HIGH_GRAPHS SPAN('@', '~')
#define LOW_MATH (ONE('+') | SPAN('<', '>'))
#define HIGH_MATH (ONE('|') | ONE('~'))
#define MODIFIERS (ONE('^') | ONE('`'))
#define LOW_SYMBOLS (LOW_MATH | ONE('$'))
#define HIGH_SYMBOLS (HIGH_MATH | MODIFIERS)

/* No name in the tables below is longer. */
#define LONGEST_NAME 15U

static const ascii_set named_sets[] = {
    [NAMED_ALNUM] = {{DIGITS, LETTERS}},
    [NAMED_ALPHA] = {{0, LETTERS}},
    [NAMED_ASCII] = {{UINT64_MAX, UINT64_MAX}},
    [NAMED_BLANK] = {{ONE('\t') | ONE(' '), 0}},
    [NAMED_CNTRL] = {{SPAN(0, 31), ONE(127)}},
    [NAMED_DIGIT] = {{DIGITS, 0}},
    [NAMED_GRAPH] = {{LOW_GRAPHS, HIGH_GRAPHS}},
    [NAMED_LOWER] = {{0, LOWERS}},
    [NAMED_PRINT] = {{LOW_GRAPHS | ONE(' '), HIGH_GRAPHS}},
    [NAMED_PUNCT] = {{LOW_GRAPHS & ~DIGITS, HIGH_GRAPHS & ~LETTERS}},
    [NAMED_SPACE] = {{SPACES, 0}},
    [NAMED_UPPER] = {{0, UPPERS}},
    [NAMED_WORD] = {{DIGITS, LETTERS | ONE('_')}},
    [NAMED_XDIGIT] = {{DIGITS, SPAN('A', 'F') | SPAN('a', 'f')}},
};

/* Each list of names starts and ends with a space. */
static const struct {
    const char *names;
    ascii_set members;
} properties[] = {
    {" l l& lc latin latn ", {{0, LETTERS}}},
    {" lu ", {{0, UPPERS}}},
    {" ll ", {{0, LOWERS}}},
    {" n nd ", {{DIGITS, 0}}},
    {" z zs ", {{ONE(' '), 0}}},
    {" c cc ", {{SPAN(0, 31), ONE(127)}}},
    {" p ", {{LOW_GRAPHS & ~DIGITS & ~LOW_SYMBOLS, HIGH_GRAPHS & ~LETTERS & ~HIGH_SYMBOLS}}},
    {" pc ", {{0, ONE('_')}}},
    {" pd ", {{ONE('-'), 0}}},
    {" ps ", {{ONE('('), ONE('[') | ONE('{')}}},
    {" pe ", {{ONE(')'), ONE(']') | ONE('}')}}},
    {" s ", {{LOW_SYMBOLS, HIGH_SYMBOLS}}},
    {" sc ", {{ONE('$'), 0}}},
    {" sk ", {{0, MODIFIERS}}},
    {" sm ", {{LOW_MATH, HIGH_MATH}}},
    {" any ", {{UINT64_MAX, UINT64_MAX}}},
    {" xan ", {{DIGITS, LETTERS}}},
    {" xps xsp ", {{SPACES, 0}}},
    {" xwd ", {{DIGITS, LETTERS | ONE('_')}}},
    {" cf cn co cs lm lo lt m mc me mn nl no pf pi so zl zp arabic armenian bengali cyrillic"
     " devanagari georgian greek han hangul hebrew hiragana katakana tamil thai ",
     {{0, 0}}},
};

/* Whether a caseless property of one case takes in the others depends on the release of PCRE2. */
static ascii_bounds property_bounds(ascii_set members, bool one_case, uint32_t options)
{
    ascii_bounds bounds = {members, members};
    if (one_case && (options & GRAMMAR_CASELESS)) {
        bounds.possible.bits[1] |= LETTERS;
    }
    return bounds;
}

ascii_bounds grammar_named_members(named_set name, uint32_t options)
{
    bool one_case = name == NAMED_LOWER || name == NAMED_UPPER;
    if (one_case && (options & (GRAMMAR_CASELESS | GRAMMAR_UCP)) == GRAMMAR_CASELESS) {
        name = NAMED_ALPHA;
    }
    return property_bounds(named_sets[name], one_case, options);
}

uint64_t grammar_named_leads(named_set name)
{
    switch (name) {
    case NAMED_DIGIT:
        return ONE(0xD9) | ONE(0xDB) | SPAN(0xDF, 0xE1) | ONE(0xEA) | SPAN(0xEF, 0xF0);
    case NAMED_BLANK:
    case NAMED_SPACE:
        return ONE(0xC2) | SPAN(0xE1, 0xE3);
    case NAMED_XDIGIT:
        return ONE(0xEF); /* the full-width forms, from PCRE2 10.43 */
    default:
        return UINT64_MAX;
    }
}

/* Writes " name " as PCRE2 compares names: in lower case, without spaces, - and _. */
static bool normalise(const uint8_t *name, size_t length, char key[LONGEST_NAME + 3])
{
    size_t used = 0;
    key[used++] = ' ';
    for (size_t i = 0; i < length; i++) {
        uint8_t byte = name[i];
        if (byte == ' ' || byte == '-' || byte == '_') {
            continue;
        }
        if (used > LONGEST_NAME || byte == 0) {
            return false;
        }
        key[used++] = (char)(byte >= 'A' && byte <= 'Z' ? byte | 0x20 : byte);
    }
    key[used++] = ' ';
    key[used] = '\0';
    return true;
}

ascii_bounds grammar_property_members(const uint8_t *name, size_t length, uint32_t options)
{
    char key[LONGEST_NAME + 3];
    if (normalise(name, length, key)) {
        for (size_t i = 0; i < sizeof properties / sizeof properties[0]; i++) {
            if (strstr(properties[i].names, key) != NULL) {
                bool one_case = strstr(" lu ll lt ", key) != NULL;
                return property_bounds(properties[i].members, one_case, options);
            }
        }
    }
    return (ascii_bounds){.possible = named_sets[NAMED_ASCII]};
}
