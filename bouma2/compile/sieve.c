#include "compile/sieve.h"

#include <float.h>

bool b2_make_sieve(b2_motif_map *map, const b2_sieve_form *form, unsigned probes)
{
    map->sieve = calloc(1, sizeof *map->sieve);
    if (map->sieve == NULL) {
        return false;
    }
    map->sieve->probes = probes;
    map->sieve->entries = form->entries;
    for (size_t i = 0; i < B2_SIEVE_WIDTH; i++) {
        map->sieve->scramblers[i] = form->scramblers[i] & b2_each_byte((uint8_t)map->kept[0]);
        map->sieve->offsets[i] = (uint8_t)(i % map->width);
    }
    return true;
}

static uint8_t scramble(uint64_t matrix, uint8_t byte)
{
    unsigned result = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        result |= (unsigned)__builtin_parity((uint8_t)(matrix >> 8 * (7 - bit)) & byte) << bit;
    }
    return (uint8_t)result;
}

static uint8_t *sieve_entry(const b2_motif_map *map, size_t probe, const uint8_t *motif)
{
    const uint8_t *bytes = b2_probe_bytes[probe];
    unsigned index =
        (motif[map->sieve->offsets[bytes[0]]] & map->kept[0]) ^
        scramble(map->sieve->scramblers[bytes[1]], motif[map->sieve->offsets[bytes[1]]]);
    return &map->sieve->tables[probe][index % map->sieve->entries];
}

/* The buckets that a run of filler would newly hit if they had these entries too. */
static unsigned buckets_at_risk(const b2_motif_map *map, uint8_t *const *entries)
{
    unsigned at_risk = 0;
    for (size_t i = 0; i < sizeof b2_fillers; i++) {
        uint8_t run[B2_SIEVE_WIDTH];
        memset(run, b2_fillers[i], sizeof run);
        unsigned before = UINT8_MAX;
        unsigned after = UINT8_MAX;
        for (size_t probe = 0; probe < map->sieve->probes; probe++) {
            const uint8_t *entry = sieve_entry(map, probe, run);
            before &= *entry;
            after &= entry == entries[probe] ? UINT8_MAX : *entry;
        }
        at_risk |= before == 0 ? after : 0;
    }
    return at_risk;
}

/* How much a bucket's chance of a hit grows with these entries, times a constant. */
static float growth_of_bucket(const b2_sieve *sieve, uint8_t *const *entries, size_t bucket)
{
    float before = 1;
    float after = 1;
    for (size_t probe = 0; probe < sieve->probes; probe++) {
        uint64_t sums = 0;
        for (size_t i = 0; i < sieve->entries; i += 8) {
            sums += b2_load8(sieve->tables[probe] + i) >> bucket & b2_each_byte(1);
        }
        float filled = (float)(sums * b2_each_byte(1) >> 56);
        before *= filled;
        after *= filled + (float)(~*entries[probe] >> bucket & 1);
    }
    return after - before;
}

void b2_add_to_sieve(const b2_motif_map *map, const uint8_t *motif)
{
    uint8_t *entries[B2_SIEVE_PROBES];
    size_t probes = map->sieve->probes;
    for (size_t probe = 0; probe < probes; probe++) {
        entries[probe] = sieve_entry(map, probe, motif);
    }
    unsigned at_risk = buckets_at_risk(map, entries);
    size_t best = 0;
    float least = FLT_MAX;
    for (size_t bucket = 0; bucket < B2_SIEVE_BUCKETS && least > 0; bucket++) {
        if (at_risk == UINT8_MAX || (at_risk >> bucket & 1) == 0) {
            float growth = growth_of_bucket(map->sieve, entries, bucket);
            best = growth < least ? bucket : best;
            least = growth < least ? growth : least;
        }
    }
    for (size_t probe = 0; probe < probes; probe++) {
        *entries[probe] |= (uint8_t)(1U << best);
    }
}
