/* Watches the tokens, so that quoted text, comments and classes are never mistaken. */
#include "grammar_dialects.h"

#include <string.h>

#include "encodings.h"
#include "parser.h"

#define NEXT_LINE 0x85U
#define BYTE_ESCAPE_LENGTH 4U /* of \xHH and of \ooo */

typedef struct {
    token_watcher watcher; /* first, so that each points to the other */
    grammar_dialect_signs *signs;
    bool braces_are_text, in_class;
    size_t first_lf;
    uint32_t last_byte_escape, byte_escape_before; /* their offsets */
    uint8_t run[PAN_UTF8_MAX];                     /* the latest byte escapes that are adjacent */
    uint32_t run_start, run_length;
} finder;

static void note(grammar_place *place, uint32_t start, uint32_t end)
{
    if (place->end == 0) {
        *place = (grammar_place){start, end};
    }
}

static bool is_byte_escape(const pattern_lexer *lexer)
{
    return lexer->cursor - lexer->start == BYTE_ESCAPE_LENGTH && lexer->start[0] == '\\' &&
           lexer->token.value <= UINT8_MAX;
}

/* A lone byte reads as its Windows-1252 character, so most escapes do match the user's bytes. Those
 * of C1 controls do not, though NEL is often meant. */
static void end_run(finder *state)
{
    for (uint32_t i = 0; i < state->run_length; i++) {
        uint32_t start = state->run_start + i * BYTE_ESCAPE_LENGTH;
        if (state->run[i] != NEXT_LINE && pan_windows_1252(state->run[i]) != state->run[i]) {
            note(&state->signs->byte_escapes, start, start + BYTE_ESCAPE_LENGTH);
        }
    }
    state->run_length = 0;
}

/* Nor do escapes that together spell a character. */
static void see_byte_escape(finder *state, uint8_t byte, uint32_t start)
{
    bool continues = pan_is_continuation(byte) && state->run_length < PAN_UTF8_MAX &&
                     state->run_start + state->run_length * BYTE_ESCAPE_LENGTH == start;
    if (!continues) {
        end_run(state);
        state->run_start = start;
    }
    state->run[state->run_length++] = byte;
    if (pan_utf8_length(state->run, state->run_length) > 1) {
        note(&state->signs->byte_escapes, state->run_start, start + BYTE_ESCAPE_LENGTH);
    }
}

/* As [\x80-\xff], for all that is not ASCII, or [\x80-\xbf], for the rest of a character. */
static bool is_range_of_bytes(const pattern_token *range)
{
    return (range->min == 0x7F || range->min == 0x80) && (range->max == 0xBF || range->max == 0xFF);
}

static void see_character(finder *state, const pattern_lexer *lexer, uint32_t start, uint32_t end)
{
    uint32_t character = lexer->token.value;
    if ((lexer->options & GRAMMAR_UTF) && is_byte_escape(lexer)) {
        if (!state->in_class) {
            see_byte_escape(state, (uint8_t)character, start);
        }
        state->byte_escape_before = state->last_byte_escape;
        state->last_byte_escape = start;
    } else if (!state->in_class && end - start == 2 && *lexer->start == '\\' &&
               (character == '|' || character == '<' || character == '>' ||
                (character == '{' && *lexer->cursor >= '0' && *lexer->cursor <= '9'))) {
        note(&state->signs->basic_operator, start, end);
    }
}

static void see(token_watcher *watcher, const pattern_lexer *lexer)
{
    finder *state = (finder *)watcher;
    const pattern_token *token = &lexer->token;
    uint32_t start = (uint32_t)(lexer->start - lexer->text);
    uint32_t end = (uint32_t)(lexer->cursor - lexer->text);
    if (start <= state->first_lf && state->first_lf < end) {
        state->signs->ignores_first_lf =
            token->type == TOKEN_NOTHING && (lexer->options & GRAMMAR_EXTENDED);
    }
    if (token->type == TOKEN_CHARACTER) {
        see_character(state, lexer, start, end);
    } else if (token->type == TOKEN_CLASS_OPEN || token->type == TOKEN_CLASS_END) {
        state->in_class = token->type == TOKEN_CLASS_OPEN;
    } else if (token->type == TOKEN_CLASS_RANGE && is_range_of_bytes(token) &&
               state->last_byte_escape == start &&
               state->byte_escape_before + BYTE_ESCAPE_LENGTH + 1 == start) {
        note(&state->signs->byte_escapes, state->byte_escape_before, end);
    } else if (token->type == TOKEN_QUANTIFIER && token->value == LOOSELY_SPELT &&
               state->braces_are_text) {
        note(&state->signs->text_braces, start, end);
    }
}

bool grammar_find_dialect_signs(grammar_arena *arena, const void *pattern, size_t length,
                                uint32_t options, grammar_dialect_signs *signs)
{
    *signs = (grammar_dialect_signs){0};
    const char *lf = length > 0 ? memchr(pattern, '\n', length) : NULL;
    finder state = {.watcher = {see},
                    .signs = signs,
                    .braces_are_text = !(options & GRAMMAR_LOOSE_BRACES),
                    .first_lf = lf != NULL ? (size_t)(lf - (const char *)pattern) : length};
    grammar_tree tree;
    bool parsed = grammar_parse_watched(arena, pattern, length, options | GRAMMAR_LOOSE_BRACES,
                                        &state.watcher, &tree);
    end_run(&state);
    return parsed;
}
