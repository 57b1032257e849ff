/* Which patterns the automata answer exactly as PCRE2 would, with no help from it. */
#ifndef PAN_AUTOMATON_REGULARITY_H
#define PAN_AUTOMATON_REGULARITY_H

#include "grammar.h"

/* Steps of one pattern with its counted repeats written out: about one for each character, class,
 * anchor, bar and optional item, and two for each group. */
#define PAN_MAX_STEPS 2000000U

/* From this many on, each branch of an alternation takes a step more. */
#define PAN_MANY_BRANCHES 16U

typedef enum {
    PAN_IRREGULAR,
    PAN_REGULAR,
    PAN_TOO_LARGE /* regular, but past PAN_MAX_STEPS */
} pan_regularity;

/* One walk of the tree, which allocates and expands nothing. */
pan_regularity pan_regularity_of(const grammar_tree *tree);

/* Whether a tree with a root is within PAN_MAX_STEPS, be it regular or not. */
bool pan_fits_in_steps(const grammar_tree *tree);

/* Whether the node is a class, or a literal of one character. */
static inline bool pan_is_one_character(const grammar_node *node)
{
    return node->kind == GRAMMAR_CLASS ||
           (node->kind == GRAMMAR_LITERAL && node->literal.length == 1);
}

#endif
