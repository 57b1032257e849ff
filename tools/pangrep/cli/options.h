/* What the command line asks for, with defaults and conflicts settled. It does not change later. */
#ifndef PANGREP_OPTIONS_H
#define PANGREP_OPTIONS_H

#include "base/colors.h"
#include "input/traversal.h"
#include "rules/rule_list.h"

enum {
    EXIT_SELECTED = 0,
    EXIT_NONE_SELECTED = 1,
    EXIT_TROUBLE = 2
};

#define NO_LIMIT UINT64_MAX

typedef enum {
    SYNTAX_PERL,
    SYNTAX_FIXED,
    SYNTAX_EXTENDED,
    SYNTAX_BASIC
} pattern_syntax;

/* When several are asked for, the later in this list wins. */
typedef enum {
    REPORT_LINES,
    REPORT_COUNTS,
    REPORT_RULE_COUNTS,
    REPORT_FILES_WITH,
    REPORT_FILES_WITHOUT,
    REPORT_NOTHING
} report_kind;

typedef enum {
    BINARY_REPORT,
    BINARY_AS_TEXT,
    BINARY_SKIP
} binary_action;

typedef enum {
    NAMES_IF_SEVERAL,
    NAMES_ALWAYS,
    NAMES_NEVER
} name_policy;

typedef struct {
    const char *text; /* patterns or a path, by the form */
    rule_form form;
} rule_source;

typedef ARRAY(rule_source) rule_source_array;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is one, grouped for reading */
typedef struct {
    rule_source_array rules;
    rule_source_array vetoes; /* --not */
    pattern_syntax syntax;
    bool ignore_case;
    bool whole_word;
    bool whole_line;
    bool skip_invalid;
    uint64_t match_limit; /* 0 for the library's */

    bool invert;
    bool all_match;
    bool first_only;
    uint64_t max_count;

    report_kind report;
    name_policy names;
    bool json;
    bool which;
    bool only_matching;
    bool line_numbers;
    bool byte_offsets;
    bool initial_tab;
    bool null_after_name;
    bool no_messages;
    bool line_buffered;
    palette colors;
    const char *label;
    bool context; /* asked for, even if of 0 lines */
    uint64_t before;
    uint64_t after;
    const char *group_separator; /* NULL for none */

    const char *const *operands;
    size_t operand_count;
    traversal_options folders;
    bool processes;
    binary_action binary;
    char separator;
    bool keep_cr;
    bool bytes;
    const char *encoding;
    bool no_decode;
    bool no_decompress;

    size_t threads;
    bool explain;
    bool stats;
    bool no_progress;
} options;

/* Exits after a usage error, and after an option such as --help that only prints. */
void options_parse(options *settings, int argc, char **argv);
void options_free(options *settings);

#endif
