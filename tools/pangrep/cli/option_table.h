/* The one table of options, from which the parser, the help, the manual and the completions come.
 */
#ifndef PANGREP_OPTION_TABLE_H
#define PANGREP_OPTION_TABLE_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

/* An option with a short form has that letter as its id. */
enum {
    OPTION_ALL_MATCH = CHAR_MAX + 1,
    OPTION_ASCII,
    OPTION_BINARY_FILES,
    OPTION_BYTES,
    OPTION_COLOR,
    OPTION_COUNT_BY_PATTERN,
    OPTION_ENCODING,
    OPTION_EXCLUDE,
    OPTION_EXCLUDE_DIR,
    OPTION_EXCLUDE_FROM,
    OPTION_EXPLAIN,
    OPTION_FIRST,
    OPTION_GENERATE,
    OPTION_GITIGNORE,
    OPTION_GROK,
    OPTION_GROUP_SEPARATOR,
    OPTION_HELP,
    OPTION_INCLUDE,
    OPTION_JSON,
    OPTION_LABEL,
    OPTION_LINE_BUFFERED,
    OPTION_MATCH_LIMIT,
    OPTION_NO_DECOMPRESS,
    OPTION_NO_GROUP_SEPARATOR,
    OPTION_NO_IGNORE_CASE,
    OPTION_NO_PROGRESS,
    OPTION_NOT,
    OPTION_PROCESSES,
    OPTION_RECORD_START,
    OPTION_RULES,
    OPTION_SKIP_INVALID,
    OPTION_STATS,
    OPTION_STRIP_ANSI,
    OPTION_WHICH
};

typedef struct {
    const char *section; /* set on the first option of a section */
    const char *name;
    const char *alias;    /* a second long name, or NULL */
    const char *argument; /* its placeholder, or NULL; FILE completes to file names */
    const char *choices;  /* the values that it takes, between spaces, or NULL */
    const char *summary;  /* for --help and completions; holds none of ' [ ] : */
    const char *details;  /* what the manual adds, or NULL */
    int id;
    bool argument_optional;
} option_spec;

extern const option_spec option_table[];
extern const size_t option_count;

static inline bool has_short_form(const option_spec *spec)
{
    return spec->id <= CHAR_MAX;
}

#endif
