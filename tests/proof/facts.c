/* A search of the text finds what may be a certain construct. To learn whether it is one, and not
 * quoted or a comment, PCRE2 is given the pattern with an unknown escape put in at that place. */
#include "facts.h"

#include <stdlib.h>
#include <string.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum {
    ESCAPED_CR,
    VERB,
    ACCEPT,
    CALL,
    NOT_PLAINLY_REGULAR,
    HIDDEN_HIGH_CHARACTER,
    SETTING,
    SEARCHES
};

static const char *const searches[SEARCHES] = {
    [ESCAPED_CR] = "\\\\(?:r|c[Mm]|x0[Dd]|x[Dd](?![[:xdigit:]])|015|15(?![0-7])|o\\{\\h*0*15\\h*}|"
                   "(?:x\\{|N\\{\\h*U\\+)\\h*0*[Dd]\\h*})",
    [VERB] = "\\(\\*[:A-Z]",
    [ACCEPT] = "\\(\\*ACCEPT",
    [CALL] = "\\(\\?(?:R|[-+]?\\d|&|P>)|\\\\g[<']",
    [NOT_PLAINLY_REGULAR] = "\\(\\*|\\(\\?(?![-^imnsxJU]*[:)]|P?<\\w|'|\\|)|\\\\[1-9gkCGKRX]|"
                            "\\[\\[:[<>]|[*+?}](?:\\s|#.*|\\\\[QE])*\\+",
    /* PCRE2 10.42 drops the high members of a negated set when a POSIX class follows it. */
    [HIDDEN_HIGH_CHARACTER] =
        "\\(\\*|\\(\\?(?:P=|\\[)|\\\\(?:[1-9gkhHvVCRXpP]|[oxN]\\{|x[89A-Fa-f])|"
        "\\xC2\\x85|\\xE2\\x80[\\x8E\\x8F\\xA8\\xA9]|(?s:(?:\\\\[DSW]|\\[:\\^).*\\[:)",
    [SETTING] = "\\G\\(\\*[^)]*\\)"};

typedef struct {
    const text *pattern;
    uint32_t options;
    size_t start, end; /* of the latest find */
} inquiry;

static pcre2_code *compile(const char *pattern, size_t length, uint32_t options)
{
    int error = 0;
    size_t offset = 0;
    return pcre2_compile((PCRE2_SPTR)pattern, length, options, &error, &offset, NULL);
}

static bool find(inquiry *state, unsigned search, size_t from)
{
    static pcre2_code *codes[SEARCHES];
    if (codes[search] == NULL &&
        (codes[search] = compile(searches[search], PCRE2_ZERO_TERMINATED, 0)) == NULL) {
        abort();
    }
    pcre2_match_data *found = pcre2_match_data_create(1, NULL);
    int result = pcre2_match(codes[search], (PCRE2_SPTR)state->pattern->bytes,
                             state->pattern->length, from, 0, found, NULL);
    state->start = pcre2_get_ovector_pointer(found)[0];
    state->end = pcre2_get_ovector_pointer(found)[1];
    pcre2_match_data_free(found);
    return result >= 0;
}

static bool is_refused_with(const inquiry *state, size_t offset, const char *addition,
                            size_t length)
{
    text changed = {0};
    text_add(&changed, state->pattern->bytes, offset);
    text_add(&changed, addition, length);
    text_add(&changed, state->pattern->bytes + offset, state->pattern->length - offset);
    pcre2_code *code = compile(changed.bytes, changed.length, state->options);
    pcre2_code_free(code);
    text_free(&changed);
    return code == NULL;
}

static bool is_syntax_at(const inquiry *state, size_t offset)
{
    return is_refused_with(state, offset, "\\y", 2);
}

static bool has(inquiry *state, unsigned search, size_t from)
{
    for (; find(state, search, from); from = state->start + 1) {
        if (is_syntax_at(state, state->start)) {
            return true;
        }
    }
    return false;
}

/* Where extended mode ignores the byte, a comment may stand. Where it is quoted, \E ends that. */
static bool is_character_at(const inquiry *state, size_t offset)
{
    static const char comment[] = "#\\y\r\n";
    return is_syntax_at(state, offset) ? is_refused_with(state, offset, comment, sizeof comment)
                                       : is_refused_with(state, offset, "\\E\\y", 4);
}

static bool names_cr(inquiry *state)
{
    for (size_t offset = 0; offset < state->pattern->length; offset++) {
        if (state->pattern->bytes[offset] == '\r' && is_character_at(state, offset)) {
            return true;
        }
    }
    return has(state, ESCAPED_CR, 0);
}

/* Unlike a verb, a setting may not follow anything else. */
static size_t find_body(inquiry *state)
{
    size_t body = 0;
    while (find(state, SETTING, body)) {
        text moved = {0};
        text_add_string(&moved, "a");
        text_add(&moved, state->pattern->bytes + body, state->end - body);
        pcre2_code *code = compile(moved.bytes, moved.length, 0);
        bool is_setting = code == NULL && memchr(moved.bytes, ':', moved.length) == NULL;
        pcre2_code_free(code);
        text_free(&moved);
        if (!is_setting) {
            break;
        }
        body = state->end;
    }
    return body;
}

bool learn_facts(const text *pattern, uint32_t options, pattern_facts *facts)
{
    pcre2_code *code = compile(pattern->bytes, pattern->length, options);
    if (code == NULL) {
        return false;
    }
    uint32_t in_force = 0;
    uint32_t newline = 0;
    pcre2_pattern_info(code, PCRE2_INFO_ALLOPTIONS, &in_force);
    pcre2_pattern_info(code, PCRE2_INFO_NEWLINE, &newline);
    pcre2_code_free(code);
    inquiry state = {.pattern = pattern, .options = options};
    size_t body = find_body(&state);
    *facts = (pattern_facts){.utf = in_force & PCRE2_UTF,
                             .ucp = in_force & PCRE2_UCP,
                             .pairs_crlf = newline == PCRE2_NEWLINE_CRLF ||
                                           newline == PCRE2_NEWLINE_ANYCRLF ||
                                           newline == PCRE2_NEWLINE_ANY,
                             .body = body};
    facts->names_cr = names_cr(&state);
    facts->has_verb = has(&state, VERB, body);
    facts->has_accept = has(&state, ACCEPT, body);
    facts->has_call = has(&state, CALL, body);
    facts->plainly_regular = !find(&state, NOT_PLAINLY_REGULAR, 0);
    facts->spells_out_high_characters = !find(&state, HIDDEN_HIGH_CHARACTER, 0);
    return true;
}
