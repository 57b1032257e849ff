/* The parser, for those who need the spelling that the tree leaves out. */
#ifndef GRAMMAR_PARSER_H
#define GRAMMAR_PARSER_H

#include "tokens.h"

/* As grammar_parse. The watcher sees all that follows the leading settings; from where the parser
 * gives up, it may see the wrong tokens. */
bool grammar_parse_watched(grammar_arena *arena, const void *pattern, size_t length,
                           uint32_t options, token_watcher *watcher, grammar_tree *tree);

#endif
