/* A plan gives each pattern one of three routes. Any plan gives the same answers, so a scratch may
 * replace the set's with one that suits its input. */
#ifndef PAN_PLAN_PLAN_H
#define PAN_PLAN_PLAN_H

#include "base/options.h"
#include "bouma2.h"
#include "outline/catalog.h"
#include "plan/fragments.h"

/* What ends each subject of pan_match_many, once they are joined. Text seldom has it. */
#define PAN_JOINING_BYTE 0x1CU

typedef enum {
    PAN_ROUTE_WALK,  /* the core finds its fragments, and each sighting is walked */
    PAN_ROUTE_SWEEP, /* its outline is swept over each block */
    PAN_ROUTE_SCREEN /* it is in an automaton that reads each record */
} pan_route;

/* What a sighting of one fragment sets off. Its id in the core is its index. */
typedef struct {
    uint32_t pattern;
    uint32_t before, after; /* nodes at which the walk starts */
    uint16_t guards[2];     /* by direction: the set that holds the byte beyond the word, if any */
    uint8_t traits;         /* the first eight of the pattern's */
    uint8_t least_length;   /* of a record that it matches, in PAN_LENGTH_UNITs */
    uint16_t reach; /* a search may start this far before the word; PAN_FAR: only from the start */
} pan_trigger;

#define PAN_FAR UINT16_MAX
#define PAN_LENGTH_UNIT 8U

/* Zeroed, it is empty. */
typedef struct {
    bouma2_matcher *matcher; /* NULL if there are no fragments */
    PAN_ARRAY(pan_trigger) triggers;
    pan_pool guards;               /* of pan_byte_sets; the first holds all bytes */
    PAN_ARRAY(uint32_t) unsighted; /* the screened patterns, then the swept ones */
    size_t screened;
    size_t screen_below; /* in a shorter block, the swept patterns are screened too */
    uint32_t *notes;     /* by pattern: where its note is; NULL if all are bare words */
    pan_bytes note_bytes;
    uint64_t words_priced; /* in making it */
    bool sampled;
    uint64_t shuffle;
} pan_plan;

#define PAN_NOTED_FRAGMENTS 12U

/* A pattern's route. Each noted fragment has a byte of length, its bytes and the ignored bits. */
typedef struct {
    pan_route route;
    uint32_t fragment_count;
    uint32_t signature; /* equal for equal fragments */
    const uint8_t *fragments;
} pan_note;

/* Not for bare words. */
pan_note pan_note_of(const pan_plan *plan, size_t pattern);

uint32_t pan_signature_of(const pan_chooser *chooser);

size_t pan_plan_bytes(const pan_plan *plan, const pan_catalog *catalog);
void pan_plan_release(pan_plan *plan);

/* A plan in the making: open it, add each pattern once, finish it, and close it in any case. */
typedef struct {
    const pan_catalog *catalog;
    const pan_options *options;
    pan_plan *plan;
    bouma2_builder *core;
} pan_draft_plan;

/* `core` starts as NULL. */
pan_status pan_open_plan(pan_draft_plan *draft);
pan_status pan_plan_word(pan_draft_plan *draft, uint32_t number);
pan_status pan_plan_fragments(pan_draft_plan *draft, uint32_t number, const pan_chooser *chooser);

/* All screened patterns must come before any swept one. */
pan_status pan_plan_unsighted(pan_draft_plan *draft, uint32_t pattern, pan_route route);
pan_status pan_finish_plan(pan_draft_plan *draft, pan_subject sample);
void pan_close_plan(pan_draft_plan *draft);

#endif
