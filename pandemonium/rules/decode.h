/* From a file's bytes to UTF-8, or to the reason why they would give rules that never match. */
#ifndef PAN_RULES_DECODE_H
#define PAN_RULES_DECODE_H

#include "rules/cursor.h"

/* Returns NULL or that reason. UTF-16 and UTF-32 are written to `decoded`, and `text` is then that.
 * Byte-order marks stay, as UTF-8's. */
const char *pan_decode_rule_text(pan_chars *text, pan_output *decoded);

#endif
