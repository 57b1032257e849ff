/* The only file that calls PCRE2. Every run goes through pcre2_match, which uses JIT code where
 * that gives the same answer; the fast JIT call ignores (*NOTEMPTY) and anchoring. */
#include "regex/regex.h"

#include <stdlib.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum {
    NESTING_LIMIT = 250, /* PCRE2's default, pinned because the parser relies on it */
    WRAPPER_NESTING = 4,
    BUILT_IN_JIT_STACK = 32 * 1024,
    JIT_STACK_GROWTH = 8,
    KIB = 1024
};

struct pan_runner {
    pcre2_match_context *context;
    pcre2_match_data *data;
    const PCRE2_SIZE *offsets;
    uint32_t pairs; /* that `data` holds */
    pcre2_jit_stack *stack;
    size_t stack_size, memory_limit;
    char reason[128];
};

static const pcre2_code *code_of(const pan_regex *regex)
{
    return (const pcre2_code *)regex;
}

static uint32_t options_of(unsigned flags, pan_regex_use use)
{
    return (flags & PAN_CASELESS ? PCRE2_CASELESS : 0) |
           (flags & PAN_MULTILINE ? PCRE2_MULTILINE : 0) | (flags & PAN_DOTALL ? PCRE2_DOTALL : 0) |
           (flags & PAN_EXTENDED ? PCRE2_EXTENDED : 0) | (flags & PAN_UTF8 ? PCRE2_UTF : 0) |
           (flags & PAN_UCP ? PCRE2_UCP : 0) | (flags & PAN_DUPLICATE_NAMES ? PCRE2_DUPNAMES : 0) |
           (use == PAN_REGEX_CHECK ? PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE : 0);
}

pan_status pan_regex_compile(const uint8_t *text, size_t length, unsigned flags, pan_regex_use use,
                             pan_regex **regex, pan_error *error)
{
    *regex = NULL;
    pcre2_compile_context *context = pcre2_compile_context_create(NULL);
    if (context == NULL) {
        return PAN_ERROR_MEMORY;
    }
    bool wrapped = (flags & (PAN_WHOLE_WORD | PAN_WHOLE_LINE)) != 0;
    pcre2_set_newline(context, PCRE2_NEWLINE_LF);
    pcre2_set_parens_nest_limit(context, NESTING_LIMIT + (wrapped ? WRAPPER_NESTING : 0));
    int problem = 0;
    PCRE2_SIZE offset = 0;
    pcre2_code *code = pcre2_compile(length == 0 ? (PCRE2_SPTR) "" : text, length,
                                     options_of(flags, use), &problem, &offset, context);
    pcre2_compile_context_free(context);
    if (code == NULL) {
        error->code = problem;
        error->offset = offset;
        pcre2_get_error_message(problem, (PCRE2_UCHAR *)error->reason, sizeof error->reason);
        return problem == PCRE2_ERROR_HEAP_FAILED ? PAN_ERROR_MEMORY : PAN_ERROR_PATTERN;
    }
    if (use == PAN_REGEX_JIT) {
        (void)pcre2_jit_compile(code, PCRE2_JIT_COMPLETE);
    }
    *regex = (pan_regex *)code;
    return PAN_OK;
}

void pan_regex_free(pan_regex *regex)
{
    pcre2_code_free((pcre2_code *)regex);
}

static uint32_t number_of(const pan_regex *regex, uint32_t what)
{
    uint32_t number = 0;
    pcre2_pattern_info(code_of(regex), what, &number);
    return number;
}

uint32_t pan_regex_groups(const pan_regex *regex)
{
    return number_of(regex, PCRE2_INFO_CAPTURECOUNT);
}

const char *pan_regex_name(const pan_regex *regex, size_t index, uint32_t *group)
{
    if (index >= number_of(regex, PCRE2_INFO_NAMECOUNT)) {
        return NULL;
    }
    PCRE2_SPTR entry = NULL;
    pcre2_pattern_info(code_of(regex), PCRE2_INFO_NAMETABLE, &entry);
    entry += index * number_of(regex, PCRE2_INFO_NAMEENTRYSIZE);
    *group = (uint32_t)entry[0] << 8 | entry[1];
    return (const char *)entry + 2;
}

bool pan_regex_pairs_crlf(const pan_regex *regex)
{
    uint32_t newline = number_of(regex, PCRE2_INFO_NEWLINE);
    return newline == PCRE2_NEWLINE_CRLF || newline == PCRE2_NEWLINE_ANY ||
           newline == PCRE2_NEWLINE_ANYCRLF;
}

pan_runner *pan_runner_new(uint32_t match_limit, size_t memory_limit)
{
    pan_runner *runner = calloc(1, sizeof *runner);
    pcre2_match_context *context = runner != NULL ? pcre2_match_context_create(NULL) : NULL;
    if (context == NULL) {
        free(runner);
        return NULL;
    }
    pcre2_set_match_limit(context, match_limit);
    pcre2_set_heap_limit(context, (uint32_t)pan_min(memory_limit / KIB, UINT32_MAX));
    runner->context = context;
    runner->stack_size = BUILT_IN_JIT_STACK;
    runner->memory_limit = memory_limit;
    return runner;
}

void pan_runner_free(pan_runner *runner)
{
    if (runner != NULL) {
        pcre2_match_context_free(runner->context);
        pcre2_match_data_free(runner->data);
        pcre2_jit_stack_free(runner->stack);
        free(runner);
    }
}

static bool hold_pairs(pan_runner *runner, uint32_t pairs)
{
    if (pairs > runner->pairs) {
        pcre2_match_data *data = pcre2_match_data_create(pairs, NULL);
        if (data == NULL) {
            return false;
        }
        pcre2_match_data_free(runner->data);
        runner->data = data;
        runner->offsets = pcre2_get_ovector_pointer(data);
        runner->pairs = pairs;
    }
    return true;
}

static bool grow_stack(pan_runner *runner)
{
    if (runner->stack_size >= runner->memory_limit) {
        return false;
    }
    size_t size = pan_min(runner->stack_size * JIT_STACK_GROWTH, runner->memory_limit);
    pcre2_jit_stack *stack = pcre2_jit_stack_create(BUILT_IN_JIT_STACK, size, NULL);
    if (stack == NULL) {
        return false;
    }
    pcre2_jit_stack_assign(runner->context, NULL, stack);
    pcre2_jit_stack_free(runner->stack);
    runner->stack = stack;
    runner->stack_size = size;
    return true;
}

/* On AArch64, the JIT of PCRE2 10.42 may read some bytes past the subject, and so a page beyond. */
static bool is_unsafe_for_jit(pan_subject subject)
{
#if defined(__aarch64__)
    const uintptr_t smallest_page = 4096;
    const uintptr_t overreach = 32;
    return ((uintptr_t)(subject.text + subject.length) + overreach) % smallest_page <= overreach;
#else
    (void)subject;
    return false;
#endif
}

pan_run_result pan_regex_run(pan_runner *runner, const pan_regex *regex, pan_subject subject,
                             size_t from, bool after_empty)
{
    if (!hold_pairs(runner, pan_regex_groups(regex) + 1)) {
        return PAN_RUN_NO_MEMORY;
    }
    uint32_t options = PCRE2_NO_UTF_CHECK | (is_unsafe_for_jit(subject) ? PCRE2_NO_JIT : 0) |
                       (after_empty ? PCRE2_NOTEMPTY_ATSTART | PCRE2_ANCHORED : 0);
    int result = 0;
    while ((result = pcre2_match(code_of(regex), subject.text, subject.length, from, options,
                                 runner->data, runner->context)) == PCRE2_ERROR_JIT_STACKLIMIT) {
        options |= grow_stack(runner) ? 0 : PCRE2_NO_JIT;
    }
    if (result >= 0) {
        return PAN_RUN_MATCH;
    }
    if (result == PCRE2_ERROR_NOMATCH) {
        return PAN_RUN_NO_MATCH;
    }
    pcre2_get_error_message(result, (PCRE2_UCHAR *)runner->reason, sizeof runner->reason);
    return result == PCRE2_ERROR_NOMEMORY ? PAN_RUN_NO_MEMORY : PAN_RUN_GAVE_UP;
}

pan_span pan_runner_span(const pan_runner *runner, size_t group)
{
    return (pan_span){runner->offsets[2 * group], runner->offsets[2 * group + 1]};
}

size_t pan_runner_attempt(const pan_runner *runner)
{
    return pcre2_get_startchar(runner->data);
}

const char *pan_runner_reason(const pan_runner *runner)
{
    return runner->reason;
}
