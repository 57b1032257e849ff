/*
 * Times engines. They take turns in several rounds, so that a disturbance of the machine falls on
 * all of them, and each keeps its fastest pass. Every pass must count as the first did.
 */
#include "race.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    ROUNDS = 10,
    LONG_PASS_SECONDS = 2,
    LONG_COMPILE_SECONDS = 30, /* Vectorscan's second way may then take four times as long */
    STATUS_LINE_SIZE = 256
};

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* A figure in kB from Linux's account of this process, as bytes; 0 where there is none. */
static size_t memory_status(const char *key)
{
    FILE *status = fopen("/proc/self/status", "r");
    if (!status) {
        return 0;
    }
    size_t bytes = 0;
    char line[STATUS_LINE_SIZE];
    while (fgets(line, sizeof line, status)) {
        if (strncmp(line, key, strlen(key)) == 0) {
            bytes = strtoull(line + strlen(key), NULL, 10) * 1024;
        }
    }
    fclose(status);
    return bytes;
}

/* Gives freed memory back, so that no engine builds in pages that another paid for. */
static void reset_peak_memory(void)
{
    malloc_trim(0);
    FILE *control = fopen("/proc/self/clear_refs", "w");
    if (control) {
        fputs("5", control); /* proc(5): resets the peak resident size */
        fclose(control);
    }
}

static void build(const workload *job, runner *entry)
{
    entry->facts.fates = allocate(job->patterns.count, sizeof *entry->facts.fates);
    entry->counts = allocate(job->patterns.count, sizeof *entry->counts);
    reset_peak_memory();
    size_t resident = memory_status("VmRSS:");
    entry->facts.build_started = seconds_now();
    entry->state = entry->engine->calls->build(job, entry->engine->settings, &entry->facts);
    entry->compile_seconds = seconds_now() - entry->facts.build_started;
    size_t peak = memory_status("VmHWM:");
    entry->peak_bytes = peak > resident ? peak - resident : 0;
    entry->built = entry->state != NULL;
}

static void run_pass(const workload *job, runner *entry, uint64_t *counts)
{
    size_t size = job->patterns.count * sizeof *counts;
    double started = seconds_now();
    memset(counts, 0, size);
    double scan_started = seconds_now();
    entry->gave_up |= !entry->engine->calls->scan(entry->state, job->input, counts);
    double seconds = seconds_now() - scan_started;
    if (entry->passes++ == 0) {
        entry->first_seconds = entry->best_seconds = seconds;
        memcpy(entry->counts, counts, size);
    } else if (seconds < entry->best_seconds) {
        entry->best_seconds = seconds;
    }
    entry->unsteady |= memcmp(entry->counts, counts, size) != 0;
    /* A cold pass may be far slower than the rest, and must not use up their time. */
    entry->spent_seconds += entry->passes > 1 ? seconds_now() - started : 0;
}

/* A turn is two passes or more, as the first finds the caches full of another engine. Only a
 * long pass from which the engine learns nothing is not repeated. */
static void take_turn(const workload *job, runner *entry, uint64_t *counts, double allowed_seconds)
{
    if (!entry->built || (entry->passes > 0 && entry->spent_seconds >= allowed_seconds)) {
        return;
    }
    run_pass(job, entry, counts);
    if (entry->best_seconds >= LONG_PASS_SECONDS && !entry->facts.warms_up) {
        entry->spent_seconds += entry->best_seconds;
        return;
    }
    do {
        run_pass(job, entry, counts);
    } while (entry->spent_seconds < allowed_seconds);
}

/* An engine whose first way is very slow to compile is not tried in another. */
static void build_all(const workload *job, runner *runners, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        runner *earlier = i > 0 ? &runners[i - 1] : NULL;
        if (earlier && earlier->built && earlier->compile_seconds > LONG_COMPILE_SECONDS &&
            strcmp(earlier->engine->name, runners[i].engine->name) == 0) {
            size_t used = strlen(earlier->facts.note);
            snprintf(earlier->facts.note + used, NOTE_SIZE - used, "; %s not tried",
                     runners[i].engine->way);
        } else {
            build(job, &runners[i]);
        }
    }
}

void race(const workload *job, runner *runners, size_t count, double seconds)
{
    build_all(job, runners, count);
    uint64_t *counts = allocate(job->patterns.count, sizeof *counts);
    for (int round = 1; round <= ROUNDS; round++) {
        for (runner *entry = runners; entry < runners + count; entry++) {
            take_turn(job, entry, counts, seconds * round / ROUNDS);
        }
    }
    free(counts);
    for (runner *entry = runners; entry < runners + count; entry++) {
        if (entry->built) {
            entry->engine->calls->finish(entry->state, &entry->facts);
        }
    }
}

void runner_free(runner *entry)
{
    free(entry->facts.fates);
    free(entry->counts);
}
