#include "words.h"

#define CASE_BIT 0x20U

static uint8_t ignored_bits(const uint8_t *text, const uint8_t *ignored, size_t at, bool caseless)
{
    if (ignored != NULL) {
        return ignored[at];
    }
    return caseless && (uint8_t)((text[at] | CASE_BIT) - 'a') < 26 ? CASE_BIT : 0;
}

static bool reserve_terms(b2_words *words, size_t count)
{
    b2_terms *terms = b2_grow(words->terms, &words->terms_capacity, count, sizeof *terms);
    words->terms = terms != NULL ? terms : words->terms;
    return terms != NULL;
}

static void give_default_terms(b2_words *words, size_t index)
{
    b2_word *word = &words->list[index];
    words->terms[index] = (b2_terms){.max_end = UINT64_MAX, .id = word->id, .text = word->text};
    word->id = (uint32_t)index;
}

static bool reserve(b2_words *words, size_t length, bool needs_ignored)
{
    size_t size = words->text_size + length + B2_TEXT_PADDING;
    b2_word *list = b2_grow(words->list, &words->list_capacity, words->count + 1, sizeof *list);
    if (list == NULL) {
        return false;
    }
    words->list = list;
    uint8_t *text = b2_grow(words->text, &words->text_capacity, size, 1);
    if (text == NULL) {
        return false;
    }
    words->text = text;
    if (needs_ignored || words->ignored != NULL) {
        uint8_t *ignored = b2_grow(words->ignored, &words->ignored_capacity, size, 1);
        if (ignored == NULL) {
            return false;
        }
        if (words->ignored == NULL) {
            memset(ignored, 0, words->text_size);
        }
        words->ignored = ignored;
    }
    return words->terms == NULL || reserve_terms(words, words->count + 1);
}

bouma2_status b2_words_add(b2_words *words, const uint8_t *text, const uint8_t *ignored,
                           size_t length, uint32_t id, bool caseless)
{
    if (length > BOUMA2_MAX_WORD_LENGTH || words->count == BOUMA2_MAX_WORDS ||
        words->text_size + length > BOUMA2_MAX_TOTAL_LENGTH) {
        return BOUMA2_ERROR_LIMIT;
    }
    uint8_t fold = 0;
    if (ignored != NULL || caseless) {
        for (size_t i = 0; i < length; i++) {
            fold |= ignored_bits(text, ignored, i, caseless);
        }
    }
    if (!reserve(words, length, fold != 0)) {
        return BOUMA2_ERROR_MEMORY;
    }
    size_t start = words->text_size;
    memcpy(words->text + start, text, length);
    memset(words->text + start + length, 0, B2_TEXT_PADDING);
    if (words->ignored != NULL) {
        for (size_t i = 0; i < length; i++) {
            words->ignored[start + i] = ignored_bits(text, ignored, i, caseless);
        }
        memset(words->ignored + start + length, 0, B2_TEXT_PADDING);
    }
    words->list[words->count++] = (b2_word){(uint32_t)start, (uint32_t)length, id, 0};
    if (words->terms != NULL) {
        give_default_terms(words, words->count - 1);
    }
    words->text_size += length;
    words->longest = b2_max(words->longest, length);
    words->fold |= fold;
    return BOUMA2_OK;
}

b2_terms *b2_words_last_terms(b2_words *words)
{
    if (words->terms == NULL) {
        if (!reserve_terms(words, words->count)) {
            return NULL;
        }
        for (size_t i = 0; i < words->count; i++) {
            give_default_terms(words, i);
        }
    }
    return &words->terms[words->count - 1];
}

void b2_words_release(b2_words *words)
{
    free(words->terms);
    free(words->list);
    free(words->text);
    free(words->ignored);
    *words = (b2_words){0};
}

B2_INLINE uint64_t compare_eight(const uint8_t *text, const uint8_t *ignored, uint64_t fold,
                                 const uint8_t *input, size_t at)
{
    return (b2_load8(text + at) ^ b2_load8(input + at)) &
           ~(ignored != NULL ? b2_load8(ignored + at) : fold);
}

size_t b2_first_mismatch(const b2_words *words, const b2_word *word, bool folded,
                         const uint8_t *input, size_t from, size_t to)
{
    const uint8_t *text = words->text + word->text;
    const uint8_t *ignored = folded || words->ignored == NULL ? NULL : words->ignored + word->text;
    uint64_t fold = b2_each_byte(words->fold);
    if (to - from >= 8) {
        uint64_t differing = 0;
        while (from + 8 < to &&
               (differing = compare_eight(text, ignored, fold, input, from)) == 0) {
            from += 8;
        }
        if (differing == 0) {
            from = to - 8; /* these overlap bytes that are known to agree */
            differing = compare_eight(text, ignored, fold, input, from);
        }
        return differing != 0 ? from + (size_t)__builtin_ctzll(differing) / 8 : to;
    }
    while (from < to &&
           ((text[from] ^ input[from]) & ~(ignored != NULL ? ignored[from] : words->fold)) == 0) {
        from++;
    }
    return from;
}
