/* A tree written back as a pattern, in one plain spelling that needs no options but UTF and UCP. */
#ifndef TESTS_GRAMMAR_RESPELL_H
#define TESTS_GRAMMAR_RESPELL_H

#include "grammar.h"
#include "support/text.h"

/* Classes, references, calls, verbs and group openings are copied from `source`. */
void respell(const grammar_node *node, const char *source, text *out);

#endif
