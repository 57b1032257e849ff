/* PCRE2 has no UTF mode in which only ASCII has case, but its byte mode is like that. So each
 * character above ASCII becomes one byte, in a way that keeps its order to those of a pattern. */
#ifndef TESTS_PROOF_NARROWING_H
#define TESTS_PROOF_NARROWING_H

#include "support/text.h"

#define MOST_NARROWED_CHARACTERS 40U

typedef struct {
    uint32_t characters[MOST_NARROWED_CHARACTERS]; /* of the pattern; ascending */
    size_t count;
} narrowing;

/* Both take valid UTF-8. False if the pattern has too many characters. */
bool narrowing_for(const text *pattern, narrowing *map);

/* Replaces `narrow`. Unless NULL, `starts` gets the offset of each character, and of the end. */
void narrow_text(const narrowing *map, const text *utf8, text *narrow, size_t *starts);

#endif
