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

static bool find_signs(const pan_source *source, grammar_dialect_signs *signs)
{
    grammar_arena *arena = grammar_arena_new();
    bool found = arena != NULL && grammar_find_dialect_signs(arena, source->text, source->length,
                                                             pan_grammar_options(source), signs);
    grammar_arena_free(arena);
    return found;
}

static void map_back(const pan_repair *repair, grammar_place *place)
{
    place->start = (uint32_t)pan_original_offset(repair, place->start);
    place->end = (uint32_t)pan_original_offset(repair, place->end);
}

/* As pan_builder_add does, this reads strays as their characters. */
static pan_status read_signs(pan_source source, grammar_dialect_signs *signs)
{
    if (source.length > PAN_MAX_PATTERN_LENGTH) {
        return PAN_ERROR_LIMIT;
    }
    if (!(source.flags & PAN_UTF8) ||
        pan_utf8_valid_prefix(source.text, source.length) == source.length) {
        return find_signs(&source, signs) ? PAN_OK : PAN_ERROR_MEMORY;
    }
    pan_repair repair = {0};
    bool found =
        pan_repair_text(&repair, source.text, source.length) &&
        find_signs(&(pan_source){repair.text.items, repair.text.count, source.flags}, signs);
    if (found) {
        map_back(&repair, &signs->text_braces);
        map_back(&repair, &signs->byte_escapes);
        map_back(&repair, &signs->basic_operator);
    }
    pan_repair_release(&repair);
    return found ? PAN_OK : PAN_ERROR_MEMORY;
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
    pan_status status = read_signs((pan_source){(const uint8_t *)pattern, length, flags}, &signs);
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
    pan_status status =
        read_signs((pan_source){(const uint8_t *)text, (size_t)(lf + 1 - text), flags}, &signs);
    *answer = status == PAN_OK && signs.ignores_first_lf;
    return status;
}
