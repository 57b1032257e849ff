/* pangrep's readers of rule text are safe on any bytes, point only into them, and lose no line. */
#include <string.h>

#include "fuzzer.h"
#include "rules/posix.h"
#include "rules/rule_list.h"

enum {
    KEEP_EMPTY_LINES = 1,
    KEEP_CR = 2,
    EXTENDED = 4,
    UTF8 = 8,
    MULTILINE = 16,
    CASELESS = 32,
    FORM_UNIT = 64
};

static void check_translation(const rule *entry, unsigned choices)
{
    /* A copy of its own lets the sanitizer see a read past the pattern. */
    char *pattern = malloc(entry->pattern_length + (entry->pattern_length == 0));
    insist(pattern != NULL);
    memcpy(pattern, entry->text + entry->pattern_start, entry->pattern_length);
    posix_dialect dialect = {choices & EXTENDED, choices & UTF8, choices & MULTILINE,
                             choices & CASELESS};
    buffer translated = {0};
    size_t offset = 0;
    const char *problem =
        posix_translate(pattern, entry->pattern_length, dialect, &translated, &offset);
    insist(problem == NULL || (*problem != '\0' && offset <= entry->pattern_length));
    buffer_free(&translated);
    free(pattern);
}

static void check_place(const rule *entry, const char *text, size_t length)
{
    insist(entry->text >= text && entry->text + entry->length <= text + length);
    insist(memchr(entry->text, '\n', entry->length) == NULL);
    insist((size_t)entry->name_start + entry->name_length <= entry->length);
    insist((size_t)entry->pattern_start + entry->pattern_length <= entry->length);
}

/* Between two rules lie only line ends and, in the named form, blanks and comments. */
static void check_gap(const char *from, const char *to, rule_form form)
{
    for (bool in_comment = false; from < to; from++) {
        bool named = form == RULE_FORM_NAMED;
        in_comment = *from != '\n' && (in_comment || (named && *from == '#'));
        insist(in_comment || *from == '\n' || *from == '\r' ||
               (named && (*from == ' ' || *from == '\t')));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0) {
        return 0;
    }
    unsigned choices = data[0];
    const char *text = (const char *)data + 1;
    rule_text_options options = {"fuzz", 1, (rule_form)(choices / FORM_UNIT % 3),
                                 choices & KEEP_EMPTY_LINES, choices & KEEP_CR};
    rule_array rules = {0};
    buffer labels = {0};
    size_t lines = rules_read(&rules, text, size - 1, &options);
    const char *covered = text;
    for (size_t i = 0; i < rules.count; i++) {
        const rule *entry = &rules.items[i];
        insist(entry->line > (i == 0 ? 0 : entry[-1].line) && entry->line <= lines);
        check_place(entry, text, size - 1);
        check_gap(covered, entry->text, options.form);
        check_translation(entry, choices);
        rule_add_label(&labels, &rules, i);
        covered = entry->text + entry->length;
    }
    check_gap(covered, text + size - 1, options.form);
    insist(labels.length == 0 || memchr(labels.data, '\t', labels.length) == NULL);
    buffer_free(&labels);
    free(rules.items);
    return 0;
}
