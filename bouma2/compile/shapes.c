/*
 * A tier costs, per byte, (one lookup + its chance of a hit * the work of a hit) / stride. Wide
 * motifs hit less and long strides look up less, but both need long words, and each tier is
 * another pass. A sample of the words of each length gives the hit rates; dynamic programming over
 * the lengths gives the cheapest split.
 */
#include "compile/shapes.h"

#include <float.h>

#include "compile/motif_map.h"

#define STRIDES 5U
static const uint32_t strides[STRIDES] = {1, 2, 3, 4, B2_MAX_STRIDE};

#define FILLER_SURPRISE 1.5F /* bits */
#define FILLER_RUN 4U

#define SAMPLED_WORDS 24U /* of each class */
#define SAMPLED_BYTES 40U /* of each word */

/* Holds memory and build time down: a million words get a stride of 4. */
#define MAX_MAPPINGS 4194304U

/* What the descents add to the cost of a real motif in the input. */
#define DESCENT_CYCLES_PER_MOTIF 4.0F

/* What a pass as such costs, with its set-up on short input. */
#define TIER_LOOKUPS_PER_BYTE 0.14F

/* Estimates are rough, and a wider motif is the safer error: each byte earns this much. */
#define WIDTH_DISCOUNT 0.004F

typedef struct {
    size_t length, words, sampled;
    float rates[BOUMA2_MAX_MOTIF_WIDTH + 1][STRIDES]; /* summed over the sampled words */
} length_class;

typedef struct {
    float cycles;
    size_t first_class;
    uint32_t width, stride;
} tier_choice;

bool b2_is_stride(uint64_t stride)
{
    return (stride >= 1 && stride <= 4) || stride == B2_MAX_STRIDE;
}

/* A byte that mostly follows itself, such as 0 in binary data, comes in long runs. */
static bool is_filler(const b2_model *model, uint8_t byte)
{
    return b2_surprise(model->stats, byte, byte) < FILLER_SURPRISE;
}

size_t b2_usable_length(const b2_model *model, const b2_settings *settings, const b2_word *word)
{
    size_t length = b2_min(word->length, B2_LONGEST_CLASS);
    if (settings->motif_width != 0 || settings->stride != 0 || length <= FILLER_RUN) {
        return length;
    }
    const uint8_t *text = model->words->text + word->text;
    size_t longest = FILLER_RUN;
    size_t start = 0;
    for (size_t at = 0; at + FILLER_RUN <= b2_min(word->length, B2_MAX_LEAD) && longest < length;
         at++) {
        if (((b2_load8(text + at) ^ b2_each_byte(text[at])) & b2_low_bytes(FILLER_RUN)) == 0 &&
            is_filler(model, text[at])) {
            start = at + 1;
        }
        longest = b2_max(longest, at + FILLER_RUN - start);
    }
    return longest;
}

/* Adds, for each shape that the word allows, the rates of its rarest motifs. */
static void sample_word(const b2_model *model, const b2_word *word, length_class *into)
{
    b2_profile profile;
    b2_profile_word(model, word, SAMPLED_BYTES, &profile);
    for (size_t width = 1; width <= b2_min(profile.length, BOUMA2_MAX_MOTIF_WIDTH); width++) {
        float rates[SAMPLED_BYTES];
        size_t pieces = profile.length - width + 1;
        for (size_t at = 0; at < pieces; at++) {
            rates[at] = b2_piece_rate(&profile, at, width);
        }
        for (size_t i = 0; i < STRIDES && strides[i] <= pieces; i++) {
            for (size_t remainder = 0; remainder < strides[i]; remainder++) {
                float rarest = FLT_MAX;
                for (size_t at = remainder; at < pieces; at += strides[i]) {
                    rarest = rates[at] < rarest ? rates[at] : rarest;
                }
                into->rates[width][i] += rarest;
            }
        }
    }
    into->sampled++;
}

/* Fills in the classes that have words, shortest first, and returns their number. */
static size_t sample_classes(const b2_model *model, const uint8_t *lengths, length_class *classes)
{
    size_t words[B2_LONGEST_CLASS + 1] = {0};
    for (size_t i = 0; i < model->words->count; i++) {
        words[lengths[i]]++;
    }
    length_class *of_length[B2_LONGEST_CLASS + 1] = {0};
    size_t class_count = 0;
    for (size_t length = 1; length <= B2_LONGEST_CLASS; length++) {
        if (words[length] != 0) {
            of_length[length] = &classes[class_count++];
            of_length[length]->length = length;
        }
    }
    for (size_t i = 0; i < model->words->count; i++) {
        length_class *into = of_length[lengths[i]];
        if (into != NULL && into->words++ * SAMPLED_WORDS >= into->sampled * words[lengths[i]]) {
            sample_word(model, &model->words->list[i], into);
        }
    }
    return class_count;
}

/* The options bind the words that are long enough for them; the others may only be narrower. */
static bool obeys_options(const b2_settings *settings, uint32_t width, uint32_t stride,
                          size_t longest)
{
    if (longest + 1 < b2_max(settings->motif_width, 1) + b2_max(settings->stride, 1)) {
        return settings->motif_width == 0 || width <= settings->motif_width;
    }
    return (settings->motif_width == 0 || width == settings->motif_width) &&
           (settings->stride == 0 || stride == settings->stride);
}

/* The best shape for one tier of the classes from `first` to `last`. */
static tier_choice choose_tier(const b2_settings *settings, const length_class *classes,
                               size_t first, size_t last)
{
    const b2_kernel *kernel = settings->kernel;
    tier_choice best = {FLT_MAX, first, 0, 0};
    size_t words = 0;
    for (size_t i = first; i <= last; i++) {
        words += classes[i].words;
    }
    for (size_t s = 0; s < STRIDES && strides[s] <= classes[first].length; s++) {
        size_t mappings = words * strides[s];
        if (s != 0 && mappings > MAX_MAPPINGS && strides[s] != settings->stride) {
            continue;
        }
        float in_cells = b2_plan_cells(kernel, mappings).cycles;
        float in_sieve = b2_plan_sieve(kernel, mappings).cycles;
        size_t widest = b2_min(classes[first].length - strides[s] + 1, BOUMA2_MAX_MOTIF_WIDTH);
        for (uint32_t width = 1; width <= widest; width++) {
            float rate = 0;
            for (size_t i = first; i <= last; i++) {
                rate += classes[i].rates[width][s] * (float)classes[i].words /
                        (float)classes[i].sampled;
            }
            uint32_t extra_quads = (width - 1) / 4;
            float cycles = in_cells + kernel->costs.extra_quad * (float)extra_quads;
            if (b2_suits_sieve(width, strides[s]) && in_sieve < cycles) {
                cycles = in_sieve;
            }
            cycles += rate * (b2_hit_cycles(mappings) + DESCENT_CYCLES_PER_MOTIF) -
                      WIDTH_DISCOUNT * (float)width;
            cycles = cycles / (float)strides[s] + TIER_LOOKUPS_PER_BYTE * kernel->costs.lookup;
            if (cycles < best.cycles &&
                obeys_options(settings, width, strides[s], classes[last].length)) {
                best = (tier_choice){cycles, first, width, strides[s]};
            }
        }
    }
    return best;
}

static size_t split_classes(const b2_settings *settings, const length_class *classes, size_t count,
                            size_t most_tiers, b2_shape *shapes)
{
    /* plans[t][n] is the last tier of the cheapest way to cover n classes with at most t tiers. */
    tier_choice plans[B2_MAX_FULL_TIERS + 1][B2_LONGEST_CLASS + 1];
    for (size_t n = 0; n <= count; n++) {
        for (size_t t = 0; t <= B2_MAX_FULL_TIERS; t++) {
            plans[t][n] = (tier_choice){n == 0 ? 0 : FLT_MAX, 0, 0, 0};
        }
        for (size_t first = 0; first < n; first++) {
            tier_choice tier = choose_tier(settings, classes, first, n - 1);
            for (size_t t = 1; t <= B2_MAX_FULL_TIERS && tier.width != 0; t++) {
                float before = plans[t - 1][first].cycles;
                if (before < FLT_MAX && before + tier.cycles < plans[t][n].cycles) {
                    plans[t][n] = tier;
                    plans[t][n].cycles += before;
                }
            }
        }
    }
    size_t tiers = 0;
    for (size_t n = count, left = most_tiers; n != 0 && left != 0; left--) {
        tier_choice tier = plans[left][n];
        /* The options ask for one pass of this shape, as the paper has it. */
        if (tiers != 0 && tier.width == settings->motif_width && tier.stride == settings->stride &&
            tier.width == shapes[0].width && tier.stride == shapes[0].stride) {
            shapes[0].shortest = classes[tier.first_class].length;
            n = tier.first_class;
            continue;
        }
        memmove(shapes + 1, shapes, tiers++ * sizeof *shapes);
        shapes[0] = (b2_shape){tier.width, tier.stride, classes[tier.first_class].length,
                               classes[n - 1].length};
        n = tier.first_class;
    }
    return tiers;
}

bool b2_choose_shapes(const b2_model *model, const b2_settings *settings, const uint8_t *lengths,
                      size_t most_tiers, b2_shape shapes[B2_MAX_FULL_TIERS], size_t *shape_count)
{
    length_class *classes = b2_array(B2_LONGEST_CLASS, sizeof *classes);
    if (classes == NULL) {
        return false;
    }
    size_t class_count = sample_classes(model, lengths, classes);
    *shape_count = split_classes(settings, classes, class_count, most_tiers, shapes);
    free(classes);
    return true;
}
