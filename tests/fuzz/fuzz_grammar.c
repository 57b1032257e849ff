/* The parser is safe on any text, and where PCRE2 accepts the text the tree means the same. */
#include "fuzzer.h"
#include "grammar/meaning.h"
#include "regex_input.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    case_list cases = {0};
    random_source random;
    read_regex_input(data, size, &cases, &random);
    for (size_t i = 0; i < cases.count; i++) {
        insist(check_meaning(&cases.items[i], 0xFF) != MEANING_CHANGED);
    }
    case_list_free(&cases);
    return 0;
}
