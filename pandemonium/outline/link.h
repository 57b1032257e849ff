/* Makes a graph of an outline, and tells what can come next in it. */
#ifndef PAN_OUTLINE_LINK_H
#define PAN_OUTLINE_LINK_H

#include "outline/outline.h"

/* Makes a graph of a finished list. False if memory runs out. */
bool pan_link(pan_outlines *outlines, uint32_t first);

typedef struct {
    pan_byte_set bytes; /* that a walk may accept first, or be unsure about */
    bool may_end;       /* it may also succeed where there is no byte */
} pan_first;

/* For a walk from node `at`. `from_word` says that the byte behind it is surely a word byte. */
pan_first pan_first_bytes(const pan_outlines *outlines, uint32_t at, pan_direction way,
                          bool from_word);

#endif
