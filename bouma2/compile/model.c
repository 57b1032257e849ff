#include "compile/model.h"

/* A real sample says more about the input than the words do. */
#define WORD_SHARE_UNTRAINED 0.12F
#define WORD_SHARE_TRAINED 0.03F

/* The built-in statistics know little of other scripts, and whoever seeks a word in one has input
 * in it too. */
#define WORD_SHARE_OTHER_SCRIPT 0.6F

/* About this many bytes of the words are enough to count pairs in. */
#define SAMPLE_SIZE 262144U

/* A letter that matches in either case is rated as the lower case, which is the more frequent. */
static uint8_t usual_form(const b2_words *words, size_t at)
{
    uint8_t byte = words->text[at];
    bool either_case = words->ignored != NULL && (words->ignored[at] & 0x20) != 0;
    return either_case && byte >= 'A' && byte <= 'Z' ? byte | 0x20 : byte;
}

/* Hashes leave out the ignored bits of every byte, so outside ASCII they join unrelated characters.
 * Counting those as one shows which motifs would hit a frequent character by that accident. */
static uint8_t form_in_words(const b2_words *words, uint8_t byte)
{
    return byte >= 0x80 ? (uint8_t)(byte & ~words->fold) : byte;
}

/* Are most bytes in what look like UTF-8 sequences? */
static bool is_in_other_script(const uint8_t *text, size_t length)
{
    size_t in_sequences = 0;
    for (size_t at = 0; at + 1 < length; at++) {
        if (text[at] >= 0xC2 && text[at] <= 0xF4 && (text[at + 1] & 0xC0) == 0x80) {
            in_sequences += text[at] >= 0xE0 ? 3 : 2;
        }
    }
    return 2 * in_sequences > length;
}

/* The table is as small as the words allow; at its full 16 bits no pairs collide. */
static uint32_t *pair_count(const b2_model *model, uint8_t before, uint8_t byte)
{
    uint16_t hash = (uint16_t)(((unsigned)before << 8 | byte) * 40503U);
    return &model->word_pairs[hash >> model->pair_shift];
}

bool b2_model_init(b2_model *model, const b2_words *words, const bouma2_stats *stats)
{
    unsigned bits = b2_log2_ceiling(b2_min(words->text_size, B2_PAIRS / 16) * 16);
    *model = (b2_model){.stats = stats, .words = words, .pair_shift = 16 - bits};
    model->word_share = bouma2_stats_size(stats) != 0 ? WORD_SHARE_TRAINED : WORD_SHARE_UNTRAINED;
    model->word_pairs = b2_array((size_t)1 << bits, sizeof *model->word_pairs);
    if (model->word_pairs == NULL) {
        return false;
    }
    uint32_t singles[256] = {0};
    size_t total = 0;
    size_t profiled = b2_min(words->text_size, words->count * B2_PROFILE_SIZE);
    for (size_t i = 0; i < words->count; i += profiled / SAMPLE_SIZE + 1) {
        const b2_word *word = &words->list[i];
        size_t length = b2_min(word->length, B2_PROFILE_SIZE);
        uint8_t before = 0;
        for (size_t at = 0; at < length; at++) {
            uint8_t byte = form_in_words(words, usual_form(words, word->text + at));
            singles[byte]++;
            *pair_count(model, before, byte) += at != 0;
            before = byte;
        }
        total += length;
    }
    for (size_t byte = 0; byte < 256; byte++) {
        model->alone_in_input[byte] = b2_surprise(stats, B2_NO_BYTE, (uint8_t)byte);
        float prior = b2_chance(model->alone_in_input[byte]);
        model->word_singles[byte] = (float)singles[byte];
        model->word_chances[byte] = b2_smoothed((float)singles[byte], (float)total, prior);
        model->alone_in_words[byte] = -b2_log2(model->word_chances[byte]);
    }
    return true;
}

void b2_model_release(b2_model *model)
{
    free(model->word_pairs);
}

/* The pair at hand is left out of the counts: that a word resembles itself says nothing. */
static float surprise_in_words(const b2_model *model, uint8_t before, uint8_t byte)
{
    float others = (float)(b2_max(*pair_count(model, before, byte), 1) - 1);
    float total = model->word_singles[before] > others ? model->word_singles[before] : others;
    return -b2_log2(b2_smoothed(others, total, model->word_chances[byte]));
}

void b2_profile_word(const b2_model *model, const b2_word *word, size_t limit, b2_profile *profile)
{
    profile->length = b2_min(word->length, b2_min(limit, B2_PROFILE_SIZE));
    bool is_unknown = bouma2_stats_size(model->stats) == 0 &&
                      is_in_other_script(model->words->text + word->text, profile->length);
    profile->word_share = is_unknown ? WORD_SHARE_OTHER_SCRIPT : model->word_share;
    float in_input = 0;
    float in_words = 0;
    uint8_t before = 0;
    for (size_t at = 0; at < profile->length; at++) {
        uint8_t byte = usual_form(model->words, word->text + at);
        uint8_t form = form_in_words(model->words, byte);
        if (at != 0) {
            in_input += b2_surprise(model->stats, before, byte);
            in_words += surprise_in_words(model, form_in_words(model->words, before), form);
        }
        profile->in_input.alone[at] = model->alone_in_input[byte];
        profile->in_input.summed[at] = in_input;
        profile->in_words.alone[at] = model->alone_in_words[form];
        profile->in_words.summed[at] = in_words;
        before = byte;
    }
}
