/* Every kernel against naive search: tables of cases at every alignment, then random ones. */
#include "bouma2/harness.h"

#include <sys/mman.h>
#include <unistd.h>

static const unsigned strides[] = {1, 2, 3, 4, 8};
#define STRIDE_COUNT (sizeof strides / sizeof *strides)

static void the_vector_kernel_of_this_processor_is_the_default(void **state)
{
    (void)state;
    bouma2_kernel best = BOUMA2_KERNEL_PORTABLE;
#if defined(__AARCH64EL__)
    best = BOUMA2_KERNEL_NEON;
#elif defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {
        best = __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl")
                   ? BOUMA2_KERNEL_AVX512
                   : BOUMA2_KERNEL_AVX2;
    }
#endif
    scanner made = make_scanner(&(word_set){0}, (build_options){0});
    assert_int_equal(bouma2_matcher_info(made.matcher, BOUMA2_INFO_KERNEL), best);
    free_scanner(&made);
}

static void cases_hold_at_every_alignment(void **state)
{
    (void)state;
    static const struct {
        const char *words[6];
        const char *input;
        size_t count;
    } cases[] = {
        {{"x"}, "xax", 2},
        {{"ab", "b", "ba"}, "abab", 5},
        {{"he", "she", "his", "hers"}, "ushers", 3},
        {{"twin", "twin", "twins"}, "twins", 3},
        {{"aaa", "aaaaa", "aaab"}, "aaaaaab", 7},
        {{"\xff\xfe\x80", "\x01\x02"}, "\xff\xfe\x80\x01\x02", 2},
        {{"a word that is longer than a vector of thirty-two bytes"},
         "a word that is longer than a vector of thirty-two bytez "
         "a word that is longer than a vector of thirty-two bytes",
         1},
    };
    const b2_kernel *kernels[B2_MAX_KERNELS];
    size_t kernel_count = list_kernels(kernels);
    for (size_t i = 0; i < sizeof cases / sizeof *cases * kernel_count; i++) {
        word_set set = words_of(cases[i / kernel_count].words);
        const char *text = cases[i / kernel_count].input;
        scanner made = make_scanner(&set, (build_options){.kernel = kernels[i % kernel_count]});
        for (size_t padding = 0; padding < 600; padding++) {
            uint8_t input[1400];
            size_t before = padding % 3 == 0 ? 0 : padding;
            size_t length = before + strlen(text) + (padding % 3 == 1 ? 0 : padding);
            memset(input, '.', length);
            memcpy(input + before, text, strlen(text)); /* NOLINT: the input is not a string */
            occurrences expected = search_naively(&set, input, length);
            assert_int_equal(expected.count, cases[i / kernel_count].count);
            expect_scan(&made, input, length, &expected);
            free(expected.list);
        }
        free_scanner(&made);
        free_words(&set);
    }
}

static void random_cases_equal_naive_search(void **state)
{
    (void)state;
    random_source random = {1};
    size_t total = 0;
    for (size_t i = 0; i < 500; i++) {
        random_case made = make_random_case(&random, i % 25 == 0 ? 3 * B2_BLOCK_SIZE : 1500);
        made.options.leftmost = i % 4 == 3;
        total += expect_on_all_kernels(&made.set, made.options, made.input, made.length);
        free_case(&made);
    }
    assert_true(total > 10000);
}

/* A few words fit a map in registers; many do not. */
static word_set words_cut_from(const uint8_t *input, size_t length, size_t count, size_t size)
{
    word_set set = {0};
    for (size_t i = 0; i < count; i++) {
        add_word(&set, input + i * (length - size) / (count - 1), NULL, size);
    }
    return set;
}

static void fill_randomly(uint8_t *bytes, size_t length)
{
    random_source random = {2};
    for (size_t i = 0; i < length; i++) {
        bytes[i] = (uint8_t)random_next(&random);
    }
}

static void every_width_and_stride_finds_its_words(void **state)
{
    (void)state;
    uint8_t input[2100];
    fill_randomly(input, sizeof input);
    for (unsigned width = 1; width <= BOUMA2_MAX_MOTIF_WIDTH; width++) {
        for (size_t i = 0; i < 2 * STRIDE_COUNT; i++) {
            build_options options = {.width = width, .stride = strides[i / 2]};
            word_set set =
                words_cut_from(input, sizeof input, i % 2 ? 3 : 120, width + options.stride - 1);
            assert_true(expect_on_all_kernels(&set, options, input, sizeof input) >= set.count);
            scanner made = make_scanner(&set, options);
            assert_int_equal(made.matcher->tiers[0].map.width, width);
            assert_int_equal(made.matcher->tiers[0].map.stride, options.stride);
            free_scanner(&made);
            free_words(&set);
        }
    }
}

static void scan_against_both_guards(const word_set *set, build_options options, uint8_t *page,
                                     size_t size)
{
    const b2_kernel *kernels[B2_MAX_KERNELS];
    size_t kernel_count = list_kernels(kernels);
    scanner made[B2_MAX_KERNELS];
    for (size_t i = 0; i < kernel_count; i++) {
        options.kernel = kernels[i];
        made[i] = make_scanner(set, options);
    }
    for (size_t length = 0; length <= 1200; length += length < 150 ? 1 : 13) {
        for (size_t side = 0; side < 2; side++) {
            const uint8_t *input = side == 0 ? page : page + size - length;
            occurrences expected = search_naively(set, input, length);
            for (size_t i = 0; i < kernel_count; i++) {
                expect_scan(&made[i], input, length, &expected);
            }
            free(expected.list);
        }
    }
    for (size_t i = 0; i < kernel_count; i++) {
        free_scanner(&made[i]);
    }
}

static void nothing_outside_the_input_is_read(void **state)
{
    (void)state;
    size_t size = (size_t)sysconf(_SC_PAGESIZE);
    uint8_t *pages = mmap(NULL, 3 * size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    require(pages != MAP_FAILED && mprotect(pages + size, size, PROT_READ | PROT_WRITE) == 0);
    uint8_t *page = pages + size;
    fill_randomly(page, size);
    memset(page + size - 5, 'r', 5);
    for (size_t i = 0; i < 2 * STRIDE_COUNT; i++) {
        word_set set = words_cut_from(page, size, i % 2 ? 3 : 60, 24);
        /* These hold the page's ends, and would go on beyond them. */
        uint8_t beyond[64] = {0};
        memcpy(beyond + 32, page, 32);
        add_word(&set, beyond, NULL, sizeof beyond);
        memset(beyond, 0, sizeof beyond);
        memcpy(beyond, page + size - 32, 32);
        add_word(&set, beyond, NULL, sizeof beyond);
        add_word(&set, "rrrr", NULL, 4);
        add_word(&set, "rrrrrrrrrrrr", NULL, 12);
        build_options options = {.width = i % 4 < 2 ? 16 : 3, .stride = strides[i / 2]};
        scan_against_both_guards(&set, options, page, size);
        free_words(&set);
    }
    munmap(pages, 3 * size);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_vector_kernel_of_this_processor_is_the_default),
        cmocka_unit_test(cases_hold_at_every_alignment),
        cmocka_unit_test(random_cases_equal_naive_search),
        cmocka_unit_test(every_width_and_stride_finds_its_words),
        cmocka_unit_test(nothing_outside_the_input_is_read),
    };
    return run_test_group(tests);
}
