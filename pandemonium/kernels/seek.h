/* Searches within one record, written once over the primitives. They read nothing below `floor`
 * or from `ceiling` on, and are fastest a probe's length away from both. */
#ifndef PAN_KERNELS_SEEK_H
#define PAN_KERNELS_SEEK_H

#include "kernels/kernel.h"
#include "kernels/probes.h"

/* Whether a needle of at most one probe lies at `at`, where a probe can be read. */
PAN_INLINE bool short_text_is_at(const uint8_t *at, pan_text needle)
{
    return ~probe_text(at, needle.bytes, needle.bytes + needle.length) << (64 - needle.length) == 0;
}

/* Whether the needle lies at `at`, where it fits below `ceiling`. */
PAN_INLINE bool text_is_at(const uint8_t *at, const uint8_t *ceiling, pan_text needle)
{
    const uint8_t *ignored = needle.bytes + needle.length;
    size_t done = 0;
    for (; (size_t)(ceiling - at) >= done + PROBE; done += PROBE) {
        uint64_t wrong = ~probe_text(at + done, needle.bytes + done, ignored + done) & PROBE_BITS;
        if (needle.length - done <= PROBE) {
            return wrong << (64 - (needle.length - done)) == 0;
        }
        if (wrong != 0) {
            return false;
        }
    }
    while (done < needle.length && (at[done] | ignored[done]) == needle.bytes[done]) {
        done++;
    }
    return done >= needle.length;
}

/* A bit for each of the next places where the needle may start. Its two ends and its middle are
 * probed, which needs no knowledge of the input. */
PAN_INLINE uint64_t probe_needle(const uint8_t *at, pan_text needle, bool masked)
{
    const uint8_t *bytes = needle.bytes;
    const uint8_t *ignored = bytes + needle.length;
    size_t middle = needle.length / 2;
    size_t final = needle.length - 1;
    return probe_byte(at, bytes[0], masked ? ignored[0] : 0) &
           probe_byte(at + middle, bytes[middle], masked ? ignored[middle] : 0) &
           probe_byte(at + final, bytes[final], masked ? ignored[final] : 0);
}

/* The first place in [from, last] where the needle starts, or NULL. */
PAN_INLINE const uint8_t *find_text(const uint8_t *from, const uint8_t *last,
                                    const uint8_t *ceiling, pan_text needle)
{
    for (; from <= last && (size_t)(ceiling - from) >= needle.length - 1 + PROBE; from += PROBE) {
        for (uint64_t likely = probe_needle(from, needle, true); likely != 0;
             likely &= likely - 1) {
            const uint8_t *at = from + __builtin_ctzll(likely);
            if (at > last || text_is_at(at, ceiling, needle)) {
                return at > last ? NULL : at;
            }
        }
    }
    for (; from <= last; from++) {
        if ((*from | needle.bytes[needle.length]) == *needle.bytes &&
            text_is_at(from, ceiling, needle)) {
            return from;
        }
    }
    return NULL;
}

/* The last such place. The needle fits at `last`, and a probe can be read before `from`. */
PAN_INLINE const uint8_t *find_last_text(const uint8_t *from, const uint8_t *last,
                                         const uint8_t *ceiling, pan_text needle)
{
    for (const uint8_t *past = last + 1; past > from; past -= PROBE) {
        for (uint64_t likely = probe_needle(past - PROBE, needle, true); likely != 0;) {
            int top = 63 - __builtin_clzll(likely);
            const uint8_t *at = past - PROBE + top;
            if (at < from || text_is_at(at, ceiling, needle)) {
                return at < from ? NULL : at;
            }
            likely ^= UINT64_C(1) << top;
        }
    }
    return NULL;
}

/* How many of the bytes of one probe next to `at` are members, or are not, counting outwards. */
PAN_INLINE size_t members_in_probe(const uint8_t *at, const pan_nibbles *set, bool members,
                                   bool forward)
{
    uint64_t found = probe_class(forward ? at : at - PROBE, set, false);
    uint64_t stops = (members ? ~found : found) & PROBE_BITS;
    if (stops == 0) {
        return PROBE;
    }
    return (size_t)(forward ? __builtin_ctzll(stops) : __builtin_clzll(stops) - (64 - PROBE));
}

/* The same, of up to `limit` bytes. `bound` is the ceiling, or backwards the floor. */
PAN_INLINE size_t count_members(const uint8_t *at, const uint8_t *bound, size_t limit,
                                const pan_nibbles *set, bool members, bool forward)
{
    size_t readable = (size_t)(forward ? bound - at : at - bound);
    size_t count = 0;
    /* The portable probe is no faster than the loop below. */
    for (; count + PROBE <= readable && PROBE > 8; count += PROBE) {
        size_t run = members_in_probe(forward ? at + count : at - count, set, members, forward);
        if (run < PROBE || count + PROBE >= limit) {
            return pan_min(count + run, limit);
        }
    }
    while (count < limit &&
           pan_nibbles_have(set, forward ? at[count] : *(at - count - 1)) == members) {
        count++;
    }
    return count;
}

#endif
