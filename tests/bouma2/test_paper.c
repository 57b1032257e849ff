/* The paper's worked example: six words, their motif sets, and the mangled trie of `er`. */
#include "bouma2/harness.h"

#include <stdio.h>

static const char *const six_words[] = {"herd",  "herbal",   "upper", "deeper",
                                        "error", "ferrarri", NULL};

static scanner papers_scanner(const word_set *set, bouma2_cost cost, const bouma2_stats *stats)
{
    return make_scanner(
        set,
        (build_options){
            .cost = cost, .width = 2, .stride = 2, .state_width = 1, .effort = 10, .stats = stats});
}

/* Its index, or SIZE_MAX. */
static size_t find_motif(const bouma2_matcher *matcher, const char *wanted, size_t *mappings)
{
    unsigned char bytes[BOUMA2_MAX_MOTIF_WIDTH];
    size_t width;
    for (size_t i = 0; bouma2_matcher_motif(matcher, i, bytes, &width, mappings) == BOUMA2_OK;
         i++) {
        if (width == strlen(wanted) && memcmp(bytes, wanted, width) == 0) {
            return i;
        }
    }
    return SIZE_MAX;
}

static bool has_motif(const scanner *made, const char *wanted)
{
    size_t mappings;
    return find_motif(made->matcher, wanted, &mappings) != SIZE_MAX;
}

static void the_fewest_motifs_are_four(void **state)
{
    (void)state;
    word_set set = words_of(six_words);
    scanner made = papers_scanner(&set, BOUMA2_COST_FEWEST_MOTIFS, NULL);
    assert_int_equal(bouma2_matcher_info(made.matcher, BOUMA2_INFO_MOTIFS), 4);
    assert_true(bouma2_matcher_info(made.matcher, BOUMA2_INFO_COVER_COST) == 4.0);
    size_t total = 0;
    static const char *const motifs[] = {"he", "pe", "rr", "er"};
    for (size_t i = 0; i < 4; i++) {
        size_t mappings = 0;
        assert_int_not_equal(find_motif(made.matcher, motifs[i], &mappings), SIZE_MAX);
        total += mappings;
    }
    /* `ferrarri` holds three of them, and keeps two. */
    assert_int_equal(total, 2 * set.count);
    free_scanner(&made);
    free_words(&set);
}

static const char *line_with(const char *drawing, const char *text)
{
    const char *found = strstr(drawing, text);
    if (found == NULL) {
        fail_msg("no %s in\n%s", text, drawing);
        abort();
    }
    while (found != drawing && found[-1] != '\n') {
        found--;
    }
    return found;
}

static unsigned long node_named(const char *drawing, const char *label)
{
    return strtoul(line_with(drawing, label) + strlen("  n"), NULL, 10);
}

static void expect_edge(const char *drawing, const char *from, const char *attributes,
                        const char *to)
{
    char edge[100];
    snprintf(edge, sizeof edge, "n%lu -> n%lu [%s]", node_named(drawing, from),
             node_named(drawing, to), attributes);
    line_with(drawing, edge);
}

static void the_trie_of_er_is_the_papers(void **state)
{
    (void)state;
    word_set set = words_of(six_words);
    scanner made = papers_scanner(&set, BOUMA2_COST_FEWEST_MOTIFS, NULL);
    size_t mappings = 0;
    size_t index = find_motif(made.matcher, "er", &mappings);
    assert_int_equal(mappings, 5);
    written_text drawing = {0};
    assert_int_equal(bouma2_matcher_draw(made.matcher, index, append_text, &drawing), BOUMA2_OK);
    static const char *const edges[][3] = {
        {"state -1", "label=\"h\"", "state +2"},
        {"state -1", "label=\"p\"", "state -2"},
        {"state -1", "style=dotted, label=\"other\"", "terminal error at +0"},
        {"state +2", "label=\"d\"", "transitional herd at -1"},
        {"state +2", "label=\"b\"", "terminal herbal at -1"},
        {"state +2", "label=\"r\"", "terminal error at +0"},
        {"state -2", "label=\"p\"", "terminal upper at -3"},
        {"state -2", "label=\"e\"", "terminal deeper at -4"},
        {"state -2", "style=dashed, label=\"pivot\"", "terminal error at +0"},
    };
    size_t edge_count = sizeof edges / sizeof *edges;
    for (size_t i = 0; i < edge_count; i++) {
        expect_edge(drawing.text, edges[i][0], edges[i][1], edges[i][2]);
    }
    size_t arrows = 0;
    for (const char *at = drawing.text; (at = strstr(at, " -> ")) != NULL; at++) {
        arrows++;
    }
    assert_int_equal(arrows, edge_count + 1); /* and the motif's */
    free(drawing.text);
    free_scanner(&made);
    free_words(&set);
}

static void each_cost_minimises_its_own_measure(void **state)
{
    (void)state;
    word_set set = words_of(six_words);
    /* The paper's set for this cost: fe, ee, rb, rd, up, or (once each) and er (six times). */
    scanner made = papers_scanner(&set, BOUMA2_COST_RARE_IN_WORDS, NULL);
    assert_true(bouma2_matcher_info(made.matcher, BOUMA2_INFO_COVER_COST) <= 12);
    assert_true(bouma2_matcher_info(made.matcher, BOUMA2_INFO_MOTIFS) > 4);
    free_scanner(&made);

    bouma2_stats *stats;
    require(bouma2_stats_new(&stats) == BOUMA2_OK);
    for (size_t i = 0; i < 1000; i++) {
        bouma2_stats_learn(stats, "the people he helped", 20);
    }
    made = papers_scanner(&set, BOUMA2_COST_RARE_IN_INPUT, stats);
    assert_false(has_motif(&made, "he") || has_motif(&made, "pe"));
    assert_true(has_motif(&made, "rd"));
    free_scanner(&made);
    bouma2_stats_free(stats);
    free_words(&set);
}

static void the_conditional_cost_prefers_motifs_that_foretell_their_word(void **state)
{
    (void)state;
    bouma2_stats *stats;
    require(bouma2_stats_new(&stats) == BOUMA2_OK);
    for (size_t i = 0; i < 1000; i++) {
        bouma2_stats_learn(stats, "abcd ab ab ab ab ab", 19);
    }
    word_set set = words_of((const char *[]){"abcd", NULL});
    scanner made = papers_scanner(&set, BOUMA2_COST_CONDITIONAL, stats);
    assert_true(has_motif(&made, "cd") && !has_motif(&made, "ab"));
    free_scanner(&made);
    bouma2_stats_free(stats);
    free_words(&set);
}

static void every_cost_finds_the_six_words(void **state)
{
    (void)state;
    static const char text[] = "a herd of deeper errors; upperror herbal ferrarri herror";
    word_set set = words_of(six_words);
    for (bouma2_cost cost = 0; bouma2_cost_name(cost) != NULL; cost++) {
        for (size_t skipped = 0; skipped < 2; skipped++) {
            build_options options = {.cost = cost, .width = 2, .stride = 2, .state_width = 1};
            assert_int_equal(expect_on_all_kernels(&set, options, (const uint8_t *)text + skipped,
                                                   strlen(text + skipped)),
                             8);
        }
    }
    free_words(&set);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_fewest_motifs_are_four),
        cmocka_unit_test(the_trie_of_er_is_the_papers),
        cmocka_unit_test(each_cost_minimises_its_own_measure),
        cmocka_unit_test(the_conditional_cost_prefers_motifs_that_foretell_their_word),
        cmocka_unit_test(every_cost_finds_the_six_words),
    };
    return run_test_group(tests);
}
