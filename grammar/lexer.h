/*
 * Pattern text to tokens. How text is read depends on the options and on the groups opened so
 * far, so the parser updates those in the lexer before it asks for the next token.
 */
#ifndef GRAMMAR_LEXER_H
#define GRAMMAR_LEXER_H

#include "tokens.h"

/* Reads the settings that open a pattern, and returns their GRAMMAR_HAS_ bits. */
uint32_t grammar_lex_settings(pattern_lexer *lexer);

/* Each reads one token and, unless it is TOKEN_END, at least one byte. */
void grammar_lex(pattern_lexer *lexer);
void grammar_lex_in_class(pattern_lexer *lexer);

/* A shortcut for grammar_lex: copies the characters at the cursor that plainly stand for
 * themselves, and returns how many. With a watcher it takes none. */
size_t grammar_lex_plain_run(pattern_lexer *lexer, uint32_t *characters);

#endif
