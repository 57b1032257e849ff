/*
 * Pairs of members propose patches that tell the two apart. Each proposal is scored, on a sample
 * of the members, by the work that it leaves: for the members that it does not cover, for those
 * that it does not separate, and for those that the input will often lead to.
 */
#include "compile/scoring.h"

#include <float.h>

#define SAMPLE_SIZE 16U
#define PROPOSING_PAIRS 5U

/* Most states have fewer members, and a wrong turn among those costs one comparison. */
#define FEWEST_RATED 4U

/* Members left uncovered are visited on every descent, the others only if their bytes are there. */
#define UNCOVERED_WEIGHT 1.5F

typedef struct {
    const b2_scoring *scoring;
    const b2_member *sample[SAMPLE_SIZE];
    size_t count;
    b2_span common; /* what all of the sample covers */
    b2_span best;
    float best_score;
} contest;

static float score(const contest *self, b2_span patch)
{
    uint64_t values[SAMPLE_SIZE];
    size_t covered = 0;
    float work = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (!b2_covers(self->sample[i]->span, patch)) {
            continue;
        }
        values[covered] = b2_member_bytes(self->sample[i], patch, self->scoring->fold);
        size_t alike = 0;
        for (size_t j = 0; j < covered; j++) {
            alike += values[j] == values[covered];
        }
        work += 2 * (float)alike;
        covered++;
    }
    float uncovered = (float)(self->count - covered);
    work += UNCOVERED_WEIGHT * uncovered * (uncovered + 1);
    bool rated = self->count >= FEWEST_RATED;
    for (size_t i = 0; rated && i < self->count && work < self->best_score; i++) {
        if (b2_covers(self->sample[i]->span, patch)) {
            work +=
                (float)bouma2_stats_rate(self->scoring->stats, self->sample[i]->motif + patch.begin,
                                         (size_t)b2_span_size(patch));
        }
    }
    return work;
}

/* The widest patch within `room` that holds `offset` and points away from the motif. */
static b2_span patch_at(int32_t offset, b2_span room, int32_t width)
{
    int32_t begin = offset >= 0 ? offset : offset + 1 - width;
    begin = begin + width > room.end ? room.end - width : begin;
    begin = begin < room.begin ? room.begin : begin;
    return b2_overlap((b2_span){begin, begin + width}, room);
}

static void propose(contest *self, int32_t offset, b2_span room)
{
    b2_span patch = patch_at(offset, room, self->scoring->state_width);
    if (self->count == 2) {
        self->best = patch; /* any that tells them apart is perfect */
    } else if (patch.begin != self->best.begin || patch.end != self->best.end) {
        float work = score(self, patch);
        if (work < self->best_score) {
            self->best = patch;
            self->best_score = work;
        }
    }
}

/* The first offset from `from`, by `step`, at which the two differ; `limit` if none. */
static int32_t first_difference(const b2_member *a, const b2_member *b, int32_t from, int32_t limit,
                                int32_t step, uint8_t fold)
{
    while (from != limit && ((a->motif[from] ^ b->motif[from]) & ~fold) == 0) {
        from += step;
    }
    return from;
}

static void propose_for_pair(contest *self, const b2_member *a, const b2_member *b)
{
    uint8_t fold = self->scoring->fold;
    b2_span both = b2_overlap(a->span, b->span);
    int32_t offsets[2] = {first_difference(a, b, -1, both.begin - 1, -1, fold),
                          first_difference(a, b, 0, both.end, 1, fold)};
    bool differ = false;
    for (size_t i = 0; i < 2; i++) {
        b2_span byte = {offsets[i], offsets[i] + 1};
        if (b2_covers(both, byte)) {
            differ = true;
            propose(self, offsets[i], both);
        }
        if (b2_covers(self->common, byte)) {
            propose(self, offsets[i], self->common);
        }
    }
    /* They agree wherever both have bytes, so one reaches further. */
    for (size_t i = 0; i < 2 && !differ; i++) {
        b2_span byte = {offsets[i], offsets[i] + 1};
        if (b2_covers(a->span, byte) || b2_covers(b->span, byte)) {
            propose(self, offsets[i], b2_covers(a->span, byte) ? a->span : b->span);
        }
    }
}

b2_span b2_choose_patch(const b2_scoring *scoring, const b2_member *members, size_t count)
{
    contest self = {scoring, {0}, b2_min(count, SAMPLE_SIZE), members->span, {0, 0}, FLT_MAX};
    for (size_t i = 0; i < self.count; i++) {
        self.sample[i] = &members[i * count / self.count];
        self.common = b2_overlap(self.common, self.sample[i]->span);
    }
    size_t step = (self.count + PROPOSING_PAIRS - 2) / PROPOSING_PAIRS;
    for (size_t i = 0; i + 1 < self.count; i += step) {
        propose_for_pair(&self, self.sample[i], self.sample[i + 1]);
    }
    return self.best;
}
