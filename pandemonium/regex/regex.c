/* The only file that calls PCRE2. A run goes straight to the JIT code where that gives the answer
 * of pcre2_match, and otherwise through it: the direct call ignores (*NOTEMPTY) and anchoring. */
#include "regex/regex.h"

#include <stdlib.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum {
    NESTING_LIMIT = 250, /* PCRE2's default, pinned because the parser relies on it */
    WRAPPER_NESTING = 4,
    BUILT_IN_JIT_STACK = 32 * 1024,
    JIT_STACK_GROWTH = 8,
    KIB = 1024,
    FIRST_STALE_PREFIX_RELEASE = 1045,
    LAST_STALE_PREFIX_RELEASE = 1047,
    LOOKBEHIND_BRANCH_TOO_LONG = 200 /* an error that older headers have no name for */
};

struct pan_regex {
    pcre2_code *code;
    uint32_t pairs; /* of offsets in a match */
    bool direct;    /* pcre2_jit_match may be called */
    bool pairs_crlf;
};

typedef struct {
    pan_runner shown; /* first, so that each points to the other */
    pcre2_general_context *memory;
    pcre2_match_context *context;
    pcre2_match_data *data;
    uint32_t pairs;          /* that `data` holds */
    uint32_t limit_in_force; /* in `context`: the match limit, or the latest budget */
    uint32_t match_limit;
    pcre2_jit_stack *stack;
    size_t stack_size, memory_limit;
    size_t held; /* by PCRE2 for `context` and `data`, where the interpreter keeps its frames */
    char reason[128];
} whole_runner;

static uint32_t number_of(const pcre2_code *code, uint32_t what)
{
    uint32_t number = 0;
    pcre2_pattern_info(code, what, &number);
    return number;
}

static size_t size_of(const pcre2_code *code, uint32_t what)
{
    size_t size = 0;
    pcre2_pattern_info(code, what, &size);
    return size;
}

static bool wants_jit(pan_regex_use use)
{
    return use == PAN_REGEX_JIT || use == PAN_REGEX_JIT_WITHOUT_CAPTURES;
}

static uint32_t options_of(unsigned flags, pan_regex_use use)
{
    return (flags & PAN_CASELESS ? PCRE2_CASELESS : 0) |
           (flags & PAN_MULTILINE ? PCRE2_MULTILINE : 0) | (flags & PAN_DOTALL ? PCRE2_DOTALL : 0) |
           (flags & PAN_EXTENDED ? PCRE2_EXTENDED : 0) | (flags & PAN_UTF8 ? PCRE2_UTF : 0) |
           (flags & PAN_UCP ? PCRE2_UCP : 0) | (flags & PAN_DUPLICATE_NAMES ? PCRE2_DUPNAMES : 0) |
           (flags & PAN_REGEX_PLAIN_START ? PCRE2_NO_START_OPTIMIZE : 0) |
           (flags & PAN_REGEX_PLAIN_REPEATS ? PCRE2_NO_AUTO_POSSESS : 0) |
           (use == PAN_REGEX_CHECK ? PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE : 0) |
           (use == PAN_REGEX_JIT_WITHOUT_CAPTURES ? PCRE2_NO_AUTO_CAPTURE : 0);
}

unsigned pan_regex_release(void)
{
    char version[64] = "";
    pcre2_config(PCRE2_CONFIG_VERSION, version);
    char *point = NULL;
    unsigned long major = strtoul(version, &point, 10);
    return (unsigned)(major * 100 + strtoul(point + 1, NULL, 10));
}

/* Some releases have it mended by their packagers, so the JIT is asked. */
static bool jit_has_stale_prefixes(void)
{
    unsigned release = pan_regex_release();
    if (release < FIRST_STALE_PREFIX_RELEASE || release > LAST_STALE_PREFIX_RELEASE) {
        return false;
    }
    static const uint8_t subject[] = "an INFO line";
    int problem = 0;
    PCRE2_SIZE offset = 0;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR) "(?:WARN|INFO)[12]{0,2}", PCRE2_ZERO_TERMINATED,
                                     0, &problem, &offset, NULL);
    pcre2_match_data *data = pcre2_match_data_create(1, NULL);
    bool sound = code != NULL && data != NULL && pcre2_jit_compile(code, PCRE2_JIT_COMPLETE) == 0 &&
                 pcre2_jit_match(code, subject, sizeof subject - 1, 0, 0, data, NULL) >= 0;
    pcre2_match_data_free(data);
    pcre2_code_free(code);
    return !sound;
}

/* True of every pattern that has a repeat in braces from zero, and of a few others. */
static bool may_repeat_from_zero(const uint8_t *text, size_t length)
{
    for (size_t at = 1; at < length; at++) {
        if (text[at - 1] == '{' && strchr("0, \t", text[at]) != NULL) {
            return true;
        }
    }
    return false;
}

/* A JIT with stale prefixes skips matches of such patterns as (?:WARN|INFO)[12]{0,2} while it looks
 * for a start. They go without that search; or, since verbs and settings would notice, without the
 * JIT. Returns the options to add. */
static uint32_t avoid_jit_faults(const uint8_t *text, size_t length, pan_regex_use *use)
{
    if (!wants_jit(*use) || !may_repeat_from_zero(text, length) || !jit_has_stale_prefixes()) {
        return 0;
    }
    if (memmem(text, length, "(*", 2) != NULL) {
        *use = PAN_REGEX_INTERPRET;
        return 0;
    }
    return PCRE2_NO_START_OPTIMIZE;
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
    uint32_t options = options_of(flags, use);
    options |= avoid_jit_faults(text, length, &use);
    pcre2_code *code = pcre2_compile(length == 0 ? (PCRE2_SPTR) "" : text, length, options,
                                     &problem, &offset, context);
    pcre2_compile_context_free(context);
    if (code == NULL) {
        error->code = problem;
        error->offset = offset;
        pcre2_get_error_message(problem, (PCRE2_UCHAR *)error->reason, sizeof error->reason);
        return problem == PCRE2_ERROR_HEAP_FAILED ? PAN_ERROR_MEMORY : PAN_ERROR_PATTERN;
    }
    if ((*regex = malloc(sizeof **regex)) == NULL) {
        pcre2_code_free(code);
        return PAN_ERROR_MEMORY;
    }
    if (wants_jit(use)) {
        (void)pcre2_jit_compile(code, PCRE2_JIT_COMPLETE);
    }
    /* PCRE2 does not tell of (*NOTEMPTY), so any leading setting rules out the direct call. */
    bool may_have_settings = length >= 2 && text[0] == '(' && text[1] == '*';
    uint32_t newline = number_of(code, PCRE2_INFO_NEWLINE);
    **regex =
        (pan_regex){.code = code,
                    .pairs = number_of(code, PCRE2_INFO_CAPTURECOUNT) + 1,
                    .direct = !may_have_settings && size_of(code, PCRE2_INFO_JITSIZE) > 0,
                    .pairs_crlf = newline == PCRE2_NEWLINE_CRLF || newline == PCRE2_NEWLINE_ANY ||
                                  newline == PCRE2_NEWLINE_ANYCRLF};
    return PAN_OK;
}

void pan_regex_free(pan_regex *regex)
{
    if (regex != NULL) {
        pcre2_code_free(regex->code);
        free(regex);
    }
}

pan_refusal pan_refusal_of(const pan_error *error)
{
    switch (error->code) {
    case PCRE2_ERROR_PATTERN_TOO_LARGE:
        return PAN_REFUSED_SIZE;
    case PCRE2_ERROR_CLASS_INVALID_RANGE:
        return PAN_REFUSED_RANGE;
    case PCRE2_ERROR_UNSUPPORTED_ESCAPE_SEQUENCE:
        return PAN_REFUSED_ESCAPE;
    case PCRE2_ERROR_UNKNOWN_UNICODE_PROPERTY:
        return PAN_REFUSED_PROPERTY;
    case PCRE2_ERROR_DUPLICATE_SUBPATTERN_NAME:
        return PAN_REFUSED_REPEATED_NAME;
    case PCRE2_ERROR_LOOKBEHIND_NOT_FIXED_LENGTH:
    case LOOKBEHIND_BRANCH_TOO_LONG:
        return PAN_REFUSED_LOOKBEHIND;
    case PCRE2_ERROR_INVALID_AFTER_PARENS_QUERY:
        return PAN_REFUSED_OPTION;
    case PCRE2_ERROR_MISSING_SQUARE_BRACKET:
        return PAN_REFUSED_OPEN_CLASS;
    default:
        return PAN_REFUSED_OTHERWISE;
    }
}

pan_regex_mode pan_regex_mode_of(const pan_regex *regex)
{
    static const grammar_newline newlines[] = {[PCRE2_NEWLINE_CR] = GRAMMAR_NEWLINE_CR,
                                               [PCRE2_NEWLINE_LF] = GRAMMAR_NEWLINE_LF,
                                               [PCRE2_NEWLINE_CRLF] = GRAMMAR_NEWLINE_CRLF,
                                               [PCRE2_NEWLINE_ANY] = GRAMMAR_NEWLINE_ANY,
                                               [PCRE2_NEWLINE_ANYCRLF] = GRAMMAR_NEWLINE_ANYCRLF,
                                               [PCRE2_NEWLINE_NUL] = GRAMMAR_NEWLINE_NUL};
    uint32_t options = number_of(regex->code, PCRE2_INFO_ALLOPTIONS);
    uint32_t newline = number_of(regex->code, PCRE2_INFO_NEWLINE);
    return (pan_regex_mode){
        .flags = (options & PCRE2_UTF ? PAN_UTF8 : 0) | (options & PCRE2_UCP ? PAN_UCP : 0),
        .newline =
            newline < sizeof newlines / sizeof *newlines ? newlines[newline] : GRAMMAR_NEWLINE_ANY,
        .names_cr_or_lf = number_of(regex->code, PCRE2_INFO_HASCRORLF) != 0};
}

uint32_t pan_regex_groups(const pan_regex *regex)
{
    return regex->pairs - 1;
}

size_t pan_regex_bytes(const pan_regex *regex)
{
    return regex == NULL ? 0
                         : sizeof *regex + size_of(regex->code, PCRE2_INFO_SIZE) +
                               size_of(regex->code, PCRE2_INFO_JITSIZE);
}

const char *pan_regex_name(const pan_regex *regex, size_t index, uint32_t *group)
{
    if (index >= number_of(regex->code, PCRE2_INFO_NAMECOUNT)) {
        return NULL;
    }
    PCRE2_SPTR entry = NULL;
    pcre2_pattern_info(regex->code, PCRE2_INFO_NAMETABLE, &entry);
    entry += index * number_of(regex->code, PCRE2_INFO_NAMEENTRYSIZE);
    *group = (uint32_t)entry[0] << 8 | entry[1];
    return (const char *)entry + 2;
}

bool pan_regex_pairs_crlf(const pan_regex *regex)
{
    return regex->pairs_crlf;
}

/* Not every release can say how large the interpreter's frames have grown, so a runner counts. */
typedef union {
    size_t size;
    max_align_t alignment;
} block_head;

static void *take_counted(size_t size, void *held)
{
    block_head *head = size < SIZE_MAX - sizeof *head ? malloc(sizeof *head + size) : NULL;
    if (head == NULL) {
        return NULL;
    }
    head->size = size;
    *(size_t *)held += size;
    return head + 1;
}

static void release_counted(void *block, void *held)
{
    if (block != NULL) {
        block_head *head = (block_head *)block - 1;
        *(size_t *)held -= head->size;
        free(head);
    }
}

pan_runner *pan_runner_new(uint32_t match_limit, size_t memory_limit)
{
    whole_runner *runner = calloc(1, sizeof *runner);
    if (runner == NULL) {
        return NULL;
    }
    runner->memory = pcre2_general_context_create(take_counted, release_counted, &runner->held);
    runner->context = runner->memory != NULL ? pcre2_match_context_create(runner->memory) : NULL;
    if (runner->context == NULL) {
        pan_runner_free(&runner->shown);
        return NULL;
    }
    pcre2_set_match_limit(runner->context, match_limit);
    pcre2_set_heap_limit(runner->context, (uint32_t)pan_min(memory_limit / KIB, UINT32_MAX));
    runner->limit_in_force = runner->match_limit = match_limit;
    runner->stack_size = BUILT_IN_JIT_STACK;
    runner->memory_limit = memory_limit;
    return &runner->shown;
}

void pan_runner_free(pan_runner *runner)
{
    whole_runner *whole = (whole_runner *)runner;
    if (whole != NULL) {
        pcre2_match_context_free(whole->context);
        pcre2_match_data_free(whole->data);
        pcre2_jit_stack_free(whole->stack);
        pcre2_general_context_free(whole->memory);
        free(whole);
    }
}

size_t pan_runner_bytes(const pan_runner *runner)
{
    const whole_runner *whole = (const whole_runner *)runner;
    return whole == NULL
               ? 0
               : sizeof *whole + whole->held + (whole->stack != NULL ? whole->stack_size : 0);
}

static bool hold_pairs(whole_runner *runner, uint32_t pairs)
{
    pcre2_match_data *data = pcre2_match_data_create(pairs, runner->memory);
    if (data == NULL) {
        return false;
    }
    pcre2_match_data_free(runner->data);
    runner->data = data;
    runner->shown.offsets = pcre2_get_ovector_pointer(data);
    runner->pairs = pairs;
    return true;
}

static bool grow_stack(whole_runner *runner)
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

static uint32_t run_options(pan_subject subject, bool after_empty)
{
    return (is_unsafe_for_jit(subject) ? PCRE2_NO_JIT : 0) |
           (after_empty ? PCRE2_NOTEMPTY_ATSTART | PCRE2_ANCHORED : 0);
}

/* Returns what PCRE2 does. */
static inline int run_once(whole_runner *runner, const pan_regex *regex, pan_subject subject,
                           size_t from, uint32_t options, uint32_t limit)
{
    if (regex->pairs > runner->pairs && !hold_pairs(runner, regex->pairs)) {
        return PCRE2_ERROR_NOMEMORY;
    }
    if (limit != runner->limit_in_force) {
        pcre2_set_match_limit(runner->context, limit);
        runner->limit_in_force = limit;
    }
    if (regex->direct && options == 0 && subject.text != NULL && from <= subject.length) {
        return pcre2_jit_match(regex->code, subject.text, subject.length, from, 0, runner->data,
                               runner->context);
    }
    return pcre2_match(regex->code, subject.text, subject.length, from,
                       options | PCRE2_NO_UTF_CHECK, runner->data, runner->context);
}

static pan_run_result result_of(int code)
{
    return code >= 0                      ? PAN_RUN_MATCH
           : code == PCRE2_ERROR_NOMATCH  ? PAN_RUN_NO_MATCH
           : code == PCRE2_ERROR_NOMEMORY ? PAN_RUN_NO_MEMORY
                                          : PAN_RUN_GAVE_UP;
}

pan_run_result pan_regex_run(pan_runner *runner, const pan_regex *regex, pan_subject subject,
                             size_t from, bool after_empty)
{
    whole_runner *whole = (whole_runner *)runner;
    uint32_t options = run_options(subject, after_empty);
    int code = 0;
    while ((code = run_once(whole, regex, subject, from, options, whole->match_limit)) ==
           PCRE2_ERROR_JIT_STACKLIMIT) {
        options |= grow_stack(whole) ? 0 : PCRE2_NO_JIT;
    }
    if (code < PCRE2_ERROR_NOMATCH) {
        pcre2_get_error_message(code, (PCRE2_UCHAR *)whole->reason, sizeof whole->reason);
    }
    return result_of(code);
}

pan_run_result pan_regex_try(pan_runner *runner, const pan_regex *regex, pan_subject subject,
                             size_t from, bool after_empty, uint32_t budget)
{
    whole_runner *whole = (whole_runner *)runner;
    return result_of(run_once(whole, regex, subject, from, run_options(subject, after_empty),
                              (uint32_t)pan_min(budget, whole->match_limit)));
}

size_t pan_runner_attempt(const pan_runner *runner)
{
    return pcre2_get_startchar(((const whole_runner *)runner)->data);
}

const char *pan_runner_reason(const pan_runner *runner)
{
    return ((const whole_runner *)runner)->reason;
}
