/* All that the library asks of PCRE2. */
#ifndef PAN_REGEX_REGEX_H
#define PAN_REGEX_REGEX_H

#include "base/array.h"
#include "grammar.h"
#include "pandemonium.h"

typedef struct pan_regex pan_regex;

/* What one thread needs to run regexes. Only regex.c sees the rest of it. */
typedef struct {
    const size_t *offsets; /* of the last match: start and end of each group */
} pan_runner;

/* Of the PCRE2 that is running, as 1042 for 10.42. */
unsigned pan_regex_release(void);

typedef enum {
    PAN_REGEX_CHECK, /* only to learn whether it is valid, and its groups */
    PAN_REGEX_INTERPRET,
    PAN_REGEX_JIT, /* falls back to the interpreter */
    /* The same, faster, where only the whole match is wanted: groups need not capture. Ask for it
     * through pan_source_compile, which knows whether the pattern reads them. */
    PAN_REGEX_JIT_WITHOUT_CAPTURES
} pan_regex_use;

/* Beside the pattern flags: go without the start optimisations; make no repeat possessive. */
#define PAN_REGEX_PLAIN_START 0x10000U
#define PAN_REGEX_PLAIN_REPEATS 0x20000U

/* Of the pattern flags, those that are PCRE2 options apply; WHOLE_WORD and WHOLE_LINE only allow
 * for the nesting that their wrapper adds. Fills `error` on PAN_ERROR_PATTERN. */
pan_status pan_regex_compile(const uint8_t *text, size_t length, unsigned flags, pan_regex_use use,
                             pan_regex **regex, pan_error *error);
void pan_regex_free(pan_regex *regex);

/* The causes that the library acts on, whatever numbers a release gives them. */
typedef enum {
    PAN_REFUSED_OTHERWISE,
    PAN_REFUSED_SIZE,
    PAN_REFUSED_RANGE,
    PAN_REFUSED_ESCAPE,
    PAN_REFUSED_PROPERTY,
    PAN_REFUSED_REPEATED_NAME,
    PAN_REFUSED_LOOKBEHIND,
    PAN_REFUSED_OPTION,
    PAN_REFUSED_OPEN_CLASS
} pan_refusal;

pan_refusal pan_refusal_of(const pan_error *error);

/* How PCRE2 reads a pattern, once its leading settings are applied. */
typedef struct {
    unsigned flags; /* PAN_UTF8 and PAN_UCP */
    grammar_newline newline;
    bool names_cr_or_lf;
} pan_regex_mode;

pan_regex_mode pan_regex_mode_of(const pan_regex *regex);

uint32_t pan_regex_groups(const pan_regex *regex);

/* The memory that it holds, JIT code included; 0 for NULL. */
size_t pan_regex_bytes(const pan_regex *regex);

/* Entry `index` of the name table, in which equal names are adjacent; NULL past the last. */
const char *pan_regex_name(const pan_regex *regex, size_t index, uint32_t *group);

/* Whether CR LF counts as one newline, which a search steps over as a whole. */
bool pan_regex_pairs_crlf(const pan_regex *regex);

/* NULL if memory runs out. */
pan_runner *pan_runner_new(uint32_t match_limit, size_t memory_limit);
void pan_runner_free(pan_runner *runner);

/* The memory that it holds, with the JIT stack at its full size; 0 for NULL. */
size_t pan_runner_bytes(const pan_runner *runner);

typedef enum {
    PAN_RUN_NO_MATCH,
    PAN_RUN_MATCH,
    PAN_RUN_GAVE_UP,
    PAN_RUN_NO_MEMORY
} pan_run_result;

typedef struct {
    const uint8_t *text; /* valid UTF-8, for a regex in that mode */
    size_t length;
} pan_subject;

/* Searches from `from`; with `after_empty`, only for a non-empty match just there. */
pan_run_result pan_regex_run(pan_runner *runner, const pan_regex *regex, pan_subject subject,
                             size_t from, bool after_empty);

/* The same within `budget` steps of PCRE2 and the stack at hand. Past either it returns
 * PAN_RUN_GAVE_UP at once, and leaves no reason. The steps are counted anew at each start position,
 * and a run of one repeated class is one step: the budget stops nested backtracking, but only a
 * bound on the subject's length keeps the search from being quadratic. */
pan_run_result pan_regex_try(pan_runner *runner, const pan_regex *regex, pan_subject subject,
                             size_t from, bool after_empty, uint32_t budget);

/* Of the last match: a group, and where the attempt began, which \K does not move. */
static inline pan_span pan_runner_span(const pan_runner *runner, size_t group)
{
    return (pan_span){runner->offsets[2 * group], runner->offsets[2 * group + 1]};
}
size_t pan_runner_attempt(const pan_runner *runner);

/* Why the last run gave up. */
const char *pan_runner_reason(const pan_runner *runner);

#endif
