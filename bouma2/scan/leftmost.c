#include "scan/leftmost.h"

bool b2_leftmost_init(b2_leftmost *leftmost, const bouma2_matcher *matcher)
{
    if (!matcher->settings.leftmost_longest) {
        return true;
    }
    leftmost->terms = matcher->words.terms;
    leftmost->longest = matcher->words.longest;
    leftmost->ring_size = (size_t)1 << b2_log2_ceiling(b2_max(leftmost->longest, 64));
    leftmost->ring = b2_array(leftmost->ring_size, sizeof *leftmost->ring);
    leftmost->occupied = b2_array(leftmost->ring_size / 64, sizeof *leftmost->occupied);
    return leftmost->ring != NULL && leftmost->occupied != NULL;
}

void b2_leftmost_release(b2_leftmost *leftmost)
{
    free(leftmost->ring);
    free(leftmost->occupied);
}

size_t b2_leftmost_bytes(const b2_leftmost *leftmost)
{
    return leftmost->ring_size * sizeof *leftmost->ring + leftmost->ring_size / 8;
}

void b2_leftmost_reset(b2_leftmost *leftmost)
{
    if (leftmost->pending != 0) {
        memset(leftmost->occupied, 0, leftmost->ring_size / 8);
    }
    leftmost->pending = 0;
    leftmost->cursor = 0;
    leftmost->free_from = 0;
}

void b2_leftmost_deliver_to(b2_leftmost *leftmost, bouma2_match_fn on_match, void *context)
{
    leftmost->on_match = on_match;
    leftmost->context = context;
}

static bool report_before(b2_leftmost *leftmost, uint64_t limit)
{
    while (leftmost->pending != 0 && leftmost->cursor < limit) {
        size_t index = (size_t)(leftmost->cursor & (leftmost->ring_size - 1));
        uint64_t ahead = leftmost->occupied[index / 64] >> (index % 64);
        if ((ahead & 1) == 0) {
            leftmost->cursor += ahead != 0 ? (size_t)__builtin_ctzll(ahead) : 64 - index % 64;
            continue;
        }
        leftmost->occupied[index / 64] ^= (uint64_t)1 << (index % 64);
        leftmost->pending--;
        uint64_t start = leftmost->cursor++;
        if (start >= leftmost->free_from) {
            b2_best_word best = leftmost->ring[index];
            leftmost->free_from = start + best.length;
            if (leftmost->on_match(leftmost->context, best.id, start, start + best.length) != 0) {
                return false;
            }
        }
    }
    leftmost->cursor = limit;
    return true;
}

bool b2_leftmost_advance(b2_leftmost *leftmost, uint64_t offset)
{
    return offset + 1 <= leftmost->cursor + leftmost->longest ||
           report_before(leftmost, offset + 1 - leftmost->longest);
}

bool b2_leftmost_finish(b2_leftmost *leftmost)
{
    return report_before(leftmost, UINT64_MAX);
}

/* Of two words with one id, the one that was added first wins, as their terms may differ. */
static uint64_t rank_of(const b2_leftmost *leftmost, uint32_t id)
{
    return leftmost->terms != NULL ? (uint64_t)leftmost->terms[id].id << 32 | id : id;
}

int b2_leftmost_offer(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    b2_leftmost *leftmost = context;
    if (leftmost->terms != NULL && !b2_within_bounds(&leftmost->terms[id], start, end)) {
        return 0;
    }
    /* By the order of reports, every later offer ends after this one starts. */
    if (!b2_leftmost_advance(leftmost, start)) {
        return 1;
    }
    size_t index = (size_t)(start & (leftmost->ring_size - 1));
    uint64_t bit = (uint64_t)1 << (index % 64);
    b2_best_word offered = {(uint32_t)(end - start), id};
    b2_best_word *best = &leftmost->ring[index];
    if ((leftmost->occupied[index / 64] & bit) == 0) {
        leftmost->occupied[index / 64] |= bit;
        leftmost->pending++;
        *best = offered;
    } else if (offered.length > best->length ||
               (offered.length == best->length &&
                rank_of(leftmost, id) < rank_of(leftmost, best->id))) {
        *best = offered;
    }
    return 0;
}
