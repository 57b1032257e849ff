#include "compile/motif_map.h"

#include <float.h>

#include "compile/member.h"
#include "compile/sieve.h"

/* Narrow motifs enter the map once for each case: the paper's multiple mappings. That keeps exact
 * words exact among caseless ones. Wider motifs would have too many forms, and are folded. */
#define MAX_FORM_BITS 4U
#define MAX_WIDTH_WITH_FORMS 2U

/* In a sieve, a motif's forms share most entries: so many more fill it as much as one motif. */
#define FORMS_PER_SIEVE_MOTIF 3U

/* Cells that fit the cache are filled again with another seed while fillers hit. */
#define SEED_TRIES 3U
#define MAPPINGS_IN_CACHE 262144U

float b2_hit_cycles(size_t motifs)
{
    /* The slots and contours of a large tier have left the caches. */
    const float cached = 12;
    const size_t motifs_per_cycle = 6000;
    const size_t most_extra = 150;
    size_t extra = b2_min(motifs / motifs_per_cycle, most_extra);
    return cached + (float)extra;
}

b2_map_plan b2_plan_cells(const b2_kernel *kernel, size_t motifs)
{
    /* What the map's size adds, from 16 KiB (in the first cache) to 16 MiB (past the second). */
    static const float miss_cycles[] = {0, 0.04F, 0.2F, 0.35F, 0.45F, 0.55F, 0.9F, 3, 7, 9, 11};
    const unsigned cached_bits = 12;
    b2_map_plan best = {0, 0, FLT_MAX};
    for (unsigned bits = B2_MIN_MAP_BITS; bits <= B2_MAX_MAP_BITS; bits++) {
        float load = (float)motifs / (float)((size_t)1 << bits);
        float collisions = load * (load + 1.5F) / 256;
        bool in_registers = bits == B2_MIN_MAP_BITS && kernel->costs.register_lookup > 0;
        float cycles = in_registers ? kernel->costs.register_lookup : kernel->costs.lookup;
        float misses = bits > cached_bits ? miss_cycles[bits - cached_bits] : 0.002F * (float)bits;
        cycles += misses + collisions * b2_hit_cycles(motifs);
        if (cycles < best.cycles) {
            best = (b2_map_plan){bits, collisions, cycles};
        }
    }
    return best;
}

b2_map_plan b2_plan_sieve(const b2_kernel *kernel, size_t motifs)
{
    b2_map_plan best = {0, 0, FLT_MAX};
    if (kernel->sieve == NULL) {
        return best;
    }
    /* Text uses part of each table more than the rest, which makes it seem fuller. */
    const float unevenness = 1.25F;
    size_t buckets = b2_min(motifs, B2_SIEVE_BUCKETS);
    float load = unevenness * (float)motifs / (float)(buckets * kernel->sieve->entries);
    float filled = load / (1 + load / 2);
    float collisions = (float)buckets;
    for (unsigned probes = 2; probes <= B2_SIEVE_PROBES; probes += 2) {
        collisions *= filled * filled;
        float cycles =
            kernel->sieve->cycles_per_probe * (float)probes + collisions * b2_hit_cycles(motifs);
        if (cycles < best.cycles) {
            best = (b2_map_plan){probes, collisions, cycles};
        }
    }
    return best;
}

static bool filler_hits_cells(const b2_motif_map *map)
{
    bool hits = false;
    for (size_t i = 0; i < sizeof b2_fillers; i++) {
        uint8_t run[BOUMA2_MAX_MOTIF_WIDTH];
        memset(run, b2_fillers[i], sizeof run);
        hits |= b2_cell_has(map, b2_motif_hash(map, run, B2_MOTIF_QUADS));
    }
    return hits;
}

static void add_to_map(const b2_motif_map *map, const uint8_t *motif)
{
    if (map->cells == NULL) {
        b2_add_to_sieve(map, motif);
        return;
    }
    uint32_t hash = b2_motif_hash(map, motif, B2_MOTIF_QUADS);
    map->cells[hash >> map->shift] |= b2_motif_bits(hash, map->shift);
}

static void add_each_form(const b2_motif_map *map, const b2_words *words, b2_node mapping)
{
    const b2_word *first = &words->list[b2_terminal_word(mapping)];
    for (const b2_word *word = first; word <= first + b2_twin_count(first); word++) {
        size_t at = word->text + b2_terminal_lead(mapping);
        uint64_t free_bits = b2_load8(words->ignored + at) & b2_low_bytes(map->width);
        uint64_t flipped = 0;
        do {
            uint8_t form[BOUMA2_MAX_MOTIF_WIDTH] = {0};
            for (size_t i = 0; i < MAX_WIDTH_WITH_FORMS; i++) {
                form[i] = (uint8_t)(words->text[at + i] ^ flipped >> 8 * i);
            }
            add_to_map(map, form);
            flipped = (flipped - free_bits) & free_bits; /* the next subset */
        } while (flipped != 0);
    }
}

static void fill_map(const b2_motif_map *map, const b2_words *words, const b2_node *mappings,
                     size_t count, bool by_forms)
{
    for (size_t i = 0; i < count; i++) {
        if (count > MAPPINGS_IN_CACHE && map->cells != NULL && i + B2_PREFETCH_AHEAD < count) {
            const uint8_t *later = b2_member_of(words, mappings[i + B2_PREFETCH_AHEAD]).motif;
            __builtin_prefetch(
                &map->cells[b2_motif_hash(map, later, B2_MOTIF_QUADS) >> map->shift]);
        }
        if (by_forms) {
            add_each_form(map, words, mappings[i]);
        } else {
            add_to_map(map, b2_member_of(words, mappings[i]).motif);
        }
    }
}

/* About how many forms the tier's motifs have together. */
static size_t count_forms(const b2_tier *tier, const bouma2_matcher *matcher)
{
    const b2_words *words = &matcher->words;
    size_t forms = 0;
    for (size_t i = 0; i < tier->motif_count; i++) {
        b2_node mapping = matcher->motifs[tier->first_motif + i].example;
        const b2_word *word = &words->list[b2_terminal_word(mapping)];
        const uint8_t *ignored = b2_is_spelt_variously(word)
                                     ? matcher->all_folded
                                     : words->ignored + word->text + b2_terminal_lead(mapping);
        forms +=
            (size_t)1 << __builtin_popcountll(b2_load8(ignored) & b2_low_bytes(tier->map.width));
    }
    return forms;
}

static bool allocate_map(b2_tier *tier, const b2_kernel *kernel, size_t forms)
{
    b2_motif_map *map = &tier->map;
    b2_map_plan cells = b2_plan_cells(kernel, forms);
    b2_map_plan sieve = b2_plan_sieve(kernel, tier->motif_count + (forms - tier->motif_count) /
                                                                      FORMS_PER_SIEVE_MOTIF);
    if (!b2_suits_sieve(map->width, map->stride) || cells.cycles <= sieve.cycles) {
        tier->collision_rate = cells.collisions;
        map->shift = 32 - cells.size;
        map->bit_shifts[0] = map->shift - B2_BIT_INDEX_BITS;
        map->bit_shifts[1] = map->shift - 2 * B2_BIT_INDEX_BITS;
        map->cells = b2_array((size_t)1 << cells.size, sizeof *map->cells);
        return map->cells != NULL;
    }
    tier->collision_rate = sieve.collisions;
    return b2_make_sieve(map, kernel->sieve, sieve.size);
}

bool b2_build_motif_map(b2_tier *tier, const bouma2_matcher *matcher, const b2_node *mappings,
                        size_t count)
{
    const b2_words *words = &matcher->words;
    b2_motif_map *map = &tier->map;
    size_t form_bits = (size_t)__builtin_popcount(words->fold) * map->width;
    if (form_bits > MAX_FORM_BITS || map->width > MAX_WIDTH_WITH_FORMS) {
        form_bits = 0;
    }
    uint64_t kept = ~b2_each_byte(form_bits != 0 ? 0 : words->fold);
    for (size_t i = 0; i < B2_MOTIF_QUADS && 4 * i < map->width; i++) {
        map->kept[i] = (uint32_t)(kept & b2_low_bytes(map->width - 4 * i));
    }
    if (!allocate_map(tier, matcher->settings.kernel,
                      form_bits != 0 ? count_forms(tier, matcher) : tier->motif_count)) {
        return false;
    }
    for (size_t tries = 1;; tries++) {
        map->seed = (uint32_t)(b2_mix(tries) >> 32);
        fill_map(map, words, mappings, count, form_bits != 0);
        if (map->cells == NULL || tries == SEED_TRIES || count > MAPPINGS_IN_CACHE ||
            !filler_hits_cells(map)) {
            return true;
        }
        memset(map->cells, 0, sizeof *map->cells << (32 - map->shift));
    }
}
