/* Building a set: read the files, expand their grok, add the rules to a builder, and build once. */
#include "rules.h"

#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define RULE_FLAGS (PAN_UTF8 | PAN_UCP | PAN_DUPLICATE_NAMES)

void require_ok(pan_status status)
{
    if (status != PAN_OK) {
        fprintf(stderr, "%s: %s\n", program_invocation_short_name, pan_status_text(status));
        exit(EXIT_TROUBLE);
    }
}

static void print_problem(void *context, const pan_problem *problem)
{
    (void)context;
    fprintf(stderr, "%s\n%s%s", problem->message, problem->excerpt,
            problem->excerpt[0] != '\0' ? "\n" : "");
}

/* A bad file or rule has been printed by now, and the others are still worth checking. */
static bool was_sound(pan_status status)
{
    require_ok(status == PAN_ERROR_PATTERN ? PAN_OK : status);
    return status == PAN_OK;
}

static bool read_path(pan_rules *list, pan_form form, const char *path)
{
    if (strcmp(path, "-") != 0) {
        return was_sound(pan_rules_read_path(list, form, 0, path));
    }
    byte_span text = read_whole_file(path);
    pan_status status = pan_rules_read_text(list, form, 0, path, text.data, text.length);
    free(text.data);
    return was_sound(status);
}

rule_set rule_set_read(const char *path, pan_form form, const char *const *grok_paths)
{
    rule_set rules = {0};
    require_ok(pan_rules_new(&rules.list));
    pan_rules_on_problem(rules.list, print_problem, NULL);
    bool sound = read_path(rules.list, form, path);
    for (; *grok_paths != NULL; grok_paths++) {
        sound &= read_path(rules.list, PAN_FORM_GROK, *grok_paths);
    }
    require_ok(pan_rules_expand(rules.list));

    pan_builder *builder = NULL;
    require_ok(pan_builder_new(&builder));
    sound &= was_sound(pan_rules_add_all(rules.list, builder, RULE_FLAGS));
    require_ok(pan_build(builder, &rules.set));
    pan_builder_free(builder);
    require_ok(pan_fields_new(rules.list, rules.set, &rules.fields));
    if (!sound) {
        rule_set_free(&rules);
        exit(EXIT_TROUBLE);
    }
    return rules;
}

void rule_set_free(rule_set *rules)
{
    pan_fields_free(rules->fields);
    pan_set_free(rules->set);
    pan_rules_free(rules->list);
}

void print_rule_name(FILE *stream, const rule_set *rules, size_t index)
{
    pan_chars name = pan_rule_name(rules->list, index);
    if (name.length == 0) {
        fprintf(stream, "%zu", index + 1);
    }
    fwrite(name.bytes, 1, name.length, stream);
}
