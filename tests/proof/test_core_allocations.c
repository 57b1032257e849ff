/* Bouma2 survives the failure of each allocation, GLPK's too. */
#include "support/check.h"

#include <string.h>

#include "bouma2.h"
#include "failing_allocator.h"
#include "support/pattern_case.h"

#define STEP(call)                                                                                 \
    (void)(status == BOUMA2_OK && WITH_RETRY(status, BOUMA2_ERROR_MEMORY, call) == BOUMA2_OK)

static const char *const words[] = {"herd",
                                    "herbal",
                                    "upper",
                                    "deeper",
                                    "error",
                                    "ferrarri",
                                    "e",
                                    "er",
                                    "aaaaaaaaaaaaaaaaaaaaaaaa",
                                    "a much longer word than the others"};
static const char input[] = "the HERD of deeper upper herbal errors, aaaaaaaaaaaaaaaaaaaaaaaaaaaaa "
                            "ferrarri, and a much longer word than the others";

static struct {
    bouma2_option option;
    uint64_t value;
} setting;

/* Statistics are saved here, as the scenario itself must not allocate. */
static struct {
    char bytes[1 << 20];
    size_t length;
} saved;

static int digest_match(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    *(uint64_t *)context += random_next(&(random_source){id + (start << 16) + (end << 32)});
    return 0;
}

static int save_bytes(void *context, const void *bytes, size_t length)
{
    (void)context;
    require(length <= sizeof saved.bytes - saved.length);
    memcpy(saved.bytes + saved.length, bytes, length);
    saved.length += length;
    return 0;
}

static bouma2_status save_stats(const bouma2_stats *stats)
{
    saved.length = 0;
    return bouma2_stats_save(stats, save_bytes, NULL);
}

static bouma2_status look_inside(const bouma2_matcher *matcher)
{
    saved.length = 0;
    bouma2_status status = bouma2_matcher_describe(matcher, save_bytes, NULL);
    return status == BOUMA2_OK ? bouma2_matcher_draw(matcher, 0, save_bytes, NULL) : status;
}

static bouma2_status use_matcher(const bouma2_matcher *matcher, uint64_t *digest)
{
    bouma2_status status = BOUMA2_OK;
    bouma2_scratch *scratch = NULL;
    bouma2_stream *stream = NULL;
    STEP(bouma2_scratch_new(matcher, &scratch));
    STEP(bouma2_stream_new(matcher, &stream));
    STEP(bouma2_scan(scratch, input, sizeof input, digest_match, digest));
    STEP(bouma2_stream_push(stream, scratch, input, sizeof input, digest_match, digest));
    STEP(bouma2_stream_finish(stream, digest_match, digest));
    STEP(look_inside(matcher));
    bouma2_stream_free(stream);
    bouma2_scratch_free(scratch);
    return status;
}

static bouma2_status build_matcher(bouma2_matcher **matcher)
{
    bouma2_status status = BOUMA2_OK;
    bouma2_builder *builder = NULL;
    STEP(bouma2_builder_new(&builder));
    STEP(bouma2_builder_set(builder, setting.option, setting.value));
    for (uint32_t i = 0; i < COUNT_OF(words); i++) {
        STEP(bouma2_builder_add(builder, words[i], strlen(words[i]), i,
                                i == 0 ? BOUMA2_CASELESS : 0));
    }
    STEP(bouma2_builder_add_masked(builder, "uqper", "\0\1\0\0\0", 5, 99));
    STEP(bouma2_build(builder, matcher));
    bouma2_builder_free(builder);
    return status;
}

static scenario_end end_of(bouma2_status status)
{
    return status == BOUMA2_OK             ? SCENARIO_FINISHED
           : status == BOUMA2_ERROR_MEMORY ? SCENARIO_OUT_OF_MEMORY
                                           : SCENARIO_WRONG_ERROR;
}

static scenario_end build_and_scan(uint64_t *digest)
{
    bouma2_matcher *matcher = NULL;
    bouma2_status status = build_matcher(&matcher);
    status = status == BOUMA2_OK ? use_matcher(matcher, digest) : status;
    bouma2_matcher_free(matcher);
    return end_of(status);
}

static scenario_end learn_and_retune(uint64_t *digest)
{
    bouma2_matcher *matcher = NULL;
    bouma2_matcher *tuned = NULL;
    bouma2_stats *stats = NULL;
    bouma2_stats *loaded = NULL;
    bouma2_status status = build_matcher(&matcher);
    STEP(bouma2_stats_new(&stats));
    STEP(bouma2_stats_learn(stats, input, sizeof input));
    STEP(save_stats(stats));
    STEP(bouma2_stats_load(saved.bytes, saved.length, &loaded));
    STEP(bouma2_retune(matcher, loaded, &tuned));
    status = status == BOUMA2_OK ? use_matcher(tuned, digest) : status;
    bouma2_matcher_free(tuned);
    bouma2_matcher_free(matcher);
    bouma2_stats_free(loaded);
    bouma2_stats_free(stats);
    return end_of(status);
}

static void check_with(bouma2_option option, uint64_t value, scenario run)
{
    setting.option = option;
    setting.value = value;
    fail_each_allocation(run);
}

static void building_and_scanning(void **state)
{
    (void)state;
    check_with(BOUMA2_OPTION_KERNEL, BOUMA2_KERNEL_AUTO, build_and_scan);
    check_with(BOUMA2_OPTION_LEFTMOST_LONGEST, 1, build_and_scan);
    check_with(BOUMA2_OPTION_MOTIF_WIDTH, 2, build_and_scan);
}

static void statistics(void **state)
{
    (void)state;
    check_with(BOUMA2_OPTION_SOLVER_EFFORT, 0, learn_and_retune);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(building_and_scanning),
        cmocka_unit_test(statistics),
    };
    return run_test_group(tests);
}
