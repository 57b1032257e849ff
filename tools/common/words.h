/* The spelling of words in word lists: \xHH is one byte, and all else stands for itself. */
#ifndef TOOLS_COMMON_WORDS_H
#define TOOLS_COMMON_WORDS_H

#include "files.h"

/* Replaces each \xHH by its byte, in place. */
void word_unescape(byte_span *word);

#endif
