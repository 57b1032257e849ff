/* Builds a set from a list, and writes what it reports as one short string. */
#ifndef TESTS_PANDEMONIUM_HARNESS_H
#define TESTS_PANDEMONIUM_HARNESS_H

#include <stdbool.h>

#include "pandemonium.h"
#include "support/check.h"

#define UNICODE (PAN_UTF8 | PAN_UCP)
#define PATTERNS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Hits read "PATTERN@OFFSET", then "#NUMBER" if records are numbered, then each span as "[1,2)" or
 * "[-)", or "!" for giving up; spaces part them. */
typedef struct {
    char text[2048];
    size_t length;
    size_t hits;
    pan_action answer;
} transcript;

typedef struct {
    pan_set *set;
    pan_scratch *scratch;
    transcript seen;
    pan_status status; /* of the last scan or match */
} rig;

pan_action transcribe(void *context, const pan_hit *hit);

/* A pattern's id is its number plus 100. */
pan_builder *builder_of(const char *const *patterns, unsigned flags);

/* A small set may sweep all its patterns; with this many more, it has fragments. */
#define FILLERS 40U

pan_builder *builder_with_fillers(const char *const *patterns, unsigned flags);

/* Frees the builder. */
rig rig_from(pan_builder *builder);
rig rig_of(const char *const *patterns, unsigned flags);
void rig_free(rig *used);

/* These return the transcript's text. */
const char *scan(rig *used, const char *text, pan_mode mode);
const char *match(rig *used, const char *text, pan_mode mode);
const char *explain(rig *used, size_t pattern);
const char *explain_scratch(rig *used, size_t pattern);

uint64_t counter(const rig *used, pan_counter which);

/* `piece` so many times, then `tail`; the caller frees it. */
char *repeated(const char *piece, size_t times, const char *tail);

#endif
