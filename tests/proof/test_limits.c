/*
 * Large and hostile cases, each in a process of its own with 2 GiB of address space. Processor
 * time and peak memory are printed, at full size and at a tenth, and are not judged: only a case
 * that runs away is stopped.
 */
#include "support/check.h"

#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/pattern_case.h"

#define GIB ((size_t)1 << 30)
#define RUNAWAY_SECONDS 60

/* cmocka cannot fail a test from a child process. */
#define expect(condition)                                                                          \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "line %d: %s\n", __LINE__, #condition);                                \
            _exit(1);                                                                              \
        }                                                                                          \
    } while (0)

typedef struct {
    size_t matches, gave_up;
    pan_hit last;
    pan_span last_span;
} hit_count;

/* The child's one set and input. Its exit frees them. */
static pan_builder *builder;
static pan_set *set;
static pan_scratch *scratch;
static text input;

static pan_action count_hit(void *context, const pan_hit *hit)
{
    hit_count *count = context;
    count->matches += hit->gave_up == NULL;
    count->gave_up += hit->gave_up != NULL;
    count->last = *hit;
    count->last_span = hit->span_count > 0 ? hit->spans[0] : count->last_span;
    return PAN_CONTINUE;
}

static void add(const char *pattern, unsigned flags)
{
    expect(pan_builder_add(builder, pattern, strlen(pattern), 0, flags, NULL) == PAN_OK);
}

static void build(void)
{
    expect(pan_build(builder, &set) == PAN_OK);
    expect(pan_scratch_new(set, &scratch) == PAN_OK);
}

static hit_count scan(pan_mode mode)
{
    hit_count count = {0};
    expect(pan_scan(scratch, input.bytes, input.length, mode, count_hit, &count) == PAN_OK);
    return count;
}

/* A word that no other number gives. */
static void spell_word(text *word, size_t number)
{
    text_clear(word);
    for (uint64_t value = random_next(&(random_source){number}); word->length < 14; value /= 26) {
        text_add_character(word, (uint32_t)('a' + value % 26), false);
    }
}

static void plain_words(size_t count)
{
    text word = {0};
    for (size_t i = 0; i < count; i++) {
        spell_word(&word, i);
        add(word.bytes, PAN_LITERAL | PAN_UTF8 | PAN_UCP);
        text_format(&input, "seen %.*s today\n", i % 10 == 0 ? 14 : 13, word.bytes);
    }
    text_free(&word);
    build();
    expect(scan(PAN_MODE_WHICH).matches == count / 10);
}

static void regexes(size_t count)
{
    text word = {0};
    text pattern = {0};
    for (size_t i = 0; i < count; i++) {
        spell_word(&word, i);
        text_clear(&pattern);
        text_format(&pattern, "^\\w+ %s\\[\\d+\\]: (?:opened|closed) .* port [0-9]{2,5}$",
                    word.bytes);
        add(pattern.bytes, PAN_UTF8 | PAN_UCP);
        text_format(&input, "host %s[7]: closed by peer port %s\n", word.bytes, i % 2 ? "22" : "2");
    }
    text_free(&word);
    text_free(&pattern);
    build();
    expect(scan(PAN_MODE_WHICH).matches == count / 2);
}

static void add_login_rules(void)
{
    add("user=\\w+ failed \\d+ times", PAN_UTF8 | PAN_UCP);
    add("(?i)\\b(\\w+) failed (?=\\d)", 0);
    add("[0-9a-f]{32}", 0);
    add("user=.*denied", 0);
    build();
}

static void line_of_near_misses(size_t length)
{
    static const char miss[] = "user=root failed many times 0123456789abcdef0123456789abcde ";
    add_login_rules();
    text_add_string(&input, "denied ");
    text_add_copies(&input, miss, length / strlen(miss));
    text_add_string(&input, "user=root failed 3 times");
    expect(scan(PAN_MODE_WHICH).matches == 2);
    hit_count count = scan(PAN_MODE_LEFTMOST_LONGEST);
    expect(count.matches == 1 && count.last_span.end == input.length);
}

static void line_of_matches(size_t length)
{
    static const char match[] = "user=caf\351 failed 3 times, and then gave up for the day; ";
    add_login_rules();
    text_add_copies(&input, match, length / strlen(match));
    expect(scan(PAN_MODE_LEFTMOST_LONGEST).matches == length / strlen(match));
}

static void line_of_many_words(size_t count)
{
    text word = {0};
    for (size_t i = 0; i < count; i++) {
        spell_word(&word, i);
        add(word.bytes, PAN_LITERAL | (i % 2 ? PAN_CASELESS | PAN_WHOLE_WORD : 0));
        text_format(&input, "%s ", word.bytes);
    }
    text_free(&word);
    build();
    expect(scan(PAN_MODE_LEFTMOST_LONGEST).matches == count);
}

/* Each rule has a class of its own and no text. A bitmap of the line for each would pass the cap.
 */
static void line_and_many_classes(size_t length)
{
    text pattern = {0};
    for (unsigned i = 0; i < 180; i++) {
        text_clear(&pattern);
        text_format(&pattern, "[a-%c0-%c%c]{12}", 'c' + i % 10, '4' + i / 10 % 6, 'A' + i / 60);
        add(pattern.bytes, 0);
    }
    text_free(&pattern);
    build();
    text_add_copies(&input, "abc012abc01 ", length / 12);
    expect(scan(PAN_MODE_WHICH).matches == 0);
}

static void flood_of_one_byte(size_t length)
{
    add("aaaaaaaa", PAN_LITERAL);
    add("aaaaaaab", PAN_LITERAL);
    add("aaaa", PAN_LITERAL | PAN_WHOLE_WORD);
    add("a{20}[bc]", 0);
    add("aaa\\w*\\d", PAN_UTF8 | PAN_UCP);
    add("a+b", PAN_CASELESS);
    build();
    text_add_copies(&input, "a", length);
    expect(scan(PAN_MODE_WHICH).matches == 1);
}

static void deep_repeat(size_t length)
{
    add("^(a|b)*c", 0);
    build();
    text_add_copies(&input, "ab", length / 2);
    text_add_string(&input, "c");
    hit_count count = scan(PAN_MODE_ALL);
    expect(count.matches == 1 && count.last_span.end == input.length);
}

static void deep_repeat_without_jit(size_t length)
{
    expect(pan_builder_set(builder, PAN_OPTION_JIT, 0) == PAN_OK);
    deep_repeat(length);
}

static void backtracking(size_t length)
{
    add("(a+)+$", 0);
    add("(a+)+\\1$", 0);
    add("b", 0);
    build();
    text_add_copies(&input, "a", length);
    text_add_string(&input, "b");
    hit_count count = {0};
    pan_status status =
        pan_scan(scratch, input.bytes, input.length, PAN_MODE_ALL, count_hit, &count);
    expect(status == (count.gave_up > 0 ? PAN_ERROR_GAVE_UP : PAN_OK));
    expect(count.matches == 1 && count.last.pattern == 2);
}

static void nested_groups(size_t depth)
{
    pan_error error;
    text_add_copies(&input, "(", depth);
    text_add_copies(&input, ")", depth);
    expect(pan_builder_add(builder, input.bytes, input.length, 0, 0, &error) == PAN_ERROR_PATTERN);
    expect(strstr(error.reason, "nested") != NULL);
}

static void longest_literal(size_t length)
{
    pan_error error;
    random_source random = {1};
    while (input.length < length) {
        text_add_character(&input, (uint32_t)random_between(&random, 'a', 'z'), false);
    }
    add(input.bytes, PAN_LITERAL);
    text_add_copies(&input, "a", PAN_MAX_PATTERN_LENGTH + 1 - length);
    expect(pan_builder_add(builder, input.bytes, input.length, 0, PAN_LITERAL, &error) ==
           PAN_ERROR_LIMIT);
    build();
    expect(scan(PAN_MODE_ALL).last_span.end == length);
}

static void most_patterns(size_t count)
{
    pan_error error;
    text word = {0};
    for (size_t i = 0; i < count; i++) {
        spell_word(&word, i);
        add(word.bytes, PAN_LITERAL);
    }
    text_free(&word);
    pan_status status = pan_builder_add(builder, "more", 4, 0, 0, &error);
    expect(status == (count == PAN_MAX_PATTERNS ? PAN_ERROR_LIMIT : PAN_OK));
    expect(status == PAN_OK || strstr(error.reason, "8388608 patterns") != NULL);
}

static void stream_of_empty_lines(size_t length)
{
    pan_stream *stream = NULL;
    hit_count count = {0};
    add("needle \\d", 0);
    build();
    expect(pan_scratch_set(scratch, PAN_SCRATCH_NUMBER_RECORDS, 1) == PAN_OK);
    expect(pan_stream_new(set, &stream) == PAN_OK);
    text_add_copies(&input, "\n", 1 << 18);
    size_t pushed = 0;
    for (; pushed < length; pushed += input.length) {
        expect(pan_stream_push(stream, scratch, input.bytes, input.length, PAN_MODE_ALL, count_hit,
                               &count) == PAN_OK);
    }
    expect(pan_stream_push(stream, scratch, "needle 1\n", 9, PAN_MODE_ALL, count_hit, &count) ==
           PAN_OK);
    expect(count.matches == 1 && count.last.record_offset == pushed);
    expect(count.last.record_number == pushed + 1);
}

/* Untouched pages take address space and no memory. */
static void buffer_of_zeros(size_t length)
{
    char *bytes = mmap(NULL, length, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    expect(bytes != MAP_FAILED);
    for (size_t offset = 0; offset < length; offset += 1 << 20) {
        bytes[offset] = '\n';
    }
    memcpy(bytes + length - 9, "needle 1", 9);
    add("needle \\d", 0);
    add("needle", PAN_LITERAL);
    build();
    input = (text){.bytes = bytes, .length = length};
    hit_count count = scan(PAN_MODE_ALL);
    expect(count.matches == 2 && count.last.record_offset + count.last_span.start == length - 9);
}

typedef struct {
    const char *name;
    void (*run)(size_t size);
    size_t size;
    size_t address_space;
} large_case;

static void run_capped(const large_case *tried, size_t size)
{
    fflush(NULL);
    pid_t child = fork();
    require(child >= 0);
    if (child == 0) {
        /* cmocka's handlers would carry on with the next test. */
        signal(SIGSEGV, SIG_DFL);
        signal(SIGBUS, SIG_DFL);
        expect(setrlimit(RLIMIT_AS, &(struct rlimit){tried->address_space, tried->address_space}) ==
               0);
        expect(setrlimit(RLIMIT_CPU, &(struct rlimit){RUNAWAY_SECONDS, RUNAWAY_SECONDS}) == 0);
        expect(pan_builder_new(&builder) == PAN_OK);
        tried->run(size);
        _exit(0);
    }
    int status = 0;
    struct rusage usage;
    require(wait4(child, &status, 0, &usage) == child);
    double seconds = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                     (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
    print_message("%-24s %11zu %7.2f s %5ld MiB\n", tried->name, size, seconds,
                  usage.ru_maxrss / 1024);
    assert_int_equal(status, 0);
}

static void check_case(void **state)
{
    const large_case *tried = *state;
    run_capped(tried, tried->size / 10);
    run_capped(tried, tried->size);
}

#define CASE(run, size)                                                                            \
    {                                                                                              \
#run, run, size, 2 * GIB                                                                   \
    }

int main(int argc, char **argv)
{
    static large_case cases[] = {
        CASE(plain_words, 1000000),
        CASE(regexes, 100000),
        CASE(line_of_near_misses, 100000000),
        CASE(line_of_matches, 20000000),
        CASE(line_of_many_words, 100000),
        CASE(line_and_many_classes, 100000000),
        CASE(flood_of_one_byte, 100000000),
        CASE(deep_repeat, 200000),
        CASE(deep_repeat_without_jit, 200000),
        CASE(backtracking, 1000),
        CASE(nested_groups, 100000),
        CASE(longest_literal, PAN_MAX_PATTERN_LENGTH),
        CASE(most_patterns, PAN_MAX_PATTERNS),
        CASE(stream_of_empty_lines, 4 * GIB + 1000),
        {"buffer_of_zeros", buffer_of_zeros, 4 * GIB + 1000, 6 * GIB},
    };
    struct CMUnitTest tests[COUNT_OF(cases)];
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        tests[i] = (struct CMUnitTest){
            .name = cases[i].name, .test_func = check_case, .initial_state = &cases[i]};
    }
    if (argc > 1) {
        cmocka_set_test_filter(argv[1]);
    }
    return run_test_group(tests);
}
