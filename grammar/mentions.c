/* The tree cannot say this: a class keeps its members, and not how they were written. */
#include "encodings.h"
#include "parser.h"

typedef struct {
    token_watcher watcher; /* first, so that each points to the other */
    uint32_t character;
    int mentions; /* the ends of a range count until the range is seen */
    uint8_t bytes[PAN_UTF8_MAX];
    size_t length, matched; /* of `bytes` */
    bool in_class;
} counter;

static void see_byte(counter *state, uint32_t byte)
{
    state->matched =
        byte == state->bytes[state->matched] ? state->matched + 1 : byte == state->bytes[0];
    if (state->matched == state->length) {
        state->mentions++;
        state->matched = 0;
    }
}

static void see(token_watcher *watcher, const pattern_lexer *lexer)
{
    counter *state = (counter *)watcher;
    const pattern_token *token = &lexer->token;
    bool as_bytes = state->character > UINT8_MAX && !(lexer->options & GRAMMAR_UTF);
    if (token->type == TOKEN_CHARACTER && as_bytes && !state->in_class) {
        see_byte(state, token->value);
        return;
    }
    state->matched = token->type == TOKEN_NOTHING ? state->matched : 0;
    if (token->type == TOKEN_CHARACTER) {
        state->mentions += token->value == state->character;
    } else if (token->type == TOKEN_HYPHEN || token->type == TOKEN_CLASS_CLOSE) {
        state->mentions += *lexer->start == state->character;
    } else if (token->type == TOKEN_CLASS_RANGE) {
        state->mentions -= (token->min == state->character) + (state->character == '-') +
                           (token->max == state->character);
    } else if (token->type == TOKEN_CLASS_OPEN) {
        state->in_class = true;
    } else if (token->type == TOKEN_CLASS_END) {
        state->in_class = false;
        state->mentions -= state->character == ']';
    }
}

bool grammar_mentions(grammar_arena *arena, const void *pattern, size_t length, uint32_t options,
                      uint32_t character, bool *mentioned)
{
    counter state = {.watcher = {see}, .character = character};
    state.length = pan_utf8_encode(character, state.bytes);
    grammar_tree tree;
    bool parsed = grammar_parse_watched(arena, pattern, length, options, &state.watcher, &tree);
    *mentioned = state.mentions > 0;
    return parsed;
}
