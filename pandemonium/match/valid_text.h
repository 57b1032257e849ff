/* The current record as valid UTF-8, which PCRE2 needs. It is checked once for all patterns. */
#ifndef PAN_MATCH_VALID_TEXT_H
#define PAN_MATCH_VALID_TEXT_H

#include "base/utf8.h"
#include "kernels/kernel.h"
#include "match/record.h"
#include "regex/regex.h"

typedef enum {
    PAN_TEXT_ASCII,
    PAN_TEXT_COPIED,
    PAN_TEXT_REPAIRED /* its offsets are not the record's */
} pan_text_kind;

/* Zeroed but for its kernel, it is ready. */
typedef struct {
    const pan_kernel_calls *kernel;
    uint64_t serial; /* of the record that it holds */
    pan_text_kind kind;
    pan_repair repair;
} pan_valid_text;

/* False if memory runs out. */
bool pan_make_valid(pan_valid_text *valid, const pan_record *record, pan_subject *text);

#endif
