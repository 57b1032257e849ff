/* The parts of lexing that count or depend on settings, which regular rules cannot do. */
#ifndef GRAMMAR_SPELLING_H
#define GRAMMAR_SPELLING_H

#include "tokens.h"

/* Above every character, group number and repeat count. Larger numbers are read as this. */
#define NUMBER_TOO_LARGE 0x110000U

const uint8_t *grammar_skip_blanks(const uint8_t *text);

/* Reads the digits after any blanks, stopping at `end` or at a byte that is not one. */
uint32_t grammar_read_number(const uint8_t *digits, const uint8_t *end, uint32_t base);

/* Reads the character at the cursor, which is before the limit. Bad UTF-8 gives
 * NUMBER_TOO_LARGE. */
uint32_t grammar_read_character(pattern_lexer *lexer);

/* Whether extended mode ignores this character. */
bool grammar_is_pattern_space(uint32_t character);

/* Moves the cursor past the next newline, or to the limit. */
void grammar_skip_comment(pattern_lexer *lexer);

/* After a "[": whether PCRE2 may see [:name:], [.name.] or [=name=] there. */
bool grammar_may_be_posix_name(const pattern_lexer *lexer);

/* Applies letters such as "^i" or "s-mx" to `options`. */
uint32_t grammar_apply_option_letters(uint32_t options, const uint8_t *letters, const uint8_t *end);

#endif
