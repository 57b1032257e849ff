/* Reads PCRE2's test patterns: a line of tab-separated flags, pattern and subjects, the last two
 * in hexadecimal, with "-" for the empty string. */
#include "pattern_case.h"

#include <stdlib.h>

#define SUITE_PATH REFERENCE_DIR "/cases/pcre2-suite.tsv"

static void add_decoded(text *target, const text *hex)
{
    for (size_t i = 0; i + 1 < hex->length; i += 2) {
        const char pair[] = {hex->bytes[i], hex->bytes[i + 1], '\0'};
        text_add_character(target, (uint32_t)strtoul(pair, NULL, 16), false);
    }
}

static void add_line(case_list *list, const text *line)
{
    text_list fields = {0};
    text_list_split(&fields, line->bytes, line->length, '\t');
    if (fields.count < 2) {
        fprintf(stderr, "%s: case %zu has no pattern\n", SUITE_PATH, list->count + 1);
        abort();
    }
    pattern_case *added = case_list_add(list, "", 0, flags_from_letters(fields.items[0].bytes));
    add_decoded(&added->pattern, &fields.items[1]);
    for (size_t i = 2; i < fields.count; i++) {
        add_decoded(text_list_add(&added->subjects), &fields.items[i]);
    }
    text_list_free(&fields);
}

bool add_pcre2_suite(case_list *list)
{
    text file = {0};
    text_list lines = {0};
    bool found = text_add_file(&file, SUITE_PATH);
    if (!found) {
        fprintf(stderr, "skipped: there is no %s\n", SUITE_PATH);
    }
    text_list_split(&lines, file.bytes, file.length, '\n');
    for (size_t i = 0; i < lines.count; i++) {
        add_line(list, &lines.items[i]);
    }
    text_list_free(&lines);
    text_free(&file);
    return found;
}
