/* These only let work be skipped, so they list what is known to be safe and parse nothing. */
#include "rules/traits.h"

#include <string.h>

static bool starts_with(const char *text, size_t length, const char *start)
{
    return length >= strlen(start) && memcmp(text, start, strlen(start)) == 0;
}

bool pattern_is_word(const char *pattern, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (strchr("\\^$.[|()?*+{", pattern[i]) != NULL) {
            return false;
        }
    }
    return true;
}

/* Anchors, lookarounds, verbs and possessive repeats can all fail because more text is there. */
static bool is_safe_token(const char *text, size_t length)
{
    char next = (char)(length > 1 ? text[1] : '\0');
    switch (text[0]) {
    case '^':
    case '$':
        return false;
    case '\\':
        return strchr("dDwWsSbBt\\^$.[]|()?*+{}/-\" ", next) != NULL;
    case '(':
        return (next != '?' && next != '*') || starts_with(text, length, "(?:") ||
               starts_with(text, length, "(?i)");
    case '*':
    case '+':
    case '?':
    case '}':
        return next != '+';
    default:
        return true;
    }
}

bool pattern_ignores_line_ends(const char *pattern, size_t length)
{
    for (size_t at = 0; at < length; at++) {
        if (!is_safe_token(pattern + at, length - at)) {
            return false;
        }
        at += pattern[at] == '\\' || starts_with(pattern + at, length - at, "[^");
    }
    return true;
}
