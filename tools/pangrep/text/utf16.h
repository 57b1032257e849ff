/* The layer that decodes UTF-16 wherever it is. On Windows, programs that write UTF-16 and programs
 * that write 8-bit text append to the same logs. */
#ifndef PANGREP_UTF16_H
#define PANGREP_UTF16_H

#include "input/source.h"
#include "text/signs.h"

/* With ORDER_NONE the stream starts as 8-bit text, which is passed on as it is. */
source *source_follow_utf16(source *below, byte_order order, bool keep_marks);

/* Whether `stream` is such a layer, and has met no UTF-16 so far. */
bool utf16_is_idle(const source *stream);

/* For an idle layer whose caller read the file by itself, and found it binary. */
void utf16_give_up(source *stream);

#endif
