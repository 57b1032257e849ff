/* Each kernel's bitmaps against their definitions, bit by bit, with the text against guard pages.
 */
#include <string.h>

#include "kernels/kernel.h"
#include "outline/outline.h"
#include "support/check.h"
#include "support/fence.h"
#include "support/random.h"

enum {
    WORDS = 3 * PAN_BITMAP_UNIT,
    BITS = 64 * WORDS,
    ROUNDS = 400
};

typedef struct {
    const pan_kernel_calls *kernel;
    random_source random;
    fence fenced;
} trial;

static bool bit(const uint64_t *bitmap, size_t at)
{
    return at < BITS && (bitmap[at / 64] >> at % 64 & 1);
}

static void expect(const uint64_t *bitmap, bool any, const bool *wanted, size_t words)
{
    bool any_wanted = false;
    for (size_t i = 0; i < 64 * words; i++) {
        any_wanted |= wanted[i];
        require(!any || bit(bitmap, i) == wanted[i]);
    }
    assert_int_equal(any, any_wanted);
}

static uint8_t random_byte(random_source *random)
{
    return (uint8_t)("aaaAb\n\xE9"[random_below(random, 8)]);
}

static void check_needle(trial *run, const uint8_t *text, size_t length)
{
    size_t size = random_between(&run->random, 1, random_below(&run->random, 2) ? 4 : PAN_MAX_TEXT);
    size_t source = random_below(&run->random, length);
    uint8_t needle[2 * PAN_MAX_TEXT + PAN_POOL_PADDING] = {0};
    for (size_t i = 0; i < size; i++) {
        needle[size + i] = random_below(&run->random, 4) == 0 ? PAN_CASE_BIT : 0;
        needle[i] = (uint8_t)((source + i < length ? text[source + i] : 0) | needle[size + i]);
    }
    bool wanted[BITS] = {0};
    for (size_t at = 0; at + size <= length; at++) {
        wanted[at] = true;
        for (size_t i = 0; i < size; i++) {
            wanted[at] &= (text[at + i] | needle[size + i]) == needle[i];
        }
    }
    uint64_t out[WORDS];
    memset(out, UINT8_MAX, sizeof out);
    expect(out, run->kernel->mark_text(out, text, length, (pan_text){needle, size}), wanted,
           pan_bitmap_words(length));
}

static void check_marks(trial *run)
{
    uint8_t bytes[BITS];
    size_t length = random_below(&run->random, random_below(&run->random, 2) ? 130 : BITS);
    pan_nibbles set = {0};
    for (size_t i = 0; i < length; i++) {
        bytes[i] = random_byte(&run->random);
    }
    pan_nibbles_flip(&set, random_byte(&run->random));
    pan_nibbles_flip(&set, random_byte(&run->random));
    const uint8_t *text =
        (const uint8_t *)fence_copy(&run->fenced, bytes, length, random_below(&run->random, 2));
    bool members[BITS] = {0};
    bool letters[BITS] = {0};
    size_t zeros = 0;
    for (size_t i = 0; i < length; i++) {
        members[i] = pan_nibbles_have(&set, text[i]);
        letters[i] = text[i] == 'a' || text[i] == 'A';
        zeros += text[i] == 0;
    }
    uint64_t out[WORDS];
    memset(out, UINT8_MAX, sizeof out);
    size_t words = pan_bitmap_words(length);
    expect(out, run->kernel->mark_class(out, text, length, &set), members, words);
    expect(out, run->kernel->mark_byte(out, text, length, 'a', PAN_CASE_BIT), letters, words);
    assert_int_equal(run->kernel->count_byte(text, length, 0), zeros);
    check_needle(run, text, length);
}

/* Whole words of zeros and of ones are what makes carries travel. */
static void fill(random_source *random, uint64_t *bitmap, uint64_t usual)
{
    for (size_t i = 0; i < WORDS; i++) {
        uint64_t noise =
            random_below(random, 2) ? random_next(random) : UINT64_C(1) << random_below(random, 64);
        bitmap[i] = random_below(random, 4) == 0 ? usual ^ noise : usual;
    }
}

static void check_arithmetic(trial *run)
{
    uint64_t a[WORDS];
    uint64_t b[WORDS];
    fill(&run->random, a, 0);
    fill(&run->random, b, random_below(&run->random, 2) ? UINT64_MAX : 0);
    unsigned by = (unsigned)random_between(&run->random, 1, 63);
    struct {
        bool step[BITS], star[BITS], next_of[BITS], shift_and[BITS], shift_or[BITS], both[BITS],
            either[BITS], without[BITS];
    } wanted;
    bool pending = false;
    size_t count = 0;
    for (size_t i = 0; i < BITS; i++) {
        pending |= bit(a, i);
        count += bit(a, i);
        wanted.step[i] = bit(a, i - by) && bit(b, i - by);
        wanted.star[i] = bit(a, i) || (bit(b, i - 1) && wanted.star[i - (i > 0)]);
        wanted.next_of[i] = pending && bit(b, i);
        wanted.shift_and[i] = bit(a, i - by) && bit(b, i);
        wanted.shift_or[i] = bit(a, i - by) || bit(b, i);
        wanted.both[i] = bit(a, i) && bit(b, i);
        wanted.either[i] = bit(a, i) || bit(b, i);
        wanted.without[i] = bit(a, i) && !bit(b, i);
        pending &= !bit(b, i);
    }
    const pan_kernel_calls *kernel = run->kernel;
    uint64_t out[WORDS];
    expect(out, kernel->step(out, a, b, by, WORDS), wanted.step, WORDS);
    expect(out, kernel->star(out, a, b, WORDS), wanted.star, WORDS);
    expect(out, kernel->next_of(out, a, b, WORDS), wanted.next_of, WORDS);
    expect(out, kernel->shift_and(out, a, by, b, WORDS), wanted.shift_and, WORDS);
    expect(out, kernel->shift_or(out, a, by, b, WORDS), wanted.shift_or, WORDS);
    expect(out, kernel->both(out, a, b, WORDS), wanted.both, WORDS);
    expect(out, kernel->either(out, a, b, WORDS), wanted.either, WORDS);
    expect(out, kernel->without(out, a, b, WORDS), wanted.without, WORDS);
    size_t list[BITS];
    assert_int_equal(kernel->list_bits(list, count, a, WORDS), count);
    for (size_t i = 0; i < count; i++) {
        require(bit(a, list[i]) && (i == 0 || list[i] > list[i - 1]));
    }
    assert_true(count == 0 || kernel->list_bits(list, count - 1, a, WORDS) == SIZE_MAX);
}

/* Whatever else it doubts, it must not pass the first stray, or the first pair. */
static void check_doubts(trial *run)
{
    static const char *const usual[] = {"a", "ж", "語"};
    static const char *const doubtful[] = {
        "\xD0",         "\x80",         "\xE8\xAA", "\xC1\x81",
        "\xED\xA0\x80", "\xE0\x80\x80", "\xC5\xBF", "\xF4\x90\x80\x80"};
    pan_doubts doubts = {.strays = true, .pairs = true};
    pan_nibbles_flip(&doubts.first_bytes, 0xC5);
    pan_nibbles_flip(&doubts.second_bytes, 0xBF);
    char bytes[BITS];
    char *end = bytes;
    for (size_t count = random_below(&run->random, 100); count > 0; count--) {
        end = stpcpy(end, usual[random_below(&run->random, 3)]);
    }
    size_t clean = (size_t)(end - bytes);
    const uint8_t *text = (const uint8_t *)fence_copy(&run->fenced, bytes, clean, true);
    assert_int_equal(run->kernel->find_doubt(text, clean, &doubts), SIZE_MAX);
    end = stpcpy(end, doubtful[random_below(&run->random, sizeof doubtful / sizeof *doubtful)]);
    size_t after = (size_t)(end - bytes);
    size_t length = (size_t)(stpcpy(end, random_below(&run->random, 2) ? "" : "ab") - bytes);
    text = (const uint8_t *)fence_copy(&run->fenced, bytes, length, true);
    assert_in_range(run->kernel->find_doubt(text, length, &doubts), clean, after);
}

static void with_each_kernel(void (*check)(trial *))
{
    require(pan_find_kernel(PAN_KERNEL_PORTABLE) != NULL);
    for (pan_kernel name = PAN_KERNEL_PORTABLE; name <= PAN_KERNEL_NEON; name++) {
        trial run = {.kernel = pan_find_kernel(name), .random = {1}};
        for (size_t round = 0; run.kernel != NULL && round < ROUNDS; round++) {
            check(&run);
        }
        fence_free(&run.fenced);
    }
}

static void marks_follow_the_text(void **state)
{
    (void)state;
    with_each_kernel(check_marks);
}

static void carries_cross_words_and_vectors(void **state)
{
    (void)state;
    with_each_kernel(check_arithmetic);
}

static void strays_and_pairs_are_doubted(void **state)
{
    (void)state;
    with_each_kernel(check_doubts);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(marks_follow_the_text),
        cmocka_unit_test(strays_and_pairs_are_doubted),
        cmocka_unit_test(carries_cross_words_and_vectors),
    };
    return run_test_group(tests);
}
