/* Asks PCRE2 whether the tree of a pattern means what the pattern means. */
#ifndef TESTS_GRAMMAR_MEANING_H
#define TESTS_GRAMMAR_MEANING_H

#include "support/pattern_case.h"

typedef enum {
    MEANING_KEPT,
    MEANING_INVALID, /* PCRE2 refuses the pattern */
    MEANING_NO_TREE,
    MEANING_CHANGED /* the difference has been printed */
} meaning;

/* Checks what is vouched for, the tree's shape, its count of groups, each class on characters up to
 * `last_character` and some beyond, and that the respelt pattern finds the same captures in the
 * case's subjects. */
meaning check_meaning(const pattern_case *tested, uint32_t last_character);

#endif
