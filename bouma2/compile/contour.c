/*
 * The members are put in two groups, and each group gets the best patch that all of it covers.
 * One short word would cut its group's patch short, so a few ways to group are compared.
 */
#include "compile/contour.h"

#include "stats/stats.h"

#define PATCH_SIZE 8

typedef enum {
    BY_LONGER_SIDE,
    BY_FULL_RIGHT,
    BY_FULL_LEFT,
    BY_ANY_BYTES,
    GROUPINGS
} grouping;

/* Any member covers less than this, so it marks a group with none. */
static const b2_span everything = {INT32_MIN / 2, INT32_MAX / 2};

static size_t group_of(grouping rule, b2_span span, int32_t width)
{
    int32_t left = -span.begin;
    int32_t right = span.end - width;
    switch (rule) {
    case BY_FULL_RIGHT:
        return right >= PATCH_SIZE / 2;
    case BY_FULL_LEFT:
        return left >= PATCH_SIZE / 2;
    case BY_ANY_BYTES:
        return left + right > 1;
    default:
        return right >= left;
    }
}

static int32_t bytes_beside_motif(b2_span patch, int32_t width)
{
    return b2_span_size(patch) - b2_span_size(b2_overlap(patch, (b2_span){0, width}));
}

static b2_span best_patch(b2_span common, int32_t width)
{
    b2_span near = b2_overlap(common, (b2_span){-PATCH_SIZE, width + PATCH_SIZE});
    b2_span left = b2_overlap(near, (b2_span){near.begin, near.begin + PATCH_SIZE});
    b2_span right = b2_overlap(near, (b2_span){near.end - PATCH_SIZE, near.end});
    return bytes_beside_motif(left, width) > bytes_beside_motif(right, width) ? left : right;
}

/* Finds the two patches, and returns about how likely a hit is to pass them. */
static float try_grouping(grouping rule, const b2_member *members, size_t count, int32_t width,
                          b2_span patches[2])
{
    b2_span common[2] = {everything, everything};
    size_t sizes[2] = {0, 0};
    for (size_t i = 0; i < count; i++) {
        size_t group = group_of(rule, members[i].span, width);
        common[group] = b2_overlap(common[group], members[i].span);
        sizes[group]++;
    }
    float chance = 0;
    for (size_t group = 0; group < 2; group++) {
        patches[group] = best_patch(common[sizes[group] != 0 ? group : 1 - group], width);
        /* Next to a motif, a byte of text holds about two bits. */
        chance +=
            (float)sizes[group] * b2_chance(2 * (float)bytes_beside_motif(patches[group], width));
    }
    return chance;
}

void b2_add_contours(b2_tier *tier, size_t slot, const b2_member *members, size_t count,
                     uint8_t fold)
{
    int32_t width = (int32_t)tier->map.width;
    grouping best = BY_LONGER_SIDE;
    b2_span patches[2];
    float least = 0;
    if (count == 1) {
        patches[0] = patches[1] = best_patch(members->span, width);
    } else {
        least = try_grouping(best, members, count, width, patches);
    }
    for (grouping rule = BY_FULL_RIGHT; count > 2 && rule < GROUPINGS; rule++) {
        b2_span tried[2];
        float chance = try_grouping(rule, members, count, width, tried);
        if (chance < least) {
            least = chance;
            best = rule;
            memcpy(patches, tried, sizeof patches);
        }
    }
    b2_contour *sides = tier->slots[slot].sides;
    for (size_t group = 0; group < 2; group++) {
        sides[group] = (b2_contour){(int8_t)patches[group].begin,
                                    (uint8_t)(8 * (PATCH_SIZE - b2_span_size(patches[group])))};
    }
    for (size_t i = 0; i < count; i++) {
        size_t group = group_of(best, members[i].span, width);
        uint64_t bytes = b2_member_bytes(&members[i], patches[group], fold);
        size_t bit = b2_contour_bit(tier, slot, sides[group], bytes);
        tier->contours[bit / 64] |= (uint64_t)1 << (bit % 64);
    }
}
