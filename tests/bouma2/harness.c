#include "bouma2/harness.h"

#include "compile/builder.h"

static void *allocate(size_t size)
{
    void *memory = calloc(size != 0 ? size : 1, 1);
    require(memory != NULL);
    return memory;
}

void add_word(word_set *set, const void *text, const void *ignored, size_t length)
{
    if ((set->count & (set->count - 1)) == 0) {
        test_word *words = realloc(set->words, b2_max(2 * set->count, 1) * sizeof *words);
        require(words != NULL);
        set->words = words;
    }
    test_word word = {.text = allocate(length), .ignored = allocate(length), .length = length};
    memcpy(word.text, text, length);
    if (ignored != NULL) {
        memcpy(word.ignored, ignored, length);
    }
    set->words[set->count++] = word;
}

void add_caseless_word(word_set *set, const void *text, size_t length)
{
    add_word(set, text, NULL, length);
    test_word *word = &set->words[set->count - 1];
    for (size_t i = 0; i < length; i++) {
        uint8_t lower = word->text[i] | 0x20;
        word->ignored[i] = lower >= 'a' && lower <= 'z' ? 0x20 : 0;
    }
}

word_set words_of(const char *const *texts)
{
    word_set set = {0};
    for (; *texts != NULL; texts++) {
        add_word(&set, *texts, NULL, strlen(*texts));
    }
    return set;
}

void free_words(word_set *set)
{
    for (size_t i = 0; i < set->count; i++) {
        free(set->words[i].text);
        free(set->words[i].ignored);
    }
    free(set->words);
}

size_t list_kernels(const b2_kernel *kernels[B2_MAX_KERNELS])
{
    size_t count = b2_kernels_available(kernels);
#if defined(__x86_64__)
    extern const b2_kernel emulated_vbmi;
    extern const b2_kernel emulated_vbmi_gather;
    if (kernels[0] == &b2_kernel_avx512bw) {
        kernels[count++] = &emulated_vbmi;
        kernels[count++] = &emulated_vbmi_gather;
    }
#endif
    return count;
}

scanner make_scanner(const word_set *set, build_options options)
{
    bouma2_builder *builder;
    require(bouma2_builder_new(&builder) == BOUMA2_OK);
    for (size_t i = 0; i < set->count; i++) {
        const test_word *word = &set->words[i];
        require(bouma2_builder_add_masked(builder, word->text, word->ignored, word->length,
                                          (uint32_t)i) == BOUMA2_OK);
        const uint64_t terms[] = {[BOUMA2_WORD_MIN_START] = word->min_start,
                                  [BOUMA2_WORD_MAX_END] = word->max_end,
                                  [BOUMA2_WORD_ONCE] = word->once};
        for (size_t option = 0; option < sizeof terms / sizeof *terms; option++) {
            require(terms[option] == 0 ||
                    bouma2_builder_set_word(builder, (bouma2_word_option)option, terms[option]) ==
                        BOUMA2_OK);
        }
    }
    const struct {
        bouma2_option option;
        uint64_t value;
    } settings[] = {{BOUMA2_OPTION_COST, options.cost},
                    {BOUMA2_OPTION_MOTIF_WIDTH, options.width},
                    {BOUMA2_OPTION_STRIDE, options.stride},
                    {BOUMA2_OPTION_STATE_WIDTH, options.state_width},
                    {BOUMA2_OPTION_SOLVER_EFFORT, options.effort},
                    {BOUMA2_OPTION_LEFTMOST_LONGEST, options.leftmost}};
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        require(settings[i].value == 0 ||
                bouma2_builder_set(builder, settings[i].option, settings[i].value) == BOUMA2_OK);
    }
    if (options.kernel != NULL) {
        builder->settings.kernel = options.kernel;
    }
    require(bouma2_builder_set_stats(builder, options.stats) == BOUMA2_OK);
    scanner made;
    require(bouma2_build(builder, &made.matcher) == BOUMA2_OK);
    bouma2_builder_free(builder);
    require(bouma2_scratch_new(made.matcher, &made.scratch) == BOUMA2_OK);
    return made;
}

void free_scanner(scanner *made)
{
    bouma2_scratch_free(made->scratch);
    bouma2_matcher_free(made->matcher);
}

int record(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    occurrences *found = context;
    occurrence *list = b2_grow(found->list, &found->capacity, found->count + 1, sizeof *list);
    require(list != NULL);
    found->list = list;
    list[found->count++] = (occurrence){start, end, id};
    return found->count == found->stop_after;
}

int append_text(void *context, const void *bytes, size_t length)
{
    written_text *written = context;
    char *text = realloc(written->text, written->length + length + 1);
    require(text != NULL);
    memcpy(text + written->length, bytes, length);
    written->text = text;
    written->length += length;
    text[written->length] = '\0';
    return 0;
}

static int by_place(const void *left, const void *right)
{
    const occurrence *a = left;
    const occurrence *b = right;
    if (a->start != b->start) {
        return a->start < b->start ? -1 : 1;
    }
    if (a->end != b->end) {
        return a->end < b->end ? -1 : 1;
    }
    return (a->id > b->id) - (a->id < b->id);
}

static void sort_occurrences(occurrences *found)
{
    if (found->count > 1) {
        qsort(found->list, found->count, sizeof *found->list, by_place);
    }
}

occurrences search_naively(const word_set *set, const uint8_t *input, size_t length)
{
    occurrences found = {0};
    for (size_t id = 0; id < set->count; id++) {
        const test_word word = set->words[id];
        size_t end = word.max_end != 0 ? b2_min(word.max_end, length) : length;
        for (size_t start = word.min_start; start + word.length <= end; start++) {
            size_t same = 0;
            while (same < word.length &&
                   ((input[start + same] ^ word.text[same]) & ~word.ignored[same]) == 0) {
                same++;
            }
            if (same == word.length) {
                record(&found, (uint32_t)id, start, start + same);
            }
        }
    }
    sort_occurrences(&found);
    return found;
}

occurrences leftmost_longest_of(const occurrences *all)
{
    occurrences chosen = {0};
    uint64_t free_from = 0;
    for (size_t i = 0; i < all->count;) {
        occurrence best = all->list[i];
        for (; i < all->count && all->list[i].start == best.start; i++) {
            best = all->list[i].end > best.end ? all->list[i] : best;
        }
        if (best.start >= free_from) {
            record(&chosen, best.id, best.start, best.end);
            free_from = best.end;
        }
    }
    return chosen;
}

void drop_repeats(const word_set *set, occurrences *found)
{
    bool *seen = allocate(set->count * sizeof *seen);
    size_t kept = 0;
    for (size_t i = 0; i < found->count; i++) {
        uint32_t id = found->list[i].id;
        found->list[kept] = found->list[i];
        kept += !seen[id];
        seen[id] = set->words[id].once;
    }
    found->count = kept;
    free(seen);
}

void expect_in_order(const occurrences *found)
{
    uint64_t latest_start = 0;
    for (size_t i = 0; i < found->count; i++) {
        require(found->list[i].end > latest_start);
        latest_start = found->list[i].start > latest_start ? found->list[i].start : latest_start;
    }
}

void expect_occurrences(const occurrences *expected, occurrences *found)
{
    sort_occurrences(found);
    for (size_t i = 0; i < b2_min(expected->count, found->count); i++) {
        if (by_place(&expected->list[i], &found->list[i]) != 0) {
            fail_msg("expected word %u at %zu, found word %u at %zu", expected->list[i].id,
                     (size_t)expected->list[i].start, found->list[i].id,
                     (size_t)found->list[i].start);
        }
    }
    assert_int_equal(found->count, expected->count);
    free(found->list);
    *found = (occurrences){0};
}

void expect_scan(const scanner *with, const uint8_t *input, size_t length,
                 const occurrences *expected)
{
    occurrences found = {0};
    assert_int_equal(bouma2_scan(with->scratch, input, length, record, &found), BOUMA2_OK);
    expect_in_order(&found);
    expect_occurrences(expected, &found);
}

size_t expect_on_all_kernels(const word_set *set, build_options options, const uint8_t *input,
                             size_t length)
{
    occurrences expected = search_naively(set, input, length);
    if (options.leftmost) {
        occurrences all = expected;
        expected = leftmost_longest_of(&all);
        free(all.list);
    }
    drop_repeats(set, &expected);
    const b2_kernel *kernels[B2_MAX_KERNELS];
    for (size_t i = 0, count = list_kernels(kernels); i < count; i++) {
        options.kernel = kernels[i];
        scanner made = make_scanner(set, options);
        expect_scan(&made, input, length, &expected);
        free_scanner(&made);
    }
    free(expected.list);
    return expected.count;
}
