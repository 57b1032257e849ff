/* The instructions' work on characters beyond ASCII, which is done a character at a time. */
#ifndef PAN_BACKTRACKER_CHARACTERS_H
#define PAN_BACKTRACKER_CHARACTERS_H

#include "automaton/charset.h"

/* As it lies in the pool. */
typedef struct {
    pan_nibbles first_bytes;
    pan_charset members;
} pan_wide_set;

/* Zeroed, it is ready. */
typedef struct {
    pan_prober prober;
    uint64_t *answers; /* a cache: a set's offset, a character, and whether it is a member */
    bool failed;       /* memory ran out, and an answer may be wrong */
} pan_characters;

void pan_characters_release(pan_characters *characters);
size_t pan_characters_bytes(const pan_characters *characters);

/* A wide set, and the record that it is asked about. */
typedef struct {
    pan_characters *characters;
    const uint8_t *pool;
    uint32_t set;
    const uint8_t *begin, *end;
} pan_inquiry;

/* Passes up to *count members, and leaves in *count how many more it might have. */
const uint8_t *pan_pass_members(const pan_inquiry *about, const uint8_t *at, size_t *count);

bool pan_has_member_before(const pan_inquiry *about, const uint8_t *at);

/* The place `count` characters before `at`, or NULL. */
const uint8_t *pan_step_back(const uint8_t *begin, const uint8_t *at, size_t count);

#endif
