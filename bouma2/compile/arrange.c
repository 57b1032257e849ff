#include "compile/arrange.h"

#define NONE UINT32_MAX

static void *copy_text(const uint8_t *text, size_t size)
{
    uint8_t *copy = malloc(size + B2_TEXT_PADDING);
    if (copy != NULL) {
        memset(copy + size, 0, B2_TEXT_PADDING);
        if (size != 0) {
            memcpy(copy, text, size);
        }
    }
    return copy;
}

static bool is_run(const b2_words *words, const b2_word *word)
{
    const uint8_t *text = words->text + word->text;
    bool run = word->length >= B2_SHORTEST_RUN_WORD;
    for (size_t i = 0; run && i < word->length; i++) {
        run = text[i] == text[0] && (words->ignored == NULL || words->ignored[word->text + i] == 0);
    }
    return run;
}

static uint64_t hash_folded(const b2_words *words, const b2_word *word)
{
    uint64_t hash = word->length;
    for (size_t at = 0; at < word->length; at += 8) {
        uint64_t kept = ~b2_each_byte(words->fold) & b2_low_bytes(word->length - at);
        hash = b2_mix(hash) ^ (b2_load8(words->text + word->text + at) & kept);
    }
    return b2_mix(hash);
}

/* Gives each word the first of its twins, or NONE for a run; counts the group at that first. */
static bool group_twins(const b2_words *words, uint32_t *firsts, uint32_t *sizes)
{
    unsigned bits = 1 + b2_log2_ceiling(words->count + 1);
    uint64_t *table = b2_array((size_t)1 << bits, sizeof *table); /* half a hash, index + 1 */
    if (table == NULL) {
        return false;
    }
    for (uint32_t i = 0; i < words->count; i++) {
        const b2_word *word = &words->list[i];
        if (i + B2_PREFETCH_AHEAD < words->count) {
            __builtin_prefetch(&table[hash_folded(words, word + B2_PREFETCH_AHEAD) >> (64 - bits)]);
        }
        if (is_run(words, word)) {
            firsts[i] = NONE;
            continue;
        }
        uint64_t hash = hash_folded(words, word);
        size_t at = (size_t)(hash >> (64 - bits));
        for (; table[at] != 0; at = (at + 1) & (((size_t)1 << bits) - 1)) {
            const b2_word *other = &words->list[(uint32_t)table[at] - 1];
            if (table[at] >> 32 == (uint32_t)hash && other->length == word->length &&
                b2_word_matches(words, other, true, words->text + word->text)) {
                break;
            }
        }
        if (table[at] == 0) {
            table[at] = hash << 32 | (i + 1);
        }
        firsts[i] = (uint32_t)table[at] - 1;
        sizes[firsts[i]]++;
    }
    free(table);
    return true;
}

/* While words are sorted, `twins` holds their key. */
static int by_key_then_length(const void *left, const void *right)
{
    const b2_word *a = left;
    const b2_word *b = right;
    if (a->twins != b->twins) {
        return a->twins < b->twins ? -1 : 1;
    }
    if (a->length != b->length) {
        return a->length < b->length ? -1 : 1;
    }
    return (a->text > b->text) - (a->text < b->text);
}

static void index_runs(bouma2_matcher *matcher, size_t first)
{
    b2_words *words = &matcher->words;
    qsort(words->list + first, words->count - first, sizeof *words->list, by_key_then_length);
    size_t at = first;
    for (uint32_t byte = 0; byte <= 256; byte++) {
        matcher->run_words[byte] = (uint32_t)at;
        for (; at < words->count && words->list[at].twins == byte; at++) {
            words->list[at].twins = 0;
            if (at == matcher->run_words[byte]) {
                matcher->run_reaches[byte] = (uint8_t)b2_min(words->list[at].length - 1, UINT8_MAX);
            }
            if (matcher->shortest_run == 0 || words->list[at].length < matcher->shortest_run) {
                matcher->shortest_run = words->list[at].length;
            }
        }
    }
    matcher->run_map.width = (uint32_t)b2_min(matcher->shortest_run, BOUMA2_MAX_MOTIF_WIDTH);
    b2_set_stride(&matcher->run_map, 1);
}

static bool is_spelt_alike(const b2_words *words, const b2_word *a, const b2_word *b)
{
    return words->fold == 0 ||
           (memcmp(words->text + a->text, words->text + b->text, a->length) == 0 &&
            memcmp(words->ignored + a->text, words->ignored + b->text, a->length) == 0);
}

/* Brings equal twins together, so that one comparison serves them all. */
static void mark_repeats(const b2_words *words, b2_word *group)
{
    uint32_t twins = group->twins;
    if (words->fold != 0 && twins > 1) {
        for (b2_word *word = group; word <= group + twins; word++) {
            uint64_t hash = 0;
            for (size_t at = word->text; at < word->text + word->length; at++) {
                hash = (hash + words->text[at] + 256U * words->ignored[at]) * B2_GOLDEN;
            }
            word->twins = (uint32_t)(hash >> 32);
        }
        qsort(group, (size_t)twins + 1, sizeof *group, by_key_then_length);
    }
    group->twins = twins;
    for (b2_word *word = group + 1; word <= group + twins; word++) {
        word->twins = is_spelt_alike(words, word - 1, word);
        group->twins |= word->twins == 0 ? B2_SPELT_VARIOUSLY : 0;
    }
}

/* `places` holds each group's size at its first word, and is used up. */
static void place_words(const b2_words *words, const uint32_t *firsts, uint32_t *places,
                        bouma2_matcher *matcher)
{
    b2_word *list = matcher->words.list;
    uint32_t grouped = 0;
    size_t runs = words->count;
    for (size_t i = 0; i < words->count; i++) {
        b2_word word = words->list[i];
        word.twins = 0;
        if (firsts[i] == NONE) {
            word.twins = words->text[word.text];
            list[--runs] = word;
            continue;
        }
        if (firsts[i] == i) {
            word.twins = places[i] - 1;
            places[i] = grouped;
            grouped += word.twins + 1;
        }
        list[places[firsts[i]]++] = word;
    }
    for (size_t i = 0; i < grouped; i += b2_twin_count(&list[i]) + 1) {
        mark_repeats(words, &list[i]);
    }
    index_runs(matcher, runs);
}

bool b2_arrange_words(const b2_words *words, bouma2_matcher *matcher)
{
    b2_words *copy = &matcher->words;
    *copy = (b2_words){
        .list = b2_array(words->count, sizeof *copy->list),
        .terms = words->terms != NULL ? b2_array(words->count, sizeof *copy->terms) : NULL,
        .text = copy_text(words->text, words->text_size),
        .ignored = words->fold != 0 ? copy_text(words->ignored, words->text_size) : NULL,
        .count = words->count,
        .text_size = words->text_size,
        .longest = words->longest,
        .fold = words->fold};
    memset(matcher->all_folded, words->fold, sizeof matcher->all_folded);
    uint32_t *firsts = b2_array(words->count, sizeof *firsts);
    uint32_t *sizes = b2_array(words->count, sizeof *sizes);
    bool arranged = copy->list != NULL && copy->text != NULL &&
                    (words->fold == 0 || copy->ignored != NULL) &&
                    (words->terms == NULL || copy->terms != NULL) && firsts != NULL &&
                    sizes != NULL && group_twins(words, firsts, sizes);
    if (arranged) {
        place_words(words, firsts, sizes, matcher);
    }
    if (arranged && words->terms != NULL) {
        memcpy(copy->terms, words->terms, words->count * sizeof *copy->terms);
    }
    free(firsts);
    free(sizes);
    return arranged;
}
