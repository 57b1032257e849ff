/* The large parts of a scanner are allocated when they are first used. */
#include "scan/scanner.h"

#include <stdlib.h>

#include "base/hash.h"

enum {
    SHUFFLED_STATE_BYTES = 64 * 1024
};

static void wire(pan_scanner *scanner, const pan_catalog *catalog, const pan_options *options)
{
    const pan_kernel_calls *kernel = pan_find_kernel(options->kernel);
    const pan_kernel_calls *for_records = pan_find_kernel(pan_kernel_for_records(options->kernel));
    uint64_t shuffle = options->shuffle;
    scanner->catalog = catalog;
    scanner->reporter =
        (pan_reporter){.judge = &scanner->judge, .searcher = &scanner->searcher, .kernel = kernel};
    scanner->machines.catalog = catalog;
    scanner->machines.state_bytes =
        shuffle != 0 ? pan_random(&shuffle) % SHUFFLED_STATE_BYTES : PAN_USUAL_STATE_BYTES;
    scanner->found = (pan_findings){.catalog = catalog,
                                    .bitmaps = &scanner->bitmaps,
                                    .candidates = &scanner->candidates,
                                    .tally = &scanner->tally};
    scanner->look = (pan_second_look){.catalog = catalog,
                                      .kernel = for_records,
                                      .candidates = &scanner->candidates,
                                      .valid = &scanner->searcher.valid};
    scanner->horizon.limit =
        shuffle != 0 ? 1 + (uint32_t)(shuffle % (catalog->patterns.count + 1)) : PAN_NO_PATTERN;
    scanner->tuning.catalog = catalog;
    scanner->tuning.options = options;
    scanner->tuning.tally = &scanner->tally;
    scanner->searcher =
        (pan_searcher){.catalog = catalog,
                       .record = &scanner->record,
                       .ranges = &scanner->candidates.ranges,
                       .machines = &scanner->machines,
                       .kernel = for_records,
                       .shuffle = shuffle,
                       .valid = {.kernel = for_records},
                       .backtracker = {.catalog = catalog,
                                       .options = options,
                                       .run = pan_program_runner_for(for_records->name)},
                       .confirmer = {.catalog = catalog, .options = options}};
    pan_judge *judge = &scanner->judge;
    judge->catalog = catalog;
    judge->calls = pan_walk_calls_for(for_records->name);
    judge->walk.outlines = &catalog->outlines;
    judge->record = &scanner->record;
    judge->candidates = &scanner->candidates;
    judge->tally = &scanner->tally;
    judge->machines = &scanner->machines;
    judge->bitmaps = &scanner->bitmaps;
    judge->shuffle = options->shuffle;
    scanner->bitmaps.outlines = &catalog->outlines;
    scanner->bitmaps.kernel = kernel;
}

bool pan_scanner_open(pan_scanner *scanner, const pan_catalog *catalog, const pan_options *options,
                      const pan_plan *plan)
{
    size_t count = catalog->patterns.count;
    wire(scanner, catalog, options);
    pan_second_look_open(&scanner->look);
    scanner->tally.patterns = calloc(count + 1, sizeof *scanner->tally.patterns);
    pan_history *histories = scanner->judge.histories = calloc(count + 1, sizeof *histories);
    if (scanner->tally.patterns == NULL || histories == NULL) {
        return false;
    }
    uint64_t shuffle = options->shuffle;
    for (size_t i = 0; options->shuffle != 0 && i < count; i++) {
        histories[i].lead = pan_random(&shuffle) % PAN_MAX_QUERIES;
        histories[i].trust = (uint8_t)(pan_random(&shuffle) % 2 * UINT8_MAX);
    }
    return pan_candidates_open(&scanner->candidates, count) &&
           pan_tuning_open(&scanner->tuning, plan);
}

void pan_scanner_release(pan_scanner *scanner)
{
    free(scanner->tally.patterns);
    free(scanner->judge.histories);
    free(scanner->searches.items);
    free(scanner->look.folded.items);
    pan_findings_release(&scanner->found);
    pan_tuning_release(&scanner->tuning);
    pan_machines_release(&scanner->machines);
    pan_searcher_release(&scanner->searcher);
    pan_candidates_release(&scanner->candidates);
    pan_bitmaps_release(&scanner->bitmaps);
}

size_t pan_scanner_bytes(const pan_scanner *scanner)
{
    size_t count = scanner->catalog->patterns.count;
    return (count + 1) * (sizeof(pan_pattern_tally) + sizeof(pan_history)) +
           pan_array_bytes(&scanner->searches) + scanner->look.folded.capacity +
           pan_findings_bytes(&scanner->found) + pan_tuning_bytes(&scanner->tuning) +
           pan_machines_bytes(&scanner->machines) + pan_searcher_bytes(&scanner->searcher) +
           pan_candidates_bytes(&scanner->candidates, count) + pan_bitmaps_bytes(&scanner->bitmaps);
}
