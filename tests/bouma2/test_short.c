/* The short path: every length, one call after another in the same scratch. */
#include "bouma2/harness.h"

#include "scan/scratch.h"

static void strides_are_counted_exactly_without_division(void **state)
{
    (void)state;
    static const uint32_t strides[] = {1, 2, 3, 4, 8};
    for (size_t i = 0; i < sizeof strides / sizeof *strides; i++) {
        b2_motif_map map = {0};
        b2_set_stride(&map, strides[i]);
        for (size_t bytes = 0; bytes <= UINT16_MAX; bytes++) {
            require(b2_strides_in(&map, bytes) == bytes / map.stride);
            size_t offset = SIZE_MAX - bytes;
            require(b2_to_next_lookup(&map, offset) ==
                    (map.stride - offset % map.stride) % map.stride);
        }
    }
}

/* Those of `all` that lie within [from, to), counted from there. */
static occurrences occurrences_within(const occurrences *all, size_t from, size_t to)
{
    occurrences within = {0};
    for (const occurrence *one = all->list; all->count != 0 && one != all->list + all->count;
         one++) {
        if (one->start >= from && one->end <= to) {
            record(&within, one->id, one->start - from, one->end - from);
        }
    }
    return within;
}

/* The copy of a longer piece leaves the rest of a word just past the end of the next. */
static void pieces_of_one_input_do_not_see_each_other(void **state)
{
    (void)state;
    random_source random = {4};
    const b2_kernel *kernels[B2_MAX_KERNELS];
    size_t kernel_count = list_kernels(kernels);
    size_t total = 0;
    for (size_t i = 0; i < 40 * kernel_count; i++) {
        random_case made = make_random_case(&random, i % 7 == 0 ? 2 * B2_SHORT_SIZE : 300);
        made.options.kernel = kernels[i % kernel_count];
        scanner with = make_scanner(&made.set, made.options);
        occurrences all = search_naively(&made.set, made.input, made.length);
        size_t from = random_below(&random, made.length / 4 + 1);
        for (size_t to = made.length; to > from;
             to -= 1 + random_below(&random, (to - from) / 12 + 1)) {
            occurrences expected = occurrences_within(&all, from, to);
            with.scratch->flood = (b2_watch){0};
            with.scratch->resolver.queues.skips_contours = random_below(&random, 2) == 0;
            expect_scan(&with, made.input + from, to - from, &expected);
            total += expected.count;
            free(expected.list);
        }
        free(all.list);
        free_scanner(&with);
        free_case(&made);
    }
    assert_true(total > 10000);
}

static void the_margins_are_no_part_of_the_input(void **state)
{
    (void)state;
    word_set set = {0};
    add_word(&set, "\0\0word", NULL, 6);
    add_word(&set, "word\0\0", NULL, 6);
    add_word(&set, "\0\0\0", NULL, 3);
    add_word(&set, "\0", NULL, 1);
    assert_int_equal(expect_on_all_kernels(&set, (build_options){0}, (const uint8_t *)"word", 4),
                     0);
    assert_int_equal(expect_on_all_kernels(&set, (build_options){0}, (const uint8_t *)"word", 5),
                     1);
    free_words(&set);
}

static void lengths_around_the_limit_give_the_same_even_if_the_queues_overflow(void **state)
{
    (void)state;
    uint8_t input[B2_SHORT_SIZE + 1];
    for (size_t i = 0; i < sizeof input; i++) {
        input[i] = i % 2 == 0 ? 'a' : 'b';
    }
    word_set set = {0};
    for (size_t size = 1; size <= 24; size++) {
        add_word(&set, input, NULL, size);
        for (size_t length = B2_SHORT_SIZE - 1; size % 12 == 0 && length <= sizeof input;
             length++) {
            assert_true(expect_on_all_kernels(&set, (build_options){0}, input, length) >
                        size * (length - size) / 2);
        }
    }
    free_words(&set);
}

static void a_line_gets_only_the_lookups_that_fit(void **state)
{
    (void)state;
    word_set set = words_of((const char *[]){"needle in it", NULL});
    scanner made = make_scanner(&set, (build_options){.width = 4, .stride = 3});
    expect_scan(&made, (const uint8_t *)"a haystack.", 11, &(occurrences){0});
    assert_int_equal(bouma2_scratch_counter(made.scratch, BOUMA2_COUNTER_LOOKUPS), 3);
    assert_int_equal(bouma2_scratch_counter(made.scratch, BOUMA2_COUNTER_BYTES), 11);
    assert_true(bouma2_scratch_bytes(made.scratch) > 3 * B2_BLOCK_SIZE * sizeof(b2_visit));
    assert_int_equal(bouma2_scratch_bytes(NULL), 0);
    free_scanner(&made);
    free_words(&set);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(strides_are_counted_exactly_without_division),
        cmocka_unit_test(pieces_of_one_input_do_not_see_each_other),
        cmocka_unit_test(the_margins_are_no_part_of_the_input),
        cmocka_unit_test(lengths_around_the_limit_give_the_same_even_if_the_queues_overflow),
        cmocka_unit_test(a_line_gets_only_the_lookups_that_fit),
    };
    return run_test_group(tests);
}
