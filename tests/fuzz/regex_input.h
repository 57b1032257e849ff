/* A fuzzer's bytes as patterns and subjects. Linking this also gives the mutator that knows them.
 */
#ifndef TESTS_FUZZ_REGEX_INPUT_H
#define TESTS_FUZZ_REGEX_INPUT_H

#include "support/pattern_case.h"

/* Adds the cases, with subjects of their own and some made to nearly match, and seeds `random`. */
void read_regex_input(const uint8_t *data, size_t size, case_list *cases, random_source *random);

#endif
