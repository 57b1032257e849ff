/*
 * Scans each input of the manifest with a workload's rules, once and as ten copies, each time with
 * a new scratch. A ratio well over ten means that retuning made the scan slower.
 */
#include "probe.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clock.h"
#include "own_sets.h"

enum {
    COPIES = 10,
    MOST_BYTES = 5000000 /* of one copy; a longer input gives its beginning */
};

typedef struct {
    double seconds;
    uint64_t hits;
} scan_record;

/* Giving up counts too: on foreign input it is no fault, but it must repeat with each copy. */
static pan_action count_hit(void *hits, const pan_hit *hit)
{
    (void)hit;
    ++*(uint64_t *)hits;
    return PAN_CONTINUE;
}

static void time_scan(const pan_set *set, const char *data, size_t length, scan_record *record)
{
    pan_scratch *scratch = require_scratch(set);
    record->hits = 0;
    double started = wall_seconds();
    pan_scan(scratch, data, length, PAN_MODE_WHICH, count_hit, &record->hits);
    record->seconds = fmin(record->seconds, wall_seconds() - started);
    pan_scratch_free(scratch);
}

static bool try_input(const workload *work, const pan_set *set, const char *name, byte_span input,
                      size_t trials)
{
    size_t length = input.length < MOST_BYTES ? input.length : MOST_BYTES;
    length += length == 0 || input.data[length - 1] != '\n';
    char *copies = allocate(COPIES, length);
    for (char *copy = copies; copy < copies + COPIES * length; copy += length) {
        memcpy(copy, input.data, length - 1);
        copy[length - 1] = '\n';
    }
    scan_record once = {INFINITY, 0};
    scan_record tenfold = {INFINITY, 0};
    for (size_t trial = 0; trial < trials; trial++) {
        time_scan(set, copies, length, &once);
    }
    /* Another trial of the long scan could only lower a ratio that is low enough. */
    for (size_t trial = 0; trial < trials && tenfold.seconds > COPIES * once.seconds; trial++) {
        time_scan(set, copies, COPIES * length, &tenfold);
    }
    free(copies);
    bool right = tenfold.hits == COPIES * once.hits;
    printf("%s\t%s\t%zu\t%.6f\t%.6f\t%.3f\t%s\n", work->row.name, name, length, once.seconds,
           tenfold.seconds, tenfold.seconds / once.seconds, right ? "ok" : "differs");
    return right;
}

static bool is_first_use(const manifest *list, size_t row)
{
    for (size_t earlier = 0; earlier < row; earlier++) {
        if (strcmp(list->rows[earlier].input_path, list->rows[row].input_path) == 0) {
            return false;
        }
    }
    return true;
}

static bool run(const manifest *list, const workload *work, size_t trials)
{
    workload any_input = *work;
    any_input.has_carriage_returns = false; /* the library's defaults */
    pan_set *set = require_own_set(&any_input);
    bool right = true;
    for (size_t row = 0; row < list->count; row++) {
        if (is_first_use(list, row)) {
            byte_span input = manifest_read_input(list, &list->rows[row]);
            right &= try_input(work, set, list->rows[row].input_path, input, trials);
            free(input.data);
        }
    }
    pan_set_free(set);
    return right;
}

const probe growth_probe = {"growth", "workload\tinput\tbytes\tonce_s\ttenfold_s\tratio\tcheck",
                            run};
