/* The parser finds the spellings; this puts them into words. */
#include "pandemonium_advice.h"

#include <stdio.h>

#include "base/utf8.h"
#include "grammar_dialects.h"
#include "regex/source.h"

enum {
    LONGEST_QUOTE = 32, /* of a spelling */
    LONGEST_ADVICE = 256
};

/* A pattern as pan_builder_add reads it, with strays as their characters. */
typedef struct {
    pan_source source;
    pan_repair repair; /* has no original unless there are strays */
    grammar_arena *arena;
} reading;

/* Close it whatever the result. */
static pan_status open_reading(reading *read, const char *pattern, size_t length, unsigned flags)
{
    const uint8_t *text = (const uint8_t *)pattern;
    *read = (reading){.source = {text, length, flags}};
    if (length > PAN_MAX_PATTERN_LENGTH) {
        return PAN_ERROR_LIMIT;
    }
    if ((flags & PAN_UTF8) && pan_utf8_valid_prefix(text, length) < length) {
        if (!pan_repair_text(&read->repair, text, length)) {
            return PAN_ERROR_MEMORY;
        }
        read->source = (pan_source){read->repair.text.items, read->repair.text.count, flags};
    }
    read->arena = grammar_arena_new();
    return read->arena != NULL ? PAN_OK : PAN_ERROR_MEMORY;
}

static void close_reading(reading *read)
{
    grammar_arena_free(read->arena);
    pan_repair_release(&read->repair);
}

static void map_back(const pan_repair *repair, grammar_place *place)
{
    place->start = (uint32_t)pan_original_offset(repair, place->start);
    place->end = (uint32_t)pan_original_offset(repair, place->end);
}

static pan_status read_signs(const char *pattern, size_t length, unsigned flags,
                             grammar_dialect_signs *signs)
{
    reading read;
    pan_status status = open_reading(&read, pattern, length, flags);
    if (status == PAN_OK &&
        !grammar_find_dialect_signs(read.arena, read.source.text, read.source.length,
                                    pan_grammar_options(&read.source), signs)) {
        status = PAN_ERROR_MEMORY;
    }
    if (status == PAN_OK && read.repair.original != NULL) {
        map_back(&read.repair, &signs->text_braces);
        map_back(&read.repair, &signs->byte_escapes);
        map_back(&read.repair, &signs->basic_operator);
    }
    close_reading(&read);
    return status;
}

static void word_braces(const char *spelling, char *text)
{
    char strict[LONGEST_QUOTE + 2];
    size_t length = 0;
    for (const char *next = spelling; *next != '\0'; next++) {
        if (*next == ',' && length == 1) {
            strict[length++] = '0';
        }
        strict[length] = *next;
        length += *next != ' ' && *next != '\t';
    }
    unsigned release = pan_regex_release();
    (void)snprintf(text, LONGEST_ADVICE,
                   "%s is plain text to PCRE2 %u.%u; write %.*s for a repeat, or \\{ for the text",
                   spelling, release / 100, release % 100, (int)length, strict);
}

static void word_byte_escapes(const char *spelling, char *text)
{
    (void)snprintf(text, LONGEST_ADVICE,
                   "in UTF-8 mode, %s names characters by their code points, and not bytes",
                   spelling);
}

static void word_basic_operator(const char *spelling, char *text)
{
    const char *remedy = spelling[1] == '|'   ? "| between alternatives"
                         : spelling[1] == '{' ? "{ and } around a count"
                                              : "\\b for the edge of a word";
    (void)snprintf(text, LONGEST_ADVICE, "%s is a plain %c in PCRE2's syntax, which has %s",
                   spelling, spelling[1], remedy);
}

/* Every sign has a backslash or a brace, so most words and many rules need no parse. */
static bool may_have_signs(const char *pattern, size_t length)
{
    return length > 0 &&
           (memchr(pattern, '\\', length) != NULL || memchr(pattern, '{', length) != NULL);
}

pan_status pan_advise(const char *pattern, size_t length, unsigned flags, pan_advice_fn on_advice,
                      void *context)
{
    if ((pattern == NULL && length > 0) || on_advice == NULL) {
        return PAN_ERROR_ARGUMENT;
    }
    if ((flags & PAN_LITERAL) || !may_have_signs(pattern, length)) {
        return PAN_OK;
    }
    grammar_dialect_signs signs = {0};
    pan_status status = read_signs(pattern, length, flags, &signs);
    const struct {
        pan_advice_kind kind;
        grammar_place place;
        void (*word)(const char *spelling, char *text);
    } kinds[] = {{PAN_ADVICE_BRACES_ARE_TEXT, signs.text_braces, word_braces},
                 {PAN_ADVICE_BYTE_ESCAPES, signs.byte_escapes, word_byte_escapes},
                 {PAN_ADVICE_BASIC_SYNTAX, signs.basic_operator, word_basic_operator}};
    for (size_t i = 0; status == PAN_OK && i < sizeof kinds / sizeof *kinds; i++) {
        char spelling[LONGEST_QUOTE + 1] = "";
        char text[LONGEST_ADVICE];
        grammar_place place = kinds[i].place;
        if (place.end > 0) {
            memcpy(spelling, pattern + place.start,
                   pan_min(place.end - place.start, LONGEST_QUOTE));
            kinds[i].word(spelling, text);
            on_advice(context,
                      &(pan_advice){kinds[i].kind, place.start, place.end - place.start, text});
        }
    }
    return status;
}

pan_status pan_is_one_extended_pattern(const char *text, size_t length, unsigned flags, int *answer)
{
    if ((text == NULL && length > 0) || answer == NULL) {
        return PAN_ERROR_ARGUMENT;
    }
    *answer = 0;
    /* What follows the first line end cannot change how it is read. */
    const char *lf = length > 0 ? memchr(text, '\n', length) : NULL;
    if (lf == NULL) {
        return PAN_OK;
    }
    grammar_dialect_signs signs = {0};
    pan_status status = read_signs(text, (size_t)(lf + 1 - text), flags, &signs);
    *answer = status == PAN_OK && signs.ignores_first_lf;
    return status;
}

pan_status pan_names_character(const char *pattern, size_t length, unsigned flags,
                               uint32_t character, int *answer)
{
    if ((pattern == NULL && length > 0) || answer == NULL || character > PAN_LAST_CHARACTER) {
        return PAN_ERROR_ARGUMENT;
    }
    reading read;
    bool mentioned = false;
    pan_status status = open_reading(&read, pattern, length, flags);
    if (status == PAN_OK &&
        !grammar_mentions(read.arena, read.source.text, read.source.length,
                          pan_grammar_options(&read.source), character, &mentioned)) {
        status = PAN_ERROR_MEMORY;
    }
    close_reading(&read);
    *answer = status == PAN_OK && mentioned;
    return status;
}
