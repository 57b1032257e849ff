/* PCRE2 trusts that its subject is valid. ASCII stays so if a mapped file is cut and reads as
 * zeros; anything else is copied before it is checked. */
#include "match/valid_text.h"

static bool prepare(pan_valid_text *valid, pan_subject original)
{
    pan_bytes *copy = &valid->repair.text;
    if (pan_ascii_prefix(original.text, original.length) == original.length) {
        valid->kind = PAN_TEXT_ASCII;
        return true;
    }
    copy->count = 0;
    if (!pan_append(copy, original.text, original.length)) {
        return false;
    }
    static const pan_doubts strays = {.strays = true};
    bool whole = valid->kernel->find_doubt(copy->items, copy->count, &strays) == SIZE_MAX ||
                 pan_utf8_valid_prefix(copy->items, copy->count) == copy->count;
    valid->kind = whole ? PAN_TEXT_COPIED : PAN_TEXT_REPAIRED;
    return whole || pan_repair_text(&valid->repair, original.text, original.length);
}

bool pan_make_valid(pan_valid_text *valid, const pan_record *record, pan_subject *text)
{
    *text = (pan_subject){record->begin, pan_record_length(record)};
    if (valid->serial != record->serial) {
        if (!prepare(valid, *text)) {
            return false;
        }
        valid->serial = record->serial;
    }
    if (valid->kind != PAN_TEXT_ASCII) {
        *text = (pan_subject){valid->repair.text.items, valid->repair.text.count};
    }
    return true;
}
