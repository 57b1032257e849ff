/* PCRE2 does not list its folds, so it is asked by matching: once for the characters that have
 * case at all, then for each character of a pattern against those. */
#include "regex/folds.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"

/* Scripts with case lie in the first two planes, outside these large blocks. */
static const struct {
    uint32_t first, last;
} surveyed[] = {
    {0x41, 0x33FF}, {0xA500, 0xABFF}, {0xFB00, 0x11FFF}, {0x16A00, 0x16FFF}, {0x1D000, 0x1EFFF}};

/* Appends to `found` all that `pattern` matches in `text`. */
static bool collect(pan_runner *runner, const char *pattern, pan_regex_use use,
                    const pan_bytes *text, pan_bytes *found)
{
    pan_regex *regex = NULL;
    pan_error error;
    if (pan_regex_compile((const uint8_t *)pattern, strlen(pattern), PAN_UTF8, use, &regex,
                          &error) != PAN_OK) {
        return false;
    }
    pan_subject subject = {text->items, text->count};
    pan_span span = {0, 0};
    pan_run_result result = PAN_RUN_MATCH;
    while (result == PAN_RUN_MATCH &&
           (result = pan_regex_run(runner, regex, subject, span.end, false)) == PAN_RUN_MATCH) {
        span = pan_runner_span(runner, 0);
        if (!pan_append(found, text->items + span.start, span.end - span.start)) {
            result = PAN_RUN_NO_MEMORY;
        }
    }
    pan_regex_free(regex);
    return result == PAN_RUN_NO_MATCH;
}

static bool survey(pan_folds *folds)
{
    /* Beside letters: Roman numerals, circled letters and the iota subscript. */
    static const char cased[] = "[\\p{L&}\\p{Nl}\\x{24B6}-\\x{24E9}\\x{345}]+";
    if (folds->runner == NULL) {
        folds->runner = pan_runner_new(UINT32_MAX, SIZE_MAX);
    }
    pan_bytes all = {0};
    bool done = folds->runner != NULL;
    for (size_t i = 0; done && i < sizeof surveyed / sizeof *surveyed; i++) {
        for (uint32_t c = surveyed[i].first; done && c <= surveyed[i].last; c++) {
            done = pan_reserve(&all, PAN_UTF8_MAX);
            all.count += done ? pan_utf8_encode(c, all.items + all.count) : 0;
        }
    }
    done = done && collect(folds->runner, cased, PAN_REGEX_JIT, &all, &folds->cased);
    folds->cased.count = done ? folds->cased.count : 0;
    free(all.items);
    return done;
}

static bool ask(pan_folds *folds, uint32_t character, pan_cases *cases)
{
    char pattern[sizeof "(?i)\\x{FFFFFFFF}"];
    (void)snprintf(pattern, sizeof pattern, "(?i)\\x{%X}", (unsigned)character);
    pan_bytes found = {0};
    bool done = (folds->cased.count != 0 || survey(folds)) &&
                collect(folds->runner, pattern, PAN_REGEX_JIT, &folds->cased, &found);
    *cases = (pan_cases){0};
    for (size_t at = 0; at < found.count && cases->count < PAN_MAX_CASES; cases->count++) {
        at += pan_utf8_decode(found.items + at, found.count - at, &cases->members[cases->count]);
    }
    if (cases->count == 0) {
        *cases = (pan_cases){1, {character}};
    }
    free(found.items);
    return done;
}

static bool is_surveyed(uint32_t character)
{
    bool inside = false;
    for (size_t i = 0; i < sizeof surveyed / sizeof *surveyed; i++) {
        inside |= character >= surveyed[i].first && character <= surveyed[i].last;
    }
    return inside;
}

bool pan_cases_of(pan_folds *folds, uint32_t character, pan_cases *cases)
{
    if (!is_surveyed(character)) {
        *cases = (pan_cases){1, {character}};
        return true;
    }
    uint32_t number = 0;
    if (!pan_reserve(&folds->answers, 1) ||
        !pan_intern(&folds->asked, &character, sizeof character, &number)) {
        return false;
    }
    if (number == folds->answers.count) {
        folds->answers.items[folds->answers.count++].count = 0;
    }
    if (folds->answers.items[number].count == 0) {
        if (!ask(folds, character, cases)) {
            return false;
        }
        folds->answers.items[number] = *cases;
    }
    *cases = folds->answers.items[number];
    return true;
}

void pan_folds_release(pan_folds *folds)
{
    pan_runner_free(folds->runner);
    free(folds->cased.items);
    pan_pool_release(&folds->asked);
    free(folds->answers.items);
}
