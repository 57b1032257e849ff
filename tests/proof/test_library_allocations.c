/* libpandemonium survives the failure of each allocation, PCRE2's too. */
#include "support/check.h"

#include <string.h>

#include "failing_allocator.h"
#include "support/pattern_case.h"

#define STEP(call) (void)(status == PAN_OK && WITH_RETRY(status, PAN_ERROR_MEMORY, call) == PAN_OK)

/* One of each kind of plan. */
static const struct {
    const char *flags, *pattern;
} rules[] = {
    {"F", "plain word"},
    {"wi", "error|failed"},
    {"", "^(?<host>\\w+) sshd\\[(\\d+)\\]: .* port \\d+$"},
    {"iup", "\u043E\u0448\u0438\u0431\u043A\u0430 [\u0430-\u044F]+|kelvin"},
    {"u", "caf\351.\\r"},
    {"", "\\b[0-9a-f]{32}\\b"},
    {"", "(\\w)\\1(?<!ll)"},
    {"l", "(a|b)*c"},
    {"", "\"[^\"]*\"(*SKIP)(*F)|x"},
};

static const char lines[] = "a plain word, and an ERROR\n"
                            "host sshd[12]: Failed password port 22\r\n"
                            "\u041E\u0428\u0418\u0411\u041A\u0410 \u0434\u0430 \u212Aelvin\n"
                            "caf\351s\r\n"
                            "0123456789abcdef0123456789abcdef \"x\" x\n";

static text input;
static bool use_jit;

/* Which pattern PAN_MODE_ANY names is free to change. */
static pan_action digest_hit(void *context, const pan_hit *hit)
{
    uint64_t value = hit->record_offset + (hit->span_count > 0 ? hit->pattern << 32 : 0);
    for (size_t i = 0; i < hit->span_count; i++) {
        value = value * 31 + hit->spans[i].start + (hit->spans[i].end << 16);
    }
    *(uint64_t *)context += random_next(&(random_source){value});
    return PAN_CONTINUE;
}

static int ignore_text(void *context, const void *bytes, size_t length)
{
    (void)context;
    (void)bytes;
    (void)length;
    return 0;
}

/* PCRE2 may give up for want of memory. The hits of a call that failed do not count. */
static pan_status keep_if_complete(pan_status status, uint64_t part, uint64_t *digest)
{
    *digest += status == PAN_OK ? part : 0;
    return status == PAN_ERROR_GAVE_UP ? PAN_ERROR_MEMORY : status;
}

static pan_status ask(pan_scratch *scratch, bool whole, pan_mode mode, uint64_t *digest)
{
    uint64_t part = 0;
    pan_status status = whole
                            ? pan_match(scratch, lines, strlen(lines), mode, digest_hit, &part)
                            : pan_scan(scratch, input.bytes, input.length, mode, digest_hit, &part);
    return keep_if_complete(status, part, digest);
}

static pan_status push(pan_stream *stream, pan_scratch *scratch, uint64_t *digest)
{
    uint64_t part = 0;
    pan_status status = PAN_OK;
    for (size_t offset = 0; offset + 50 < input.length && status == PAN_OK; offset += 50) {
        status = pan_stream_push(stream, scratch, input.bytes + offset, 50, PAN_MODE_WHICH,
                                 digest_hit, &part);
    }
    pan_status last = pan_stream_finish(stream, scratch, PAN_MODE_WHICH, digest_hit, &part);
    return keep_if_complete(status == PAN_OK ? last : status, part, digest);
}

static pan_status build_set(pan_set **set)
{
    pan_status status = PAN_OK;
    pan_builder *builder = NULL;
    pan_builder *part = NULL;
    STEP(pan_builder_new(&builder));
    STEP(pan_builder_new(&part));
    STEP(pan_builder_set(builder, PAN_OPTION_JIT, use_jit));
    if (!use_jit) {
        STEP(pan_builder_set(builder, PAN_OPTION_SHUFFLE, 1));
        STEP(pan_builder_sample(builder, lines, strlen(lines)));
    }
    for (uint32_t i = 0; i < COUNT_OF(rules); i++) {
        STEP(pan_builder_add(i < 2 ? builder : part, rules[i].pattern, strlen(rules[i].pattern), i,
                             flags_from_letters(rules[i].flags), &(pan_error){0}));
    }
    STEP(pan_builder_merge(builder, part));
    STEP(pan_build(builder, set));
    pan_builder_free(part);
    pan_builder_free(builder);
    return status;
}

static scenario_end build_and_scan(uint64_t *digest)
{
    pan_set *set = NULL;
    pan_scratch *scratch = NULL;
    pan_stream *stream = NULL;
    pan_status status = build_set(&set);
    STEP(pan_scratch_new(set, &scratch));
    STEP(pan_stream_new(set, &stream));
    STEP(pan_scratch_set(scratch, PAN_SCRATCH_TIME_PATTERNS, 1));
    for (pan_mode mode = PAN_MODE_ANY; mode <= PAN_MODE_LEFTMOST_LONGEST; mode++) {
        STEP(ask(scratch, false, mode, digest));
        STEP(ask(scratch, true, mode, digest));
    }
    STEP(pan_scratch_enable(scratch, 0, 0));
    STEP(push(stream, scratch, digest));
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        STEP(pan_explain(set, i, ignore_text, NULL));
    }
    pan_stream_free(stream);
    pan_scratch_free(scratch);
    pan_set_free(set);
    return status == PAN_OK             ? SCENARIO_FINISHED
           : status == PAN_ERROR_MEMORY ? SCENARIO_OUT_OF_MEMORY
                                        : SCENARIO_WRONG_ERROR;
}

/* The lines repeat so that work put off until a pattern is busy gets done; the long one overflows
 * the first JIT stack. */
static void check_with(bool jit)
{
    use_jit = jit;
    text_clear(&input);
    text_add_copies(&input, lines, jit ? 40 : 2);
    text_add_copies(&input, "ab", jit ? 3000 : 200);
    text_add_string(&input, "c\n");
    text_add_copies(&input, "plain word ", 60);
    fail_each_allocation(build_and_scan);
    text_free(&input);
}

static void with_the_jit(void **state)
{
    (void)state;
    check_with(true);
}

static void with_the_interpreter_a_sample_and_retuning(void **state)
{
    (void)state;
    check_with(false);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_the_jit),
        cmocka_unit_test(with_the_interpreter_a_sample_and_retuning),
    };
    return run_test_group(tests);
}
