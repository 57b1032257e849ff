/* scan and count. Output is TSV, so control bytes in words and file names are printed as \xHH. */
#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "input.h"
#include "matcher.h"
#include "scanner.h"
#include "search.h"

typedef struct {
    word_list words;
    uint64_t *counts;
    uint64_t total;
    char *shown_path; /* NULL when there is only one input */
} search;

static void print_field(byte_span text, char end)
{
    for (size_t i = 0; i < text.length; i++) {
        unsigned char byte = (unsigned char)text.data[i];
        if (iscntrl(byte)) {
            printf("\\x%02x", byte);
        } else {
            putchar_unlocked(byte);
        }
    }
    putchar_unlocked(end);
}

static void print_path(const search *state)
{
    if (state->shown_path) {
        print_field((byte_span){state->shown_path, strlen(state->shown_path)}, '\t');
    }
}

static void print_word(const search *state, size_t id)
{
    printf("%zu\t", id + 1);
    print_field(state->words.spellings[id], '\n');
}

static int count_match(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    (void)start;
    (void)end;
    search *state = context;
    state->counts[id]++;
    state->total++;
    return 0;
}

static int print_match(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    print_path(context);
    printf("%" PRIu64 "\t%" PRIu64 "\t", start, end);
    print_word(context, id);
    return count_match(context, id, start, end);
}

int run_search(const options *chosen)
{
    search state = {0};
    bouma2_matcher *matcher = matcher_from_options(chosen, &state.words);
    state.counts = allocate(state.words.count, sizeof *state.counts);
    bool counting = chosen->command == COMMAND_COUNT;
    scanner *scan = scanner_new(matcher, chosen, counting ? count_match : print_match, &state);
    char *const *paths = input_names(chosen->files);
    bool all_read = true;
    for (char *const *path = paths; *path; path++) {
        state.shown_path = paths[1] ? *path : NULL;
        uint64_t before = state.total;
        bool was_read = scanner_run(scan, *path);
        if (was_read && counting && !chosen->by_word) {
            print_path(&state);
            printf("%" PRIu64 "\n", state.total - before);
        }
        all_read &= was_read;
    }
    for (size_t id = 0; chosen->by_word && id < state.words.count; id++) {
        printf("%" PRIu64 "\t", state.counts[id]);
        print_word(&state, id);
    }
    scanner_free(scan);
    word_list_free(&state.words);
    free(state.counts);
    if (!all_read) {
        return EXIT_TROUBLE;
    }
    return state.total > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
