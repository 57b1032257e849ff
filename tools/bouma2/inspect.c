/* show and draw: a matcher from the inside. Motifs are spelt like words, in plain ASCII. */
#include <ctype.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "inspect.h"
#include "matcher.h"
#include "scanner.h"
#include "words.h"

typedef struct {
    unsigned char bytes[BOUMA2_MAX_MOTIF_WIDTH];
    size_t width;
    size_t mappings;
} motif;

static const struct {
    const char *name;
    bouma2_info info;
} figures[] = {
    {"words", BOUMA2_INFO_WORDS},
    {"longest word", BOUMA2_INFO_LONGEST_WORD},
    {"memory in bytes", BOUMA2_INFO_BYTES},
    {"motifs", BOUMA2_INFO_MOTIFS},
    {"trie nodes", BOUMA2_INFO_TRIE_NODES},
    {"cost of the motif set", BOUMA2_INFO_COVER_COST},
    {"lower bound of the cost", BOUMA2_INFO_COVER_BOUND},
    {"gap to the bound", BOUMA2_INFO_COVER_GAP},
    {"estimated motif rate", BOUMA2_INFO_MOTIF_RATE},
};

static size_t motif_count(const bouma2_matcher *matcher)
{
    return (size_t)bouma2_matcher_info(matcher, BOUMA2_INFO_MOTIFS);
}

static motif motif_at(const bouma2_matcher *matcher, size_t index)
{
    motif found;
    check_status(bouma2_matcher_motif(matcher, index, found.bytes, &found.width, &found.mappings),
                 "motif");
    return found;
}

static void list_motifs(const bouma2_matcher *matcher)
{
    for (size_t index = 0; index < motif_count(matcher); index++) {
        motif each = motif_at(matcher, index);
        printf("%zu\t", each.mappings);
        for (size_t i = 0; i < each.width; i++) {
            unsigned char byte = each.bytes[i];
            printf(isgraph(byte) && byte != '\\' ? "%c" : "\\x%02x", byte);
        }
        putchar('\n');
    }
}

static void print_figure(const char *name, double value)
{
    printf(value == (double)(uint64_t)value ? "%s: %.0f\n" : "%s: %.6g\n", name, value);
}

static int ignore_match(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    (void)context;
    (void)id;
    (void)start;
    (void)end;
    return 0;
}

static void print_rate(const char *name, const scanner *scan, bouma2_counter counter)
{
    uint64_t lookups = scanner_counter(scan, BOUMA2_COUNTER_LOOKUPS);
    print_figure(name, lookups > 0 ? (double)scanner_counter(scan, counter) / (double)lookups : 0);
}

static int describe(const bouma2_matcher *matcher, scanner *scan, char *const *files)
{
    bouma2_kernel kernel = (bouma2_kernel)bouma2_matcher_info(matcher, BOUMA2_INFO_KERNEL);
    printf("kernel: %s\n", bouma2_kernel_name(kernel));
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++) {
        print_figure(figures[i].name, bouma2_matcher_info(matcher, figures[i].info));
    }
    bool all_read = true;
    for (char *const *path = files; *path; path++) {
        all_read &= scanner_run(scan, *path);
    }
    if (*files) {
        print_rate("actual motif rate", scan, BOUMA2_COUNTER_MOTIF_HITS);
        print_rate("actual rate of trie walks", scan, BOUMA2_COUNTER_TRIE_WALKS);
    }
    putchar('\n');
    check_status(bouma2_matcher_describe(matcher, write_to_file, stdout), "describing");
    return all_read ? EXIT_SUCCESS : EXIT_TROUBLE;
}

int run_show(const options *chosen)
{
    word_list words;
    bouma2_matcher *matcher = matcher_from_options(chosen, &words);
    word_list_free(&words);
    scanner *scan = scanner_new(matcher, chosen, ignore_match, NULL);
    int status = EXIT_SUCCESS;
    if (chosen->list_motifs) {
        list_motifs(matcher);
    } else {
        status = describe(matcher, scan, chosen->files);
    }
    scanner_free(scan);
    return status;
}

/* The motif with the most mappings, among those spelt so unless `spelling` is NULL. */
static size_t choose_motif(const bouma2_matcher *matcher, const char *spelling)
{
    byte_span wanted = {NULL, spelling ? strlen(spelling) : 0};
    wanted.data = memcpy(allocate(wanted.length + 1, 1), spelling ? spelling : "", wanted.length);
    word_unescape(&wanted);
    size_t best = SIZE_MAX;
    size_t most = 0;
    for (size_t index = 0; index < motif_count(matcher); index++) {
        motif each = motif_at(matcher, index);
        bool fits = !spelling || (each.width == wanted.length &&
                                  memcmp(each.bytes, wanted.data, each.width) == 0);
        if (fits && (best == SIZE_MAX || each.mappings > most)) {
            best = index;
            most = each.mappings;
        }
    }
    free(wanted.data);
    return best;
}

int run_draw(const options *chosen)
{
    word_list words;
    bouma2_matcher *matcher = matcher_from_options(chosen, &words);
    word_list_free(&words);
    size_t index = choose_motif(matcher, chosen->motif);
    if (index == SIZE_MAX) {
        warnx("no such motif; 'bouma2 show --motifs' with the same options lists them");
    } else {
        check_status(bouma2_matcher_draw(matcher, index, write_to_file, stdout), "drawing");
    }
    bouma2_matcher_free(matcher);
    return index == SIZE_MAX ? EXIT_TROUBLE : EXIT_SUCCESS;
}
