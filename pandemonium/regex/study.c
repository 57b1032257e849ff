/* PCRE2 judges every pattern that the parser does not vouch for, but its code is not kept: a
 * scratch compiles the few patterns that it needs. */
#include "regex/study.h"

#include <stdlib.h>
#include <string.h>

static bool keep_groups(pan_study *study, const pan_regex *regex)
{
    study->groups = pan_regex_groups(regex);
    pan_group named = {0};
    for (const char *name = NULL; (name = pan_regex_name(regex, study->names.count, &named.group));) {
        named.text = (uint32_t)study->name_texts.count;
        if (!pan_append(&study->name_texts, name, strlen(name) + 1) ||
            !pan_push(&study->names, named)) {
            return false;
        }
    }
    return true;
}

/* PCRE2 judges the text as given, so that offsets are the caller's, and then with its wrapper. */
static pan_status check(pan_study *study, const pan_source *source, pan_error *error)
{
    pan_source bare = {source->text, source->length, source->flags & ~PAN_WHOLE_FLAGS};
    pan_regex *regex = NULL;
    pan_status status = pan_source_compile(&bare, PAN_REGEX_CHECK, &regex, error);
    if (status == PAN_OK && !keep_groups(study, regex)) {
        status = PAN_ERROR_MEMORY;
    }
    pan_regex_free(regex);
    if (status == PAN_OK && (source->flags & PAN_WHOLE_FLAGS)) {
        status = pan_source_compile(source, PAN_REGEX_CHECK, &regex, error);
        error->offset = 0;
        pan_regex_free(regex);
    }
    return status;
}

pan_status pan_study_source(pan_study *study, const pan_source *source, pan_error *error)
{
    if (study->arena == NULL && (study->arena = grammar_arena_new()) == NULL) {
        return PAN_ERROR_MEMORY;
    }
    grammar_arena_reset(study->arena);
    study->source = *source;
    study->names.count = study->name_texts.count = 0;
    if (!pan_source_parse(source, study->arena, &study->tree)) {
        return PAN_ERROR_MEMORY;
    }
    study->groups = study->tree.captures;
    return study->tree.vouched || (source->flags & PAN_LITERAL) ? PAN_OK
                                                                : check(study, source, error);
}

void pan_study_release(pan_study *study)
{
    grammar_arena_free(study->arena);
    free(study->names.items);
    free(study->name_texts.items);
}
