#include "compile/traces.h"

/* Large sets offer the solver only each row's rarest traces, so that building stays linear. */
#define MAX_ENTRIES 524288U

/* Under the default cost, a row's frequent traces are hardly ever chosen. */
#define SCAN_TIME_ENTRIES_PER_ROW 4U

/* Beyond these first bytes, a word of a large set is not searched for rarer traces. */
#define MAX_PROFILED_BYTES 33554432U

/* How much more a hit costs each time the words that share its trace double. */
#define TRIE_COST_PER_LEVEL 0.25F

/* The share of lookups that collide in a motif map of the usual size. */
#define COLLISION_RATE 0.005F

typedef struct {
    float rate;
    uint8_t lead;
} candidate;

typedef struct {
    const b2_tier_words *tier;
    b2_traces *traces;
    size_t per_row;
    uint64_t *hashes; /* for each entry */
    float *measures;  /* for each entry: its rate or, for the conditional cost, P(word | trace) */
    uint32_t *counts; /* for each column: its entries */
} collector;

/* Two traces whose hashes agree are priced as one, and still matched apart. */
static uint64_t hash_trace(const uint8_t *bytes, size_t width, uint8_t fold)
{
    uint64_t kept = ~b2_each_byte(fold);
    uint64_t high = width > 8 ? b2_load8(bytes + 8) & kept & b2_low_bytes(width - 8) : 0;
    return b2_mix((b2_load8(bytes) & kept & b2_low_bytes(width)) + b2_mix(high) + 1);
}

static float trace_rate(bouma2_cost cost, const b2_profile *profile, size_t at, size_t width)
{
    if (cost == BOUMA2_COST_SCAN_TIME) {
        return b2_piece_rate(profile, at, width);
    }
    return b2_piece_chance(&profile->in_input, at, width);
}

/* Lists the rarest traces at offsets with this remainder, and returns their number. */
static size_t rarest_traces(const collector *self, const float *rates, size_t pieces,
                            size_t remainder, candidate *list)
{
    size_t count = 0;
    for (size_t lead = remainder; lead < pieces; lead += self->tier->shape.stride) {
        size_t at = count;
        for (; at > 0 && list[at - 1].rate > rates[lead]; at--) {
            list[at] = list[at - 1];
        }
        list[at] = (candidate){rates[lead], (uint8_t)lead};
        count = b2_min(count + 1, self->per_row);
    }
    return count;
}

static void collect_word(collector *self, const b2_word *word, size_t profiled)
{
    const b2_tier_words *tier = self->tier;
    const b2_words *words = tier->model->words;
    size_t width = tier->shape.width;
    b2_profile profile;
    b2_profile_word(tier->model, word, profiled, &profile);
    float rates[B2_MAX_LEAD + 1];
    size_t pieces = b2_min(profile.length - width, B2_MAX_LEAD) + 1;
    for (size_t at = 0; at < pieces; at++) {
        rates[at] = trace_rate(tier->settings->cost, &profile, at, width);
    }
    bool conditional = tier->settings->cost == BOUMA2_COST_CONDITIONAL;
    float word_rate = conditional ? b2_piece_chance(&profile.in_input, 0, profile.length) : 0;
    b2_lists *rows = &self->traces->cover.rows;
    for (size_t remainder = 0; remainder < tier->shape.stride; remainder++) {
        candidate list[B2_MAX_LEAD + 2];
        size_t count = rarest_traces(self, rates, pieces, remainder, list);
        uint32_t entry = rows->starts[rows->count];
        for (size_t i = 0; i < count; i++, entry++) {
            self->hashes[entry] =
                hash_trace(words->text + word->text + list[i].lead, width, words->fold);
            self->measures[entry] = conditional ? word_rate / list[i].rate : list[i].rate;
            self->traces->leads[entry] = list[i].lead;
        }
        rows->starts[++rows->count] = entry;
    }
}

/* Gives each entry its column, and each column its count and its summed measure. */
static bool number_traces(collector *self)
{
    b2_cover *cover = &self->traces->cover;
    size_t entries = cover->rows.starts[cover->rows.count];
    unsigned bits = b2_log2_ceiling(entries + entries / 2 + 1);
    uint64_t *table = b2_array((size_t)1 << bits, sizeof *table); /* half a hash, column + 1 */
    if (table == NULL) {
        return false;
    }
    for (size_t i = 0; i < entries; i++) {
        __builtin_prefetch(
            &table[self->hashes[b2_min(i + B2_PREFETCH_AHEAD, entries - 1)] >> (64 - bits)]);
        uint64_t tag = self->hashes[i] << 32;
        size_t at = (size_t)(self->hashes[i] >> (64 - bits));
        while (table[at] != 0 && (table[at] ^ tag) >> 32 != 0) {
            at = (at + 1) & (((size_t)1 << bits) - 1);
        }
        if (table[at] == 0) {
            table[at] = tag | ++cover->column_count;
        }
        uint32_t column = (uint32_t)table[at] - 1;
        cover->rows.entries[i] = column;
        cover->costs[column] += self->measures[i];
        self->counts[column]++;
    }
    free(table);
    return true;
}

/* A trace may recur in a word; its row keeps the first. */
static void drop_repeats(b2_traces *traces)
{
    b2_lists *rows = &traces->cover.rows;
    uint32_t size = 0;
    for (size_t row = 0, from = 0; row < rows->count; row++) {
        size_t first = size;
        for (; from < rows->starts[row + 1]; from++) {
            size_t seen = first;
            while (seen < size && rows->entries[seen] != rows->entries[from]) {
                seen++;
            }
            if (seen == size) {
                rows->entries[size] = rows->entries[from];
                traces->leads[size++] = traces->leads[from];
            }
        }
        rows->starts[row + 1] = size;
    }
}

static float price(const collector *self, float summed_measure, float count)
{
    /* Keeps a motif that always leads to a match from being free. */
    const float least_conditional_cost = 0.001F;
    const b2_tier_words *tier = self->tier;
    switch (tier->settings->cost) {
    case BOUMA2_COST_FEWEST_MOTIFS:
        return 1;
    case BOUMA2_COST_RARE_IN_WORDS:
        return count;
    case BOUMA2_COST_RARE_IN_INPUT:
        return summed_measure / count;
    case BOUMA2_COST_CONDITIONAL:
        /* The paper's cost is negative, so that every trace would be chosen. This is 1 more: the
         * chance that a hit is in vain. */
        return (summed_measure < 1 ? 1 - summed_measure : 0) + least_conditional_cost;
    case BOUMA2_COST_SCAN_TIME:
        break;
    }
    float in_other_words = (count - 1) / (float)tier->model->words->text_size;
    float rate = summed_measure / count + tier->model->word_share * in_other_words;
    return rate * (1 + TRIE_COST_PER_LEVEL * b2_log2(count)) +
           COLLISION_RATE / (float)self->traces->cover.rows.count;
}

static size_t count_entries(const b2_tier_words *tier, size_t per_row)
{
    size_t entries = 0;
    for (size_t i = 0; i < tier->count; i++) {
        size_t pieces = tier->model->words->list[tier->indexes[i]].length - tier->shape.width + 1;
        entries += b2_min(b2_min(pieces, B2_MAX_LEAD + 1), per_row * tier->shape.stride);
    }
    return entries;
}

static bool collect(collector *self)
{
    const b2_tier_words *tier = self->tier;
    size_t profiled = b2_max(MAX_PROFILED_BYTES / tier->count, 32);
    for (size_t i = 0; i < tier->count; i++) {
        collect_word(self, &tier->model->words->list[tier->indexes[i]], profiled);
    }
    if (!number_traces(self)) {
        return false;
    }
    drop_repeats(self->traces);
    b2_cover *cover = &self->traces->cover;
    for (size_t column = 0; column < cover->column_count; column++) {
        cover->costs[column] = price(self, cover->costs[column], (float)self->counts[column]);
    }
    return true;
}

bool b2_find_traces(const b2_tier_words *tier, b2_traces *traces)
{
    size_t rows = tier->count * tier->shape.stride;
    size_t per_row =
        tier->settings->cost == BOUMA2_COST_SCAN_TIME ? SCAN_TIME_ENTRIES_PER_ROW : B2_MAX_LEAD + 1;
    size_t entries = count_entries(tier, per_row);
    if (entries > MAX_ENTRIES) {
        per_row = b2_max(MAX_ENTRIES / rows, 1);
        entries = count_entries(tier, per_row);
    }
    b2_cover *cover = &traces->cover;
    cover->rows.starts = b2_array(rows + 1, sizeof(uint32_t));
    cover->rows.entries = b2_array(entries, sizeof(uint32_t));
    cover->costs = b2_array(entries, sizeof(float));
    traces->leads = b2_array(entries, 1);
    collector self = {tier,
                      traces,
                      per_row,
                      b2_array(entries, sizeof(uint64_t)),
                      b2_array(entries, sizeof(float)),
                      b2_array(entries, sizeof(uint32_t))};
    bool found = cover->rows.starts != NULL && cover->rows.entries != NULL &&
                 cover->costs != NULL && traces->leads != NULL && self.hashes != NULL &&
                 self.measures != NULL && self.counts != NULL && collect(&self);
    free(self.hashes);
    free(self.measures);
    free(self.counts);
    return found;
}

void b2_traces_release(b2_traces *traces)
{
    b2_cover_release(&traces->cover);
    free(traces->leads);
}
