/* Rules, and the reader that finds them in text. It touches no file and prints nothing. */
#ifndef PANGREP_RULE_LIST_H
#define PANGREP_RULE_LIST_H

#include "base/buffer.h"

typedef enum {
    RULE_FORM_ARGUMENT, /* -e: a pattern a line, empty ones too */
    RULE_FORM_PLAIN,    /* -f: a pattern a line */
    RULE_FORM_NAMED     /* --rules: NAME:/pattern/flags, and # comments */
} rule_form;

typedef struct {
    const char *origin; /* the file's name, for messages */
    size_t first_line;  /* the number of the text's first line */
    rule_form form;
    bool keep_empty_lines; /* of a plain file */
    bool keep_cr;
} rule_text_options;

/* Offsets count from `text`, the rule's whole line, which has no line end. */
typedef struct {
    const char *text;
    const char *origin;
    const char *problem; /* NULL, or why the line is no rule; pattern_start is then its place */
    size_t line;
    uint32_t length;
    uint32_t name_start;
    uint32_t name_length; /* 0 unless it has the named form */
    uint32_t pattern_start;
    uint32_t pattern_length;
    uint32_t flags; /* PAN_ flags that the line itself asks for */
} rule;

typedef ARRAY(rule) rule_array;

/* Appends a rule, sound or not, for each line that should hold one. The rules point into `text`
 * and to the origin. Returns the number of lines read. */
size_t rules_read(rule_array *rules, const char *text, size_t length,
                  const rule_text_options *options);

/* Appends what output calls rule number `index`: its name, or its place in the list from 1. */
void rule_add_label(buffer *out, const rule_array *rules, size_t index);

#endif
