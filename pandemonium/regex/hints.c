/* PCRE2 says what is wrong and about where. Releases differ in the offset by a few bytes, so the
 * spelling is looked for from there backwards. */
#include "regex/hints.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "encodings.h"

enum {
    LONGEST_SPELLING = 48,
    LONGEST_HINT = 160
};

#define HEX_DIGITS "0123456789ABCDEFabcdef"

/* Properties that other dialects have, by their names without Is or java. */
static const struct {
    const char *name, *members;
} foreign_properties[] = {{"Alnum", "[:alnum:]"},
                          {"Alpha", "[:alpha:]"},
                          {"Blank", "[:blank:]"},
                          {"Cntrl", "[:cntrl:]"},
                          {"Digit", "[:digit:]"},
                          {"Graph", "[:graph:]"},
                          {"Print", "[:print:]"},
                          {"Punct", "[:punct:]"},
                          {"XDigit", "[:xdigit:]"},
                          {"Word", "[:word:]"},
                          {"LetterOrDigit", "[:alnum:]"},
                          {"BasicLatin", "[:ascii:]"},
                          {"Letter", "L"},
                          {"Uppercase_Letter", "Lu"},
                          {"Lowercase_Letter", "Ll"},
                          {"Mark", "M"},
                          {"Number", "N"},
                          {"Decimal_Number", "Nd"},
                          {"Punctuation", "P"},
                          {"Symbol", "S"},
                          {"Separator", "Z"},
                          {"Control", "Cc"},
                          {"CJKUnifiedIdeographs", "Han"}};

/* Copies the text from the last `opening` that starts before the offset; false if none is near. */
static bool find_spelling(const pan_source *source, size_t offset, const char *opening,
                          char spelling[LONGEST_SPELLING + 1])
{
    size_t length = strlen(opening);
    for (size_t at = pan_min(offset, source->length); at > 0 && offset - at < LONGEST_SPELLING;) {
        size_t rest = source->length - --at;
        if (rest >= length && memcmp(source->text + at, opening, length) == 0) {
            rest = pan_min(rest, LONGEST_SPELLING);
            memcpy(spelling, source->text + at, rest);
            spelling[rest] = '\0';
            return true;
        }
    }
    return false;
}

/* False unless `count` digits are there. */
static bool read_hex(const char *digits, size_t count, unsigned long *value)
{
    char number[sizeof "0010FFFF"] = "";
    if (count == 0 || count >= sizeof number || strspn(digits, HEX_DIGITS) < count) {
        return false;
    }
    *value = strtoul(memcpy(number, digits, count), NULL, 16);
    return true;
}

/* The length of \uHHHH, a pair of those that are surrogates, \u{H...} and \UHHHHHHHH; else 0. */
static int read_code_point(const char *escape, unsigned long *value)
{
    if (escape[1] == 'U') {
        return read_hex(escape + 2, 8, value) ? 10 : 0;
    }
    if (escape[1] == 'u' && escape[2] == '{') {
        size_t count = strspn(escape + 3, HEX_DIGITS);
        return escape[3 + count] == '}' && read_hex(escape + 3, count, value) ? (int)count + 4 : 0;
    }
    if (escape[1] != 'u' || !read_hex(escape + 2, 4, value)) {
        return 0;
    }
    unsigned long low = 0;
    if (*value >> 10 == 0xD800 >> 10 && strncmp(escape + 6, "\\u", 2) == 0 &&
        read_hex(escape + 8, 4, &low) && low >> 10 == 0xDC00 >> 10) {
        *value = 0x10000 + ((*value & 0x3FF) << 10 | (low & 0x3FF));
        return 12;
    }
    return 6;
}

static void hint_at_escape(const char *escape, char *hint)
{
    unsigned long value = 0;
    int length = read_code_point(escape, &value);
    if (length > 0 && pan_is_surrogate((uint32_t)value)) {
        (void)snprintf(hint, LONGEST_HINT,
                       "UTF-8 has no surrogates: write \\x{10000}-\\x{10FFFF} "
                       "for the characters that pairs of them stand for");
    } else if (length > 0) {
        (void)snprintf(hint, LONGEST_HINT, "for %.*s, write \\x{%04lx}", length, escape, value);
    } else if (escape[1] == 'N') {
        (void)snprintf(hint, LONGEST_HINT,
                       "write the character itself, or its number as \\x{20ac}");
    }
}

static bool is_accepted(const char *pattern)
{
    pan_regex *regex = NULL;
    pan_error unwanted;
    pan_status status = pan_regex_compile((const uint8_t *)pattern, strlen(pattern), 0,
                                          PAN_REGEX_CHECK, &regex, &unwanted);
    pan_regex_free(regex);
    return status == PAN_OK;
}

static const char *without_prefix(const char *name)
{
    static const char *const prefixes[] = {
        "Is", "In", "java", "gc=", "General_Category=", "block=", "blk="};
    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++) {
        if (strncasecmp(name, prefixes[i], strlen(prefixes[i])) == 0) {
            return name + strlen(prefixes[i]);
        }
    }
    return name;
}

static void hint_at_property(char *escape, char *hint)
{
    char *end = strchr(escape, '}');
    if (end == NULL || escape[2] != '{') {
        return;
    }
    *end = '\0';
    const char *name = without_prefix(escape + 3);
    for (size_t i = 0; i < sizeof foreign_properties / sizeof *foreign_properties; i++) {
        name = strcasecmp(name, foreign_properties[i].name) == 0 ? foreign_properties[i].members
                                                                 : name;
    }
    char property[LONGEST_SPELLING + sizeof "\\p{}"];
    (void)snprintf(property, sizeof property, "\\%c{%s}", escape[1], name);
    if (name[0] == '[' && name[1] == ':') {
        const char *negation = escape[1] == 'P' ? "^" : "";
        (void)snprintf(hint, LONGEST_HINT, "for %s}, write [[:%s%s], or [:%s%s within a class",
                       escape, negation, name + 2, negation, name + 2);
    } else if (is_accepted(property)) {
        (void)snprintf(hint, LONGEST_HINT, "for %s}, write %s", escape, property);
    }
}

static const char *hint_at_options(const char *opening)
{
    size_t letters = strspn(opening + 2, "-adimnsuxJLU");
    bool ends = opening[2 + letters] == ')' || opening[2 + letters] == ':';
    return ends ? "of the option letters, leave out a, d, u and L: Unicode is chosen for the whole "
                  "pattern, as by a leading (*UTF)(*UCP)"
                : "";
}

void pan_add_hint(const pan_source *source, pan_error *error)
{
    char spelling[LONGEST_SPELLING + 1] = "";
    char worded[LONGEST_HINT] = "";
    const char *hint = worded;
    pan_refusal refusal = pan_refusal_of(error);
    if (refusal == PAN_REFUSED_RANGE) {
        hint = "for a hyphen beside a set such as \\w, write \\-";
    } else if (refusal == PAN_REFUSED_REPEATED_NAME) {
        hint = "to repeat a name, write (?J) before the groups";
    } else if (refusal == PAN_REFUSED_LOOKBEHIND) {
        hint = "in place of (?<=A)B, write A\\KB, which allows any length; in place of (?<!A)B, "
               "write AB(*SKIP)(*F)|B";
    } else if (refusal == PAN_REFUSED_OPEN_CLASS &&
               memmem(source->text, source->length, "[^]", 3)) {
        hint = "for any character, write [\\s\\S] in place of [^]";
    } else if (refusal == PAN_REFUSED_OPTION &&
               find_spelling(source, error->offset, "(?", spelling)) {
        hint = hint_at_options(spelling);
    } else if (refusal == PAN_REFUSED_ESCAPE &&
               find_spelling(source, error->offset, "\\", spelling)) {
        hint_at_escape(spelling, worded);
    } else if (refusal == PAN_REFUSED_PROPERTY &&
               find_spelling(source, error->offset, "\\", spelling)) {
        hint_at_property(spelling, worded);
    }
    size_t used = strlen(error->reason);
    if (hint[0] != '\0') {
        (void)snprintf(error->reason + used, sizeof error->reason - used, "; %s", hint);
    }
}
