/* What is known of named classes and Unicode properties without Unicode's tables. */
#ifndef GRAMMAR_ASCII_SETS_H
#define GRAMMAR_ASCII_SETS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CASE_BIT 0x20U

static inline bool is_ascii_letter(uint32_t character)
{
    return (character | CASE_BIT) - 'a' <= 'z' - 'a';
}

typedef enum {
    NAMED_ALNUM,
    NAMED_ALPHA,
    NAMED_ASCII,
    NAMED_BLANK,
    NAMED_CNTRL,
    NAMED_DIGIT,
    NAMED_GRAPH,
    NAMED_LOWER,
    NAMED_PRINT,
    NAMED_PUNCT,
    NAMED_SPACE,
    NAMED_UPPER,
    NAMED_WORD,
    NAMED_XDIGIT
} named_set;

typedef struct {
    uint64_t bits[2];
} ascii_set;

/* The true members include `sure`, and lie within `possible`. */
typedef struct {
    ascii_set sure, possible;
} ascii_bounds;

/* For [:name:], \d, \s and \w, under the GRAMMAR_ options. */
ascii_bounds grammar_named_members(named_set name, uint32_t options);

/* The first bytes that its members above ASCII may have under UCP, as in grammar_class. */
uint64_t grammar_named_leads(named_set name);

/* For \p{name}. A name that is not known may have any members. */
ascii_bounds grammar_property_members(const uint8_t *name, size_t length, uint32_t options);

#endif
