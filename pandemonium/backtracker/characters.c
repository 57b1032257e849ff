/* Records are valid UTF-8, but a mapped file may change: nothing here reads past their ends. */
#include "backtracker/characters.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "base/inlining.h"

#define ANSWER_BITS 11U
#define ANSWERS_BYTES (sizeof(uint64_t) << ANSWER_BITS)

void pan_characters_release(pan_characters *characters)
{
    pan_prober_release(&characters->prober);
    free(characters->answers);
}

size_t pan_characters_bytes(const pan_characters *characters)
{
    return pan_prober_bytes(&characters->prober) +
           (characters->answers != NULL ? ANSWERS_BYTES : 0);
}

PAN_OUT_OF_LINE static bool ask(const pan_inquiry *about, uint32_t character, uint64_t key)
{
    pan_characters *characters = about->characters;
    if (characters->answers == NULL) {
        characters->answers = calloc(1, ANSWERS_BYTES);
    }
    pan_wide_set set;
    memcpy(&set, about->pool + about->set, sizeof set);
    bool has = false;
    if (characters->answers == NULL ||
        !pan_charset_has_wide(&characters->prober, &set.members, character, &has)) {
        characters->failed = true;
        return false;
    }
    characters->answers[pan_slot_of(key, ANSWER_BITS)] = key | has;
    return has;
}

/* Its length, or 0 if it is no member. */
PAN_INLINE size_t member_at(const pan_inquiry *about, const uint8_t *at)
{
    if (at == about->end || !pan_nibbles_have((const void *)(about->pool + about->set), *at)) {
        return 0;
    }
    if (*at < PAN_FIRST_HIGH) {
        return 1;
    }
    uint32_t character = 0;
    size_t length = pan_utf8_decode(at, (size_t)(about->end - at), &character);
    uint64_t key = (uint64_t)about->set << 32 | (uint64_t)character << 1;
    const uint64_t *answers = about->characters->answers;
    uint64_t known = answers != NULL ? answers[pan_slot_of(key, ANSWER_BITS)] ^ key : key;
    return (known <= 1 ? known != 0 : ask(about, character, key)) ? length : 0;
}

const uint8_t *pan_pass_members(const pan_inquiry *about, const uint8_t *at, size_t *count)
{
    for (size_t length = 0; *count > 0 && (length = member_at(about, at)) != 0; --*count) {
        at += length;
    }
    return at;
}

bool pan_has_member_before(const pan_inquiry *about, const uint8_t *at)
{
    at = pan_step_back(about->begin, at, 1);
    return at != NULL && member_at(about, at) != 0;
}

const uint8_t *pan_step_back(const uint8_t *begin, const uint8_t *at, size_t count)
{
    while (count > 0 && at != begin) {
        count -= !pan_is_continuation(*--at);
    }
    return count == 0 ? at : NULL;
}
