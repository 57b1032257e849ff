/* Building a set: add each pattern to a builder, and build once. */
#include "rules.h"

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t"
#define RULE_FLAGS (PAN_UTF8 | PAN_UCP | PAN_DUPLICATE_NAMES)

void require_ok(pan_status status)
{
    if (status != PAN_OK) {
        fprintf(stderr, "%s: %s\n", program_invocation_short_name, pan_status_text(status));
        exit(EXIT_TROUBLE);
    }
}

static bool add_rule(rule_set *rules, pan_builder *builder, const char *path, size_t index)
{
    byte_span line = rules->file.lines[index];
    char *name = line.data + strspn(line.data, BLANKS);
    if (name == line.data + line.length || *name == '#') {
        return true;
    }
    char *name_end = name + strcspn(name, BLANKS);
    size_t column = (size_t)(name_end - line.data) + strspn(name_end, BLANKS);
    pan_error error = {.reason = "a rule is a name, blanks, and a pattern"};
    if (column == line.length || *name_end == '\0' ||
        pan_builder_add(builder, line.data + column, line.length - column, (uint32_t)rules->count,
                        RULE_FLAGS, &error) != PAN_OK) {
        fprintf(stderr, "%s:%zu:%zu: %s\n", path, index + 1, column + error.offset + 1,
                error.reason);
        return false;
    }
    *name_end = '\0';
    rules->names[rules->count++] = name;
    return true;
}

rule_set rule_set_read(const char *path)
{
    rule_set rules = {.file = text_file_read(path)};
    rules.names = allocate(rules.file.count, sizeof *rules.names);
    pan_builder *builder = NULL;
    require_ok(pan_builder_new(&builder));
    bool all_good = true;
    for (size_t i = 0; i < rules.file.count; i++) {
        all_good &= add_rule(&rules, builder, path, i);
    }
    require_ok(pan_build(builder, &rules.set));
    pan_builder_free(builder);
    if (!all_good) {
        rule_set_free(&rules);
        exit(EXIT_TROUBLE);
    }
    return rules;
}

void rule_set_free(rule_set *rules)
{
    pan_set_free(rules->set);
    free(rules->names);
    text_file_free(&rules->file);
}
