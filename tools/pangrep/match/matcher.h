/* One thread's access to the compiled rules. */
#ifndef PANGREP_MATCHER_H
#define PANGREP_MATCHER_H

#include "match/query.h"

typedef enum {
    MATCH_SELECTING,  /* the wanted rules, over a block */
    MATCH_VETOING,    /* the --not patterns, on a line that the others matched */
    MATCH_DELIMITING, /* the --record-start patterns */
    MATCH_LOCATING,   /* the wanted rules again, for the spans in a line that is shown */
    MATCH_PURPOSES
} match_purpose;

typedef struct {
    const query *search;
    pan_scratch *scratches[MATCH_PURPOSES]; /* each made when first needed */
} matcher;

/* The callback must pass hits that gave up to block_note_failure. */
typedef struct {
    matcher *engine;
    match_purpose purpose;
    pan_mode mode;
    pan_hit_fn on_hit;
    void *context;
} match_call;

void matcher_free(matcher *engine);
const rule_set *rules_of_call(const match_call *call);

/* These take the bytes as they are, and return false if the callback asked to stop. */
bool matcher_scan(const match_call *call, const char *lines, size_t length);
bool matcher_match(const match_call *call, const void *const *subjects, const size_t *lengths,
                   size_t count);

#endif
