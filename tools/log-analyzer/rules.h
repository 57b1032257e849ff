/* A file of classes, one a line: a name, blanks, and a pattern. "#" starts a comment line. */
#ifndef LOG_ANALYZER_RULES_H
#define LOG_ANALYZER_RULES_H

#include <pandemonium.h>

#include "files.h"

typedef struct {
    text_file file;     /* holds the names */
    const char **names; /* by pattern number */
    size_t count;
    pan_set *set;
} rule_set;

/* Reports every bad rule, and then exits if there was one. */
rule_set rule_set_read(const char *path);
void rule_set_free(rule_set *rules);

/* Exits with the reason, unless the status is PAN_OK. */
void require_ok(pan_status status);

#endif
