/* Loads rules as a program would, and describes the outcome as text to compare. */
#ifndef TESTS_RULES_HARNESS_H
#define TESTS_RULES_HARNESS_H

#include <pandemonium_rules.h>

#include "support/check.h"
#include "support/text.h"

/* A literal, which may hold NUL. */
#define CHARS(literal) ((pan_chars){(literal), sizeof(literal) - 1})

typedef struct {
    pan_rules *rules;
    pan_set *set;
    pan_fields *fields;
    pan_scratch *scratch;
    text messages; /* of all problems, a line each */
    text excerpt, chain;
    pan_problem last; /* its texts are gone */
    text answer;
} loaded;

pan_chars chars_of(const char *string);

/* `self` must stay where it is. */
void start_loading(loaded *self);

/* The origin is "defs" for definitions, and else "rules". */
pan_status load_text(loaded *self, pan_form form, unsigned options, pan_chars contents);

/* Expands, adds and builds; returns the status of adding. */
pan_status finish_loading(loaded *self, unsigned flags);

/* One rule over the base set and these definitions, in UTF-8. */
pan_status load_grok(loaded *self, const char *definitions, const char *rule);

/* "LINE NAME=PATTERN;" for each rule, with ! for the pattern of an unsound one. */
const char *list_rules(loaded *self);

/* "-" for no match. Else "<match>", and " name=value" for each field: text in quotes, a number
 * bare, and null if unset. */
const char *first_match(loaded *self, const char *subject);

void unload(loaded *self);

#endif
