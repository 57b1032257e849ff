/* Nothing here reads past the zero byte at the lexer's limit. */
#include "spelling.h"

#include "encodings.h"

#define NEXT_LINE 0x85U
#define LEFT_TO_RIGHT_MARK 0x200EU
#define RIGHT_TO_LEFT_MARK 0x200FU
#define LINE_SEPARATOR 0x2028U
#define PARAGRAPH_SEPARATOR 0x2029U

static uint32_t digit_value(uint32_t byte)
{
    uint32_t letter = (byte | 0x20) - 'a';
    if (byte - '0' < 10) {
        return byte - '0';
    }
    return letter < 6 ? letter + 10 : UINT32_MAX;
}

const uint8_t *grammar_skip_blanks(const uint8_t *text)
{
    while (*text == ' ' || *text == '\t') {
        text++;
    }
    return text;
}

uint32_t grammar_read_number(const uint8_t *digits, const uint8_t *end, uint32_t base)
{
    uint32_t number = 0;
    for (digits = grammar_skip_blanks(digits); digits < end && digit_value(*digits) < base;
         digits++) {
        number = number * base + digit_value(*digits);
        if (number >= NUMBER_TOO_LARGE) {
            return NUMBER_TOO_LARGE;
        }
    }
    return number;
}

uint32_t grammar_read_character(pattern_lexer *lexer)
{
    uint32_t character = *lexer->cursor;
    if (character < 0x80 || !(lexer->options & GRAMMAR_UTF)) {
        lexer->cursor++;
        return character;
    }
    size_t length =
        pan_utf8_decode(lexer->cursor, (size_t)(lexer->limit - lexer->cursor), &character);
    lexer->cursor += length;
    return length == 1 ? NUMBER_TOO_LARGE : character;
}

static bool is_vertical_space(uint32_t character)
{
    return (character >= '\n' && character <= '\r') || character == NEXT_LINE ||
           character == LINE_SEPARATOR || character == PARAGRAPH_SEPARATOR;
}

bool grammar_is_pattern_space(uint32_t character)
{
    return character == ' ' || character == '\t' || is_vertical_space(character) ||
           character == LEFT_TO_RIGHT_MARK || character == RIGHT_TO_LEFT_MARK;
}

static bool starts_newline(grammar_newline newline, uint32_t character, uint8_t next)
{
    switch (newline) {
    case GRAMMAR_NEWLINE_CR:
        return character == '\r';
    case GRAMMAR_NEWLINE_CRLF:
        return character == '\r' && next == '\n';
    case GRAMMAR_NEWLINE_ANYCRLF:
        return character == '\r' || character == '\n';
    case GRAMMAR_NEWLINE_ANY:
        return is_vertical_space(character);
    case GRAMMAR_NEWLINE_NUL:
        return character == 0;
    default:
        return character == '\n';
    }
}

void grammar_skip_comment(pattern_lexer *lexer)
{
    /* The LF of a CR LF is left behind, for extended mode to ignore. */
    while (lexer->cursor < lexer->limit) {
        uint32_t character = grammar_read_character(lexer);
        if (starts_newline(lexer->newline, character, *lexer->cursor)) {
            return;
        }
    }
}

bool grammar_may_be_posix_name(const pattern_lexer *lexer)
{
    uint8_t mark = *lexer->cursor;
    if (mark != ':' && mark != '.' && mark != '=') {
        return false;
    }
    /* Stopping at the next such opening keeps the work linear. */
    for (const uint8_t *next = lexer->cursor + 1; next < lexer->limit; next++) {
        if (next[0] == '[' && next[1] == mark) {
            return false;
        }
        if (*next == ']') {
            return next[-1] == mark || next[-1] == '\\';
        }
    }
    return false;
}

static uint32_t option_of(const uint8_t *letter)
{
    switch (*letter) {
    case 'i':
        return GRAMMAR_CASELESS;
    case 'm':
        return GRAMMAR_MULTILINE;
    case 'n':
        return GRAMMAR_NO_AUTO_CAPTURE;
    case 's':
        return GRAMMAR_DOTALL;
    case 'U':
        return GRAMMAR_UNGREEDY;
    case 'x':
        return letter[1] == 'x' ? GRAMMAR_EXTENDED | GRAMMAR_EXTENDED_MORE : GRAMMAR_EXTENDED;
    default:
        return 0;
    }
}

uint32_t grammar_apply_option_letters(uint32_t options, const uint8_t *letters, const uint8_t *end)
{
    uint32_t set = 0;
    uint32_t cleared = 0;
    uint32_t *target = &set;
    for (; letters < end; letters++) {
        if (*letters == '^') {
            options &= GRAMMAR_UNGREEDY | GRAMMAR_UTF | GRAMMAR_UCP | GRAMMAR_LOOSE_BRACES;
        } else if (*letters == '-') {
            target = &cleared;
        } else {
            *target |= option_of(letters);
        }
    }
    if ((cleared & GRAMMAR_EXTENDED) ||
        (set & (GRAMMAR_EXTENDED | GRAMMAR_EXTENDED_MORE)) == GRAMMAR_EXTENDED) {
        cleared |= GRAMMAR_EXTENDED_MORE;
    }
    return (options | set) & ~cleared;
}
