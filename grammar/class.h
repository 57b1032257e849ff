/* Tokens that stand for one character out of a set, to a grammar_class. */
#ifndef GRAMMAR_CLASS_H
#define GRAMMAR_CLASS_H

#include "tokens.h"

/* Beyond this many ranges above ASCII a class is too wide to spell out in a filter. */
#define MAX_LISTED_RANGES 64U

/* Describes the lexer's token: a dot, a set such as \d, or the opening of a class, which is read
 * to its end. set->ranges points to `ranges`. False if the class is not understood. */
bool grammar_read_class(pattern_lexer *lexer, grammar_class *set,
                        grammar_range ranges[MAX_LISTED_RANGES]);

#endif
