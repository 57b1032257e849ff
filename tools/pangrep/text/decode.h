/* The layer that turns other encodings into UTF-8 with iconv. */
#ifndef PANGREP_DECODE_H
#define PANGREP_DECODE_H

#include "input/source.h"

/* `encoding` is iconv's name. Messages count from `position`, the bytes already taken. */
source *source_decode(source *below, const char *encoding, uint64_t position);
bool can_decode(const char *encoding);

/* Writes U+FFFD for what cannot be decoded, notes the error, and returns the length. */
size_t replace_invalid(source *layer, const char *encoding, uint64_t position, char *into);

#endif
