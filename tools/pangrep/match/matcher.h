/* One thread's access to the compiled rules. */
#ifndef PANGREP_MATCHER_H
#define PANGREP_MATCHER_H

#include "match/block.h"
#include "match/rule_set.h"

/* What is searched for; shared by all threads. */
typedef struct {
    const options *settings;
    rule_set wanted;
    rule_set vetoes; /* its set is NULL without --not */
} query;

typedef enum {
    MATCH_SELECTING, /* the wanted rules, over a block */
    MATCH_VETOING,   /* the --not patterns, on a line that the others matched */
    MATCH_LOCATING,  /* the wanted rules again, for the spans in a line that is shown */
    MATCH_PURPOSES
} match_purpose;

typedef struct {
    const query *search;
    pan_scratch *scratches[MATCH_PURPOSES]; /* each made when first needed */
} matcher;

void matcher_free(matcher *engine);

/* Scans `length` bytes of whole lines. The callback must pass hits that gave up to note_failure. */
void matcher_scan(matcher *engine, match_purpose purpose, const char *text, size_t length,
                  pan_mode mode, pan_hit_fn on_hit, void *context);

/* The same for one line without its separator, which may be empty. */
void matcher_scan_line(matcher *engine, match_purpose purpose, const line *subject, pan_mode mode,
                       pan_hit_fn on_hit, void *context);

void note_failure(block *work, const pan_hit *hit, uint64_t line_offset, bool is_veto);

#endif
