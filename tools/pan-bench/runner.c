#include "runner.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONG_COMPILE_SECONDS = 30, /* Vectorscan's second way may then take four times as long */
    STATUS_LINE_SIZE = 256
};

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

static void build(const workload *work, runner *entry)
{
    engine_facts *facts = &entry->facts;
    facts->fates = allocate(work->patterns.count, sizeof *facts->fates);
    reset_peak_memory();
    size_t resident = memory_status("VmRSS:");
    double started = processor_seconds();
    entry->state = entry->engine->calls->build(work, entry->engine->settings, facts);
    if (facts->compile_seconds == 0) {
        facts->compile_seconds = processor_seconds() - started;
    }
    size_t peak = memory_status("VmHWM:");
    entry->peak_bytes = peak > resident && !facts->compile_is_stored ? peak - resident : 0;
}

/* The runner before `next` that was very slow to compile with the same library, or NULL. */
static runner *slow_forerunner(runner *runners, const runner *next)
{
    for (runner *earlier = runners; earlier < next; earlier++) {
        if (earlier->engine->calls == next->engine->calls && earlier->state &&
            earlier->facts.compile_seconds > LONG_COMPILE_SECONDS) {
            return earlier;
        }
    }
    return NULL;
}

void runners_build(const workload *work, runner *runners, size_t count)
{
    for (runner *next = runners; next < runners + count; next++) {
        runner *slow =
            next->engine->traits & ENGINE_OPTIONAL ? slow_forerunner(runners, next) : NULL;
        if (slow) {
            size_t used = strlen(slow->facts.note);
            snprintf(slow->facts.note + used, NOTE_SIZE - used, "; %s not tried",
                     next->engine->way);
            snprintf(next->facts.note, NOTE_SIZE, "it compiles slowly, so ask for it alone");
        } else {
            build(work, next);
        }
    }
}

void runners_free(runner *runners, size_t count)
{
    for (runner *entry = runners; entry < runners + count; entry++) {
        if (entry->state) {
            entry->engine->calls->destroy(entry->state);
        }
        free(entry->facts.fates);
    }
}
