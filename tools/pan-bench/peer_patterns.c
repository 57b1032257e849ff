#include "peer_patterns.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

text_file words_as_regexes(const text_file *words)
{
    static const size_t escape_length = sizeof "\\xHH" - 1;
    size_t size = 0;
    for (size_t i = 0; i < words->count; i++) {
        size += words->lines[i].length * escape_length + 1;
    }
    text_file escaped = {allocate(size, 1), allocate(words->count, sizeof(byte_span)),
                         words->count};
    char *end = escaped.storage;
    for (size_t i = 0; i < words->count; i++) {
        byte_span word = words->lines[i];
        escaped.lines[i] = (byte_span){end, word.length * escape_length};
        for (size_t at = 0; at < word.length; at++) {
            end += snprintf(end, escape_length + 1, "\\x%02x", (unsigned char)word.data[at]);
        }
        end++;
    }
    return escaped;
}

/* It errs towards yes, which only leaves the names in place. */
static bool may_refer_to_names(const char *pattern)
{
    static const char *const signs[] = {"(?P=", "(?P>", "(?&", "(?(", "\\k", "\\g"};
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++) {
        for (const char *at = pattern; (at = strstr(at, signs[i])) != NULL; at++) {
            size_t backslashes = 0;
            while (at - backslashes > pattern && *(at - backslashes - 1) == '\\') {
                backslashes++;
            }
            if (backslashes % 2 == 0) {
                return true;
            }
        }
    }
    return false;
}

/* The length of the ?<name>, ?P<name> or ?'name' at `text`, or 0. */
static size_t name_length(const char *text)
{
    if (*text != '?') {
        return 0;
    }
    const char *open = text + (text[1] == 'P' ? 2 : 1);
    if (*open != '<' && *open != '\'') {
        return 0;
    }
    const char *close = open + 1;
    while (isalnum((unsigned char)*close) || *close == '_') {
        close++;
    }
    return close > open + 1 && *close == (*open == '<' ? '>' : '\'') ? (size_t)(close + 1 - text)
                                                                     : 0;
}

/* Whether `text`, which follows an opening bracket, begins with a colon that is only a colon. */
static bool is_plain_colon(const char *text)
{
    if (*text != ':') {
        return false;
    }
    const char *end = text + 1 + strspn(text + 1, "^abcdefghijklmnopqrstuvwxyz");
    return strncmp(end, ":]", 2) != 0;
}

static size_t respell(byte_span pattern, char *copy)
{
    static const char allow_duplicates[] = "(?J)";
    bool has_quotes = strstr(pattern.data, "\\Q") != NULL;
    bool keep_names = has_quotes || may_refer_to_names(pattern.data);
    bool escaped = false;
    size_t length = 0;
    size_t option = strlen(allow_duplicates);
    size_t start = !keep_names && strncmp(pattern.data, allow_duplicates, option) == 0 ? option : 0;
    for (size_t at = start; at < pattern.length; at++) {
        char byte = copy[length++] = pattern.data[at];
        if (byte == '(' && !escaped && !keep_names) {
            at += name_length(pattern.data + at + 1);
        } else if (byte == '[' && !escaped && !has_quotes &&
                   is_plain_colon(pattern.data + at + 1) && strstr(pattern.data + at, ":]")) {
            copy[length++] = '\\';
        }
        escaped = byte == '\\' && !escaped;
    }
    return length;
}

text_file regexes_for_peers(const text_file *regexes)
{
    size_t size = 0;
    for (size_t i = 0; i < regexes->count; i++) {
        size += 2 * regexes->lines[i].length + 1;
    }
    text_file plain = {allocate(size, 1), allocate(regexes->count, sizeof(byte_span)),
                       regexes->count};
    char *end = plain.storage;
    for (size_t i = 0; i < regexes->count; i++) {
        plain.lines[i] = (byte_span){end, respell(regexes->lines[i], end)};
        end += plain.lines[i].length + 1;
    }
    return plain;
}

/* The length of the escape, class or byte at `text`, which ends in NUL. */
static size_t item_length(const char *text)
{
    if (*text != '[') {
        return *text == '\\' && text[1] != '\0' ? 2 : 1;
    }
    const char *at = text + (text[1] == '^' ? 2 : 1);
    at += *at == ']';
    while (*at != '\0' && *at != ']') {
        bool named = *at == '[' && at[1] == ':' && !is_plain_colon(at + 1);
        at = named ? strchr(at, ']') + 1 : at + (*at == '\\' && at[1] != '\0' ? 2 : 1);
    }
    return (size_t)(at - text) + (*at == ']');
}

static size_t group_length(const char *text)
{
    size_t length = 1;
    for (size_t depth = 1; depth > 0 && text[length] != '\0';
         length += item_length(text + length)) {
        depth += text[length] == '(';
        depth -= text[length] == ')';
    }
    return length;
}

static bool opens_lookaround(const char *text)
{
    if (strncmp(text, "(?", 2) != 0) {
        return false;
    }
    char sign = text[text[2] == '<' ? 3 : 2];
    return sign == '=' || sign == '!';
}

size_t loosen_regex(const char *pattern, size_t length, char *loose)
{
    static const char empty_group[] = {'(', '?', ':', ')'};
    size_t written = 0;
    for (size_t at = 0; at < length;) {
        const char *item = pattern + at;
        const char *spelling = item;
        size_t taken = item_length(item);
        size_t spelt = taken;
        if (opens_lookaround(item) && group_length(item) >= sizeof empty_group) {
            taken = group_length(item);
            spelling = empty_group;
            spelt = sizeof empty_group;
        } else if (strncmp(item, "(?>", 3) == 0) {
            spelling = empty_group;
            taken = spelt = 3;
        } else if ((*item == '*' || *item == '+' || *item == '?') && item[1] == '+') {
            taken = 2;
        }
        memcpy(loose + written, spelling, spelt);
        written += spelt;
        at += taken;
    }
    return written;
}
