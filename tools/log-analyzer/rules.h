/* The classes: a rule file, the set built from it, and the names of its captures. */
#ifndef LOG_ANALYZER_RULES_H
#define LOG_ANALYZER_RULES_H

#include <pandemonium_rules.h>
#include <stdio.h>

#include "files.h"

typedef struct {
    pan_rules *list; /* a rule's index is its pattern's number, as none is left out */
    pan_set *set;
    pan_fields *fields;
} rule_set;

/* `grok_paths` ends with NULL. Reports every bad rule, and then exits if there was one. */
rule_set rule_set_read(const char *path, pan_form form, const char *const *grok_paths);
void rule_set_free(rule_set *rules);

/* Prints the rule's name, or if it has none its number from 1. */
void print_rule_name(FILE *stream, const rule_set *rules, size_t index);

/* Exits with the reason, unless the status is PAN_OK. */
void require_ok(pan_status status);

#endif
