/*
 * The input is a seed byte, and pieces that each follow a mark: a pattern after its two bytes of
 * flags, or a subject. The marks never occur in UTF-8.
 *
 * The mutator adds whole generated patterns, so the fuzzers need no corpus to start from.
 */
#include "regex_input.h"

#include <string.h>

#include "fuzzer.h"

#define PATTERN_MARK 0xF8U
#define SUBJECT_MARK 0xF9U
#define ALL_FLAGS (2 * PAN_LONGEST - 1)
/* These keep each run short. */
#define MAX_CASES 6U
#define MAX_INPUT 400U

static size_t piece_length(const uint8_t *piece, const uint8_t *end)
{
    const uint8_t *next = piece;
    while (next < end && *next != PATTERN_MARK && *next != SUBJECT_MARK) {
        next++;
    }
    return (size_t)(next - piece);
}

void read_regex_input(const uint8_t *data, size_t size, case_list *cases, random_source *random)
{
    const uint8_t *end = data + size;
    *random = (random_source){size > 0 ? data[0] : 0};
    for (size_t mark = 0; mark < size && cases->count < MAX_CASES;) {
        const uint8_t *piece = data + mark + 1;
        size_t length = piece_length(piece, end);
        if (data[mark] == SUBJECT_MARK && cases->count > 0) {
            text_add(text_list_add(&cases->items[cases->count - 1].subjects), piece, length);
        } else if (length >= 2) {
            unsigned flags = ((piece[0] & 0x1FU) | (piece[1] & 0x7FU) << 5) & ALL_FLAGS;
            add_random_subjects(case_list_add(cases, piece + 2, length - 2, flags), random, 4);
        }
        mark += 1 + length;
    }
}

static size_t add_case(uint8_t *data, size_t size, size_t max_size, const pattern_case *added)
{
    if (size + 3 + added->pattern.length > max_size) {
        return size;
    }
    data[size] = PATTERN_MARK;
    data[size + 1] = (uint8_t)(added->flags & 0x1F);
    data[size + 2] = (uint8_t)(added->flags >> 5);
    memcpy(data + size + 3, added->pattern.bytes, added->pattern.length);
    return size + 3 + added->pattern.length;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
    random_source random = {seed};
    max_size = max_size < MAX_INPUT ? max_size : MAX_INPUT;
    size = size < max_size ? size : max_size;
    if (size > 0 && random_below(&random, 8) != 0) {
        return LLVMFuzzerMutate(data, size, max_size);
    }
    case_list cases = {0};
    pattern_style style = random_style(&random);
    if (random_below(&random, 4) == 0) {
        add_hard_cases(&cases);
        add_ascii_case_cases(&cases);
        add_release_cases(&cases);
    } else {
        add_random_pattern(&cases, &random, &style);
    }
    data[0] = (uint8_t)seed;
    size = add_case(data, size > 0 && random_below(&random, 2) ? size : 1, max_size,
                    &cases.items[random_below(&random, cases.count)]);
    case_list_free(&cases);
    return size;
}
