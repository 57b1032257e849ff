/* The record that closes a zip. libarchive reads one zip and ignores what lies around it, so this
 * tells whether anything does. */
#ifndef PANGREP_ZIP_END_H
#define PANGREP_ZIP_END_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ZIP_END_BYTES 22 /* without a comment */
#define ZIP_END_MAGIC "PK\5\6"
#define ZIP_TAIL_BYTES ((size_t)96 * 1024) /* holds it, with the longest comment and padding */

/* Whether one zip makes up all of an input of `size` bytes, whose last bytes are `tail`. */
bool zip_fills_input(const char *tail, size_t length, uint64_t size);

#endif
