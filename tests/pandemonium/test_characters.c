/* What the library believes about UTF-8 and case, against the linked PCRE2. */
#include <string.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "base/utf8.h"
#include "pandemonium/harness.h"
#include "regex/folds.h"
#include "support/random.h"

enum {
    LAST_CHARACTER = 0x10FFFF
};

static pcre2_code *compile(const char *pattern)
{
    int problem = 0;
    PCRE2_SIZE offset = 0;
    return pcre2_compile((PCRE2_SPTR)pattern, PCRE2_ZERO_TERMINATED, PCRE2_UTF, &problem, &offset,
                         NULL);
}

static size_t valid_for_pcre2(const pcre2_code *code, pcre2_match_data *data, const uint8_t *text,
                              size_t length)
{
    int result = pcre2_match(code, text, length, 0, 0, data, NULL);
    return result >= 0 ? length : pcre2_get_startchar(data);
}

static size_t random_text(random_source *random, uint8_t *text, size_t room)
{
    static const uint8_t edges[] = {0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC1,
                                    0xC2, 0xDF, 0xE0, 0xED, 0xEF, 0xF0, 0xF4, 0xF5};
    size_t length = 0;
    for (size_t wanted = random_below(random, room - PAN_UTF8_MAX); length < wanted;) {
        if (random_below(random, 16) != 0) {
            length += pan_utf8_encode(
                (uint32_t)random_below(random, random_below(random, 2) ? 0x80 : 0x880),
                text + length);
            continue;
        }
        for (size_t count = random_between(random, 1, PAN_UTF8_MAX); count > 0; count--) {
            text[length++] = edges[random_below(random, sizeof edges)];
        }
    }
    return length;
}

static void validity_and_repair_agree_with_pcre2(void **state)
{
    (void)state;
    pcre2_code *code = compile("");
    pcre2_match_data *data = pcre2_match_data_create(1, NULL);
    random_source random = {1};
    pan_repair repair = {0};
    for (int round = 0; round < 3000; round++) {
        uint8_t text[160] = {0};
        size_t length = random_text(&random, text, sizeof text);
        assert_int_equal(pan_utf8_valid_prefix(text, length),
                         valid_for_pcre2(code, data, text, length));
        require(pan_repair_text(&repair, text, length));
        assert_int_equal(valid_for_pcre2(code, data, repair.text.items, repair.text.count),
                         repair.text.count);
        for (size_t at = 0, repaired = 0; at < length;) {
            uint32_t character = 0;
            uint8_t bytes[PAN_UTF8_MAX];
            at += pan_utf8_decode(text + at, length - at, &character);
            repaired += pan_utf8_encode(character, bytes);
            require(pan_original_offset(&repair, repaired) == at &&
                    pan_repaired_offset(&repair, at) == repaired);
        }
    }
    pan_repair_release(&repair);
    pcre2_match_data_free(data);
    pcre2_code_free(code);
}

/* Calls `check` with each character that `pattern` matches. */
static size_t for_each_match(const char *pattern, void (*check)(uint32_t, pan_folds *))
{
    pcre2_code *code = compile(pattern);
    if (code == NULL) {
        skip(); /* the property is from PCRE2 10.40 on */
    }
    pcre2_match_data *data = pcre2_match_data_create(1, NULL);
    pan_folds folds = {0};
    size_t count = 0;
    for (uint32_t character = 0; character <= LAST_CHARACTER; character++) {
        uint8_t bytes[PAN_UTF8_MAX];
        if (pcre2_match(code, bytes, pan_utf8_encode(character, bytes), 0, 0, data, NULL) >= 0) {
            check(character, &folds);
            count++;
        }
    }
    pan_folds_release(&folds);
    pcre2_match_data_free(data);
    pcre2_code_free(code);
    return count;
}

static void check_surveyed(uint32_t character, pan_folds *folds)
{
    pan_cases cases;
    require(pan_cases_of(folds, 0x3A3, &cases) && cases.count == 3);
    uint8_t bytes[PAN_UTF8_MAX];
    if (memmem(folds->cased.items, folds->cased.count, bytes, pan_utf8_encode(character, bytes)) ==
        NULL) {
        fail_msg("U+%04X is not surveyed", (unsigned)character);
    }
}

static void the_survey_holds_every_character_with_case(void **state)
{
    (void)state;
    assert_true(for_each_match("\\p{Changes_When_Casemapped}", check_surveyed) > 2000);
}

static void check_known_case_of_ascii(uint32_t character, pan_folds *folds)
{
    (void)folds;
    assert_true(character < 0x80 || character == PAN_KELVIN_SIGN || character == PAN_LONG_S);
}

static void ascii_has_just_two_cases_beyond_it(void **state)
{
    (void)state;
    assert_int_equal(for_each_match("(?i)[\\x00-\\x7f]", check_known_case_of_ascii), 0x80 + 2);
}

static void folds_match_in_any_script_and_length(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"привет", "ПРИВЕТ"},      {"привет", "при\u1C80ет"},
        {"σοφός", "ΣΟΦΌΣ"},        {"kelvins", "\u212Aelvin\u017F"},
        {"\u212Aelvin", "kELVIN"}, {"straße", "STRA\u1E9EE"},
        {"café", "CAF\xC9"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        rig used = rig_of(PATTERNS(cases[i][0]), PAN_CASELESS | UNICODE);
        assert_string_equal(scan(&used, cases[i][1], PAN_MODE_WHICH), "0@0");
        assert_string_equal(scan(&used, "прӠвет strasse", PAN_MODE_WHICH), "");
        rig_free(&used);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(validity_and_repair_agree_with_pcre2),
        cmocka_unit_test(the_survey_holds_every_character_with_case),
        cmocka_unit_test(ascii_has_just_two_cases_beyond_it),
        cmocka_unit_test(folds_match_in_any_script_and_length),
    };
    return run_test_group(tests);
}
