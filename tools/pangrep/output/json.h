/* JSON strings from any bytes. */
#ifndef PANGREP_JSON_H
#define PANGREP_JSON_H

#include "base/buffer.h"

/* Appends a quoted string. A byte that is no part of a UTF-8 character is written as its
 * Windows-1252 character, as it is matched. Returns false if there was such a byte. */
bool json_add_string(buffer *out, const char *text, size_t length);

/* Appends `"name":"text"`, and if that cannot give the bytes back, `,"name_base64":"..."` too. */
void json_add_bytes_member(buffer *out, const char *name, const char *text, size_t length);

#endif
