/*
 * Reads rule files, with grok, and hands their patterns to a builder.
 *
 *     pan_rules_new, pan_rules_on_problem
 *     pan_rules_read_path, _read_text or _append    rules and grok definitions, in any order
 *     pan_rules_expand                              once, after all reading
 *     pan_rules_add_all, pan_build
 *     pan_fields_new                                if captures are wanted
 *
 * No line is dropped silently: one that should hold a rule becomes one, sound or not, and keeps its
 * index. Unsound ones are refused when they are added, so all of them can be reported together.
 *
 * Ownership and errors are as in pandemonium.h. PAN_ERROR_PATTERN means here that something is
 * wrong with a file or a rule. After PAN_ERROR_MEMORY, a pan_rules is fit only to be freed.
 * Functions that take a const handle may run in several threads at once.
 *
 * Enumerations may gain values, and pan_problem and pan_field members at their ends.
 */
#ifndef PANDEMONIUM_RULES_H
#define PANDEMONIUM_RULES_H

#include "pandemonium.h"

#ifdef __cplusplus
extern "C" {
#endif

#define PAN_MAX_RULE_FILE 1073741824U
/* Definitions within definitions. An expansion is also held to PAN_MAX_PATTERN_LENGTH. */
#define PAN_MAX_GROK_DEPTH 100U

typedef struct pan_rules pan_rules;
typedef struct pan_fields pan_fields;

/* May hold NUL, and need not end with one. */
typedef struct pan_chars {
    const char *bytes;
    size_t length;
} pan_chars;

PAN_API pan_status pan_rules_new(pan_rules **rules);
PAN_API void pan_rules_free(pan_rules *rules);

/* ---- Problems ---- */

#define PAN_NO_RULE SIZE_MAX

/* Valid, with all that it points to, until the callback returns. No text is NULL. */
typedef struct pan_problem {
    const char *message; /* one line for people, with all of the below: "FILE:3:12: reason ..." */
    const char *excerpt; /* "", or two indented lines: the text, and a caret; no last line end */
    const char *reason;
    const char *origin; /* where the fault is written: inside a definition, that one's file */
    size_t line;        /* from 1; 0 for a file as a whole */
    size_t column;      /* in characters, from 1; 0 for a file as a whole */
    const char *chain;  /* "", or the grok names that lead from the rule to the fault: "A -> B" */
    size_t rule;        /* the index of the rule that is refused, or PAN_NO_RULE */
    int system_error;   /* errno, if a file could not be read; else 0 */
    int is_warning;     /* 1: nothing was refused, and the status does not show it */
} pan_problem;

typedef void (*pan_problem_fn)(void *context, const pan_problem *problem);

/* Later calls report to `on_problem`; NULL, the default, reports to nobody. */
PAN_API void pan_rules_on_problem(pan_rules *rules, pan_problem_fn on_problem, void *context);

/* ---- Reading ---- */

/* What a line holds. In all but the first, blank lines and those that start with # are skipped. */
typedef enum pan_form {
    PAN_FORM_LIST = 0,    /* a pattern */
    PAN_FORM_NAMED = 1,   /* NAME:/pattern/flags */
    PAN_FORM_COLUMNS = 2, /* NAME, blanks, and a pattern */
    /* NAME, blanks, and a grok definition in Logstash's syntax. It is no rule. Reading this form,
     * even from an empty text, turns on %{NAME} in the rules. The last of one name holds. */
    PAN_FORM_GROK = 3
} pan_form;

/* Options of reading. */
#define PAN_READ_EMPTY_LINES 0x01U /* an empty line of a list is a rule */
#define PAN_READ_KEEP_CR 0x02U     /* only LF ends a line, and CR is data */
#define PAN_READ_RAW 0x04U         /* decode nothing, and leave byte-order marks in place */
#define PAN_READ_NO_GROK 0x08U     /* never expand these rules: they are not in PCRE2's syntax */
#define PAN_READ_BORROW 0x10U      /* the caller's text outlives `rules`, and needs no copy */

/* Reads a file's contents; `origin` names it in problems. UTF-16 and UTF-32 with a byte-order mark
 * are decoded, and marks that start a line are dropped. Lines end in LF or CR LF, or in CR if there
 * is no LF. Text that is compressed, damaged, or UTF-16 without a mark is reported and refused. */
PAN_API pan_status pan_rules_read_text(pan_rules *rules, pan_form form, unsigned options,
                                       const char *origin, const void *text, size_t length);

/* The path that stands for the library's own definitions, which never replace others. */
#define PAN_GROK_BUILTIN "builtin"

/* Reads a file, or all the files below a folder in byte order of their names, but for .hidden ones
 * and backups~. It goes on after a file that it cannot read. */
PAN_API pan_status pan_rules_read_path(pan_rules *rules, pan_form form, unsigned options,
                                       const char *path);

/* Copies one rule that comes from no file. Its pattern may hold line ends, and its name may be
 * empty. `flags` are the pattern's; of `options`, only PAN_READ_NO_GROK applies. */
PAN_API pan_status pan_rules_append(pan_rules *rules, unsigned options, const char *origin,
                                    size_t line, pan_chars name, pan_chars pattern, unsigned flags);

/* Ends the reading, and expands %{NAME} in the rules if grok is on. A rule that cannot be expanded
 * becomes unsound. Reading after this, or adding before it, is PAN_ERROR_MISUSE. */
PAN_API pan_status pan_rules_expand(pan_rules *rules);

/* ---- The rules, by index in the order read ---- */

/* `rules` owns the texts. Past the last index the results are empty, NULL or 0. */
PAN_API size_t pan_rules_count(const pan_rules *rules);
PAN_API pan_chars pan_rule_name(const pan_rules *rules, size_t index);    /* empty if it has none */
PAN_API pan_chars pan_rule_written(const pan_rules *rules, size_t index); /* its pattern as read */
PAN_API pan_chars pan_rule_pattern(const pan_rules *rules, size_t index); /* and as expanded */
PAN_API unsigned pan_rule_flags(const pan_rules *rules, size_t index);    /* that it needs itself */
PAN_API const char *pan_rule_origin(const pan_rules *rules, size_t index);
PAN_API size_t pan_rule_line(const pan_rules *rules, size_t index);

/* 0 if its line could not be read or expanded. PCRE2 may still refuse a sound rule. */
PAN_API int pan_rule_is_sound(const pan_rules *rules, size_t index);

/* ---- Building ---- */

/* Adds each rule, with its index as the id, and `flags` besides its own. Bad rules are reported and
 * left out; the status is then PAN_ERROR_PATTERN, and the builder has all the others. */
PAN_API pan_status pan_rules_add_all(pan_rules *rules, pan_builder *builder, unsigned flags);

/* The two halves of that, for threads that each fill a builder, or a caller that rewrites patterns.
 * The first adds one rule as pan_builder_add does, and reports nothing. The second reports why a
 * rule was refused, and returns PAN_OK once it has: `error` has an offset in pan_rule_pattern, and
 * is ignored for an unsound rule. */
PAN_API pan_status pan_rules_add(const pan_rules *rules, size_t index, pan_builder *builder,
                                 unsigned flags, pan_error *error);
PAN_API pan_status pan_rules_report(pan_rules *rules, size_t index, const pan_error *error);

/* ---- Fields: captures under the names that were written ---- */

typedef enum pan_field_type {
    PAN_FIELD_TEXT = 0,
    PAN_FIELD_INT = 1,
    PAN_FIELD_FLOAT = 2
} pan_field_type;

typedef struct pan_field {
    const char *name; /* such as "[source][port]", which PCRE2 takes as no group's name */
    pan_field_type type;
} pan_field;

/* The fields of a set that was built from `rules`: those of grok, and all named groups. The result
 * needs neither argument afterwards, and owns every pan_field that it gives. */
PAN_API pan_status pan_fields_new(const pan_rules *rules, const pan_set *set, pan_fields **fields);
PAN_API void pan_fields_free(pan_fields *fields);

/* The number of different field names in pattern number `pattern`. They are numbered from 0 as they
 * first appear. */
PAN_API size_t pan_field_count(const pan_fields *fields, size_t pattern);

/* Field number `field` of a pattern; NULL if there is none. */
PAN_API const pan_field *pan_field_at(const pan_fields *fields, size_t pattern, size_t field);

/* The same for the hit's pattern. A name may stand at several groups: `span` and the type are those
 * of the first that took part. If none did, `span` is PAN_UNSET twice. */
PAN_API const pan_field *pan_field_in_hit(const pan_fields *fields, const pan_hit *hit,
                                          size_t field, pan_span *span);

/* The field that a pattern's group number `group` captures; NULL if it has none. */
PAN_API const pan_field *pan_field_of_group(const pan_fields *fields, size_t pattern, size_t group);

/* What pan_field_number may write beyond the length of the captured text. */
#define PAN_NUMBER_EXTRA 4U

/* Writes the value of a typed field as a JSON number of any size, with a NUL after it, and returns
 * its length: +007 gives 7, .5 gives 0.5, and an int drops its fraction. Returns 0 for
 * PAN_FIELD_TEXT and for text that is no decimal number; such a value stays text. */
PAN_API size_t pan_field_number(pan_field_type type, pan_chars captured, char *number);

#ifdef __cplusplus
}
#endif

#endif
