/* What the oracle must know of a pattern, learnt from PCRE2 alone: the parser is under test. */
#ifndef TESTS_PROOF_FACTS_H
#define TESTS_PROOF_FACTS_H

#include "support/text.h"

typedef struct {
    bool utf, ucp;
    bool pairs_crlf;
    size_t body; /* the offset of what follows the leading settings */
    bool names_cr;
    bool has_verb, has_accept, has_call;
    /* It has none of the syntax on which readings of "regular" differ; false says nothing. */
    bool plainly_regular;
    /* Its only characters above ASCII are those written out, and it never compares two. */
    bool spells_out_high_characters;
} pattern_facts;

/* False if PCRE2 refuses the pattern under its own `options`. */
bool learn_facts(const text *pattern, uint32_t options, pattern_facts *facts);

#endif
