/* What the command line asks for, with defaults and conflicts settled. It does not change later. */
#ifndef PANGREP_OPTIONS_H
#define PANGREP_OPTIONS_H

#include "base/colors.h"
#include "text/text.h"
#include "tree/traversal.h"

#include <pandemonium_rules.h>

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
    const char *text; /* patterns or a path */
    bool is_path;
    pan_form form;
} rule_source;

typedef ARRAY(rule_source) rule_source_array;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is one, grouped for reading */
typedef struct {
    rule_source_array rules;
    rule_source_array vetoes; /* --not */
    rule_source_array record_starts;
    rule_source_array definitions; /* --grok */
    pattern_syntax syntax;
    bool ignore_case;
    bool whole_word;
    bool whole_line;
    bool ascii;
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
    text_options text; /* but for what the rules have a say in */
    bool no_decompress;

    size_t threads;
    bool explain;
    bool stats;
    bool no_progress;
} options;

static inline bool has_records(const options *settings)
{
    return settings->record_starts.count > 0;
}

/* As it does in a binary file. */
static inline bool nul_ends_lines(const options *settings)
{
    return settings->binary != BINARY_AS_TEXT && !has_records(settings);
}

/* Exits after a usage error, and after an option such as --help that only prints. */
void options_parse(options *settings, int argc, char **argv);
void options_free(options *settings);

#endif
