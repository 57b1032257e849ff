/* The caseless option is taken out, and each letter under it names both its cases: a becomes [Aa].
 * That adds no group, so a repeat costs PCRE2 no more than before. */
#include "grammar_ascii_case.h"

#include <stdio.h>
#include <string.h>

#include "ascii_sets.h"
#include "parser.h"

#define LETTERS 26U

typedef struct {
    token_watcher watcher; /* first, so that each points to the other */
    const uint8_t *pattern;
    grammar_write_fn write;
    void *context;
    size_t copied; /* of the pattern */
    bool in_class;
    size_t last_hyphen; /* its offset, if the class has had no member since; else 0 */
} respeller;

static void put(const respeller *out, const char *text)
{
    out->write(out->context, text, strlen(text));
}

static void copy_up_to(respeller *out, size_t offset)
{
    out->write(out->context, out->pattern + out->copied, offset - out->copied);
    out->copied = offset;
}

static void replace(respeller *out, size_t start, size_t end, const char *text)
{
    copy_up_to(out, start);
    put(out, text);
    out->copied = end;
}

static void respell_character(respeller *out, const pattern_lexer *lexer, size_t start, size_t end)
{
    uint32_t character = lexer->token.value;
    uint32_t capital = character & ~CASE_BIT;
    if ((lexer->options & GRAMMAR_CASELESS) && is_ascii_letter(character)) {
        const char both[] = {'[', (char)capital, (char)(capital | CASE_BIT), ']', '\0'};
        replace(out, start, end, lexer->quoting ? "\\E" : "");
        put(out, both);
        put(out, lexer->quoting ? "\\Q" : "");
    } else if ((lexer->options & GRAMMAR_PLAIN_TEXT) && character < 0x80 &&
               !is_ascii_letter(character) && character - '0' >= 10) {
        replace(out, start, start, "\\");
    }
}

/* They go last, and as escapes, so that they join nothing before them. */
static void add_both_cases(respeller *out, uint32_t letters, size_t bracket)
{
    if (out->last_hyphen != 0) {
        replace(out, out->last_hyphen, out->last_hyphen, "\\");
    }
    copy_up_to(out, bracket);
    for (uint32_t first = 0; first < LETTERS; first++) {
        uint32_t count = (uint32_t)__builtin_ctz(~(letters >> first));
        if (count > 0) {
            char ranges[sizeof "\\x41-\\x5a\\x61-\\x7a"];
            uint8_t last = (uint8_t)(first + count - 1);
            (void)snprintf(ranges, sizeof ranges, "\\x%02x-\\x%02x\\x%02x-\\x%02x",
                           (uint8_t)('A' + first), (uint8_t)('A' + last), (uint8_t)('a' + first),
                           (uint8_t)('a' + last));
            put(out, ranges);
            first += count;
        }
    }
}

static void see_in_class(respeller *out, const pattern_lexer *lexer, size_t start, size_t end)
{
    const pattern_token *token = &lexer->token;
    if (token->type == TOKEN_CLASS_END) {
        out->in_class = false;
        if (token->value != 0) {
            add_both_cases(out, token->value, start);
        }
    } else if (token->type == TOKEN_NAMED_SET &&
               (token->value == NAMED_LOWER || token->value == NAMED_UPPER) &&
               (lexer->options & (GRAMMAR_CASELESS | GRAMMAR_UCP)) == GRAMMAR_CASELESS) {
        replace(out, start, end, token->negated ? "[:^alpha:]" : "[:alpha:]");
    }
    if (token->type == TOKEN_HYPHEN) {
        out->last_hyphen = start;
    } else if (token->type != TOKEN_NOTHING && token->type != TOKEN_CLASS_CLOSE) {
        out->last_hyphen = 0;
    }
}

static void see(token_watcher *watcher, const pattern_lexer *lexer)
{
    respeller *out = (respeller *)watcher;
    const pattern_token *token = &lexer->token;
    size_t start = (size_t)(lexer->start - lexer->text);
    size_t end = (size_t)(lexer->cursor - lexer->text);
    if (out->in_class) {
        see_in_class(out, lexer, start, end);
    } else if (token->type == TOKEN_CLASS_OPEN) {
        out->in_class = true;
    } else if (token->type == TOKEN_CHARACTER) {
        respell_character(out, lexer, start, end);
    } else if (token->type == TOKEN_OPTIONS || token->type == TOKEN_OPEN_PLAIN) {
        for (size_t at = start; at < end; at++) {
            if (out->pattern[at] == 'i') {
                replace(out, at, at + 1, "");
            }
        }
    } else if (token->type == TOKEN_LEAF && (lexer->options & GRAMMAR_CASELESS) &&
               (token->value == GRAMMAR_REFERENCE || token->value == GRAMMAR_UNKNOWN)) {
        replace(out, start, start, "(?i:");
        replace(out, end, end, ")");
    }
}

bool grammar_spell_ascii_case(grammar_arena *arena, const void *pattern, size_t length,
                              uint32_t options, grammar_write_fn write, void *context)
{
    respeller out = {.watcher = {see}, .pattern = pattern, .write = write, .context = context};
    grammar_tree tree;
    bool parsed = grammar_parse_watched(arena, pattern, length, options, &out.watcher, &tree);
    copy_up_to(&out, length);
    return parsed;
}
