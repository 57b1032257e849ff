#include "compile/tier.h"

#include "compile/contour.h"
#include "compile/mappings.h"
#include "compile/motif_map.h"
#include "compile/trie.h"

/* Tables that stay in the caches can afford to be emptier than those that do not. */
#define SMALL_TIER 8192U
#define CACHED_CONTOUR_BITS 262144U

/* So few motifs can get a slot each within a few tries of the multiplier. */
#define MAX_MOTIFS_KEPT_APART 64U
#define MULTIPLIER_TRIES 8U

/* The estimated motif rate comes from a sample of about this many. */
#define RATED_MOTIFS 16384U

static bool motifs_share_a_slot(const b2_tier *tier, const bouma2_matcher *matcher)
{
    size_t slots[MAX_MOTIFS_KEPT_APART];
    for (size_t i = 0; i < tier->motif_count; i++) {
        slots[i] =
            b2_slot_of(tier, &matcher->words, matcher->motifs[tier->first_motif + i].example);
        for (size_t j = 0; j < i; j++) {
            if (slots[j] == slots[i]) {
                return true;
            }
        }
    }
    return false;
}

static bool make_slots(b2_tier *tier, const bouma2_matcher *matcher, size_t mappings)
{
    size_t width = tier->map.width;
    uint64_t kept = ~b2_each_byte(matcher->words.fold);
    tier->kept[0] = kept & b2_low_bytes(width);
    tier->kept[1] = width > 8 ? kept & b2_low_bytes(width - 8) : 0;
    size_t room = b2_min(tier->motif_count, SMALL_TIER) * 2 + tier->motif_count * 3 / 2;
    tier->slot_shift = 64 - b2_log2_ceiling(b2_max(room, 256));
    size_t wanted_bits = b2_min(mappings, SMALL_TIER) * 32 + mappings * 16 + 512;
    size_t beyond_slots = wanted_bits - b2_min(wanted_bits, 8 * b2_slot_count(tier));
    tier->contour_shift =
        64 - b2_log2_ceiling(b2_max(beyond_slots, b2_min(wanted_bits, CACHED_CONTOUR_BITS)));
    tier->slot_multiplier = B2_GOLDEN;
    for (size_t tries = 1; tier->motif_count <= MAX_MOTIFS_KEPT_APART && tries < MULTIPLIER_TRIES &&
                           motifs_share_a_slot(tier, matcher);
         tries++) {
        tier->slot_multiplier = b2_mix(tries) | 1;
    }
    tier->slots = b2_array(b2_slot_count(tier), sizeof *tier->slots);
    tier->contours = b2_array(b2_contour_bytes(tier), 1);
    return tier->slots != NULL && tier->contours != NULL;
}

/* Returns each mapping under its slot, as slot << 32 | terminal, in order; NULL if out of memory.
 */
static uint64_t *sort_by_slot(const b2_tier *tier, const b2_words *words, const b2_node *mappings,
                              size_t count)
{
    enum {
        DIGIT_BITS = 9,
        DIGITS = 1 << DIGIT_BITS
    };
    uint64_t *sorted = b2_array(count, sizeof *sorted);
    uint64_t *spare = b2_array(count, sizeof *spare);
    if (sorted == NULL || spare == NULL) {
        free(sorted);
        free(spare);
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        sorted[i] = (uint64_t)b2_slot_of(tier, words, mappings[i]) << 32 | mappings[i];
    }
    for (unsigned shift = 32; shift < 32 + 64 - tier->slot_shift; shift += DIGIT_BITS) {
        uint32_t ends[DIGITS] = {0};
        for (size_t i = 0; i < count; i++) {
            ends[(sorted[i] >> shift) % DIGITS]++;
        }
        for (size_t digit = 1; digit < DIGITS; digit++) {
            ends[digit] += ends[digit - 1];
        }
        for (size_t i = count; i-- > 0;) {
            spare[--ends[(sorted[i] >> shift) % DIGITS]] = sorted[i];
        }
        uint64_t *done = sorted;
        sorted = spare;
        spare = done;
    }
    free(spare);
    return sorted;
}

/* In slot order the words come at random: ask for a record early, and for its text later. Unless
 * it is inlined, gcc takes this for a function without effect, and drops the calls. */
B2_INLINE void prefetch_words(const b2_words *words, const uint64_t *sorted, size_t at,
                              size_t count)
{
    if (at + 2 * B2_PREFETCH_AHEAD < count) {
        __builtin_prefetch(
            &words->list[b2_terminal_word((b2_node)sorted[at + 2 * B2_PREFETCH_AHEAD])]);
        b2_member later = b2_member_of(words, (b2_node)sorted[at + B2_PREFETCH_AHEAD]);
        __builtin_prefetch(later.motif + later.span.begin);
        __builtin_prefetch(later.motif + BOUMA2_MAX_MOTIF_WIDTH + 8);
    }
}

static void widen_run_margin(bouma2_matcher *matcher, const b2_member *member, int32_t width)
{
    uint8_t kept = (uint8_t)~matcher->words.fold;
    uint8_t byte = member->motif[0] & kept;
    for (int32_t at = 1; at < width; at++) {
        if ((member->motif[at] & kept) != byte) {
            return;
        }
    }
    int32_t margin = 1;
    while (
        margin < B2_NO_MARGIN &&
        (-margin < member->span.begin || (member->motif[-margin] & kept) == byte) &&
        (width + margin > member->span.end || (member->motif[width + margin - 1] & kept) == byte)) {
        margin++;
    }
    matcher->run_margins[byte] = (uint8_t)b2_max(matcher->run_margins[byte], (size_t)margin);
}

static bool fill_slots(b2_tier *tier, bouma2_matcher *matcher, const bouma2_stats *stats,
                       const uint64_t *sorted, size_t count)
{
    const b2_words *words = &matcher->words;
    b2_trie_builder builder = {
        .tries = &matcher->tries,
        .scoring = {stats, (int32_t)matcher->settings.state_width, words->fold},
        .motif_width = (int32_t)tier->map.width};
    b2_member *members = NULL;
    size_t capacity = 0;
    bool filled = true;
    for (size_t first = 0, size = 0; filled && first < count; first += size) {
        size_t slot = (size_t)(sorted[first] >> 32);
        for (size = 1; first + size < count && sorted[first + size] >> 32 == slot;) {
            size++;
        }
        b2_member *grown = b2_grow(members, &capacity, size, sizeof *members);
        if (grown == NULL) {
            filled = false;
            break;
        }
        members = grown;
        for (size_t i = 0; i < size; i++) {
            prefetch_words(words, sorted, first + i, count);
            members[i] = b2_member_of(words, (b2_node)sorted[first + i]);
            widen_run_margin(matcher, &members[i], builder.motif_width);
        }
        tier->largest_slot = b2_max(tier->largest_slot, size);
        b2_add_contours(tier, slot, members, size, words->fold);
        filled = b2_build_trie(&builder, members, size, &tier->slots[slot].root);
    }
    free(members);
    b2_trie_builder_release(&builder);
    return filled;
}

static double estimate_motif_rate(const b2_tier *tier, const bouma2_matcher *matcher,
                                  const bouma2_stats *stats)
{
    size_t step = tier->motif_count / RATED_MOTIFS + 1;
    double rate = 0;
    for (size_t i = 0; i < tier->motif_count; i += step) {
        b2_node example = matcher->motifs[tier->first_motif + i].example;
        rate +=
            bouma2_stats_rate(stats, b2_member_of(&matcher->words, example).motif, tier->map.width);
    }
    rate = rate * (double)step + tier->collision_rate;
    return rate < 1 ? rate : 1;
}

bool b2_build_tier(const b2_tier_words *words, bouma2_matcher *matcher)
{
    b2_tier *tier = &matcher->tiers[matcher->tier_count++];
    tier->map.width = words->shape.width;
    b2_set_stride(&tier->map, words->shape.stride);
    tier->map.gathers = matcher->settings.kernel->gathers;
    tier->word_count = words->count;
    tier->first_motif = matcher->motif_count;
    size_t count = words->count * words->shape.stride;
    b2_node *mappings = b2_array(count, sizeof *mappings);
    uint64_t *sorted = NULL;
    if (mappings != NULL && b2_map_words(words, matcher, mappings)) {
        tier->motif_count = matcher->motif_count - tier->first_motif;
        if (b2_build_motif_map(tier, matcher, mappings, count) &&
            make_slots(tier, matcher, count)) {
            tier->motif_rate = estimate_motif_rate(tier, matcher, words->model->stats);
            sorted = sort_by_slot(tier, &matcher->words, mappings, count);
        }
    }
    free(mappings);
    bool built = sorted != NULL && fill_slots(tier, matcher, words->model->stats, sorted, count);
    free(sorted);
    return built;
}
