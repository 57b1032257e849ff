/* All that one thread changes while it matches, and the stages of a scan that share it. */
#ifndef PAN_SCAN_SCRATCH_H
#define PAN_SCAN_SCRATCH_H

#include <stdatomic.h>

#include "base/utf8.h"
#include "match/block.h"
#include "scan/tuning.h"

#define PAN_COUNTERS (PAN_COUNTER_NANOSECONDS + 1)
#define PAN_MEMO_BITS 6U

typedef struct {
    /* Twice the serial number of the last record that it was looked at on; plus 1 once settled. */
    uint64_t stamp;
    uint64_t counters[PAN_COUNTERS];
    pan_regex *regex; /* compiled when first needed */
    union {
        uint32_t budget;      /* until it is settled: steps left for walks in that record */
        uint32_t last_window; /* after that: its latest window plus 1, or 0 */
    };
    bool disabled : 1;
    bool confirmed : 1; /* PCRE2 found its last candidate to match, so queries would be wasted */
    bool has_jit : 1;   /* or has been refused it */
    bool walks_far : 1; /* its last failed walk cost more than its queries would */
    unsigned lead : 2;  /* the query to ask first: the last that refused */
    uint8_t runs;       /* in the interpreter */
    uint8_t work[2];    /* of its recent sweeps: without asking its queries first, and with */
} pan_pattern_state;

_Static_assert(PAN_MAX_QUERIES == 4, "`lead` has two bits, so that a state fits a cache line");

typedef struct {
    uint32_t pattern;
    bool sure;
    size_t from;     /* no match starts before this offset of the record */
    uint32_t window; /* its first, plus 1; 0 if matches may start anywhere from there on */
} pan_candidate;

/* Offsets of a long record, between which matches of a literal may start. They keep the search for
 * the spans of many literals from passing over the whole record for each. */
typedef struct {
    size_t from, until;
    uint32_t next; /* of the same pattern, plus 1 */
} pan_window;

/* A pattern that a sweep found in a record. */
typedef struct {
    uint32_t pattern_and_sure; /* twice the pattern, plus 1 if sure */
    uint32_t next;             /* of the same record, plus 1 */
} pan_finding;

/* A finding with this pattern number, plus a trait, says why the record needs a second look. */
#define PAN_ODD_RECORD PAN_MAX_PATTERNS

/* What the sweeps of the current block found. */
typedef struct {
    PAN_ARRAY(pan_finding) findings;
    uint64_t *records; /* the ends of the records that have any; a long record has bit 0 */
    uint32_t *first;   /* for each such end, its first finding plus 1 */
    size_t next_end;   /* the lowest end not yet taken, or SIZE_MAX */
    size_t length;
    size_t block_bytes; /* the most that a block of several records may have */
    uint32_t blocks;    /* swept so far */
} pan_findings;

typedef enum {
    PAN_TEXT_UNCHECKED,
    PAN_TEXT_ASCII,
    PAN_TEXT_COPIED,
    PAN_TEXT_REPAIRED
} pan_text_state;

/* The record whose candidates are being gathered. */
typedef struct {
    const uint8_t *begin, *end;
    const uint8_t *visible_end; /* for patterns that do not see CR */
    const uint8_t *swept_end;   /* not NULL: the block holds this record alone, up to here */
    uint64_t hits_before;       /* the tuning's count when it was opened */
    uint64_t serial;
    uint32_t cutoff; /* patterns from this number on can no longer be reported */
    unsigned odd;    /* PAN_TRAIT_STRAYS and PAN_TRAIT_RARE_CASES, if it has any that matter */
    bool flooded;    /* its harvest was broken off */
    pan_text_state text;
} pan_record;

/* A search for one pattern's matches in the current record. */
typedef struct {
    uint32_t pattern;
    pan_subject subject;
    bool repaired;
    bool bytewise;     /* a literal that is found without PCRE2 */
    size_t from;       /* of the last run */
    size_t attempt;    /* of its match */
    pan_span match;    /* start is PAN_UNSET when there are no more */
    pan_span original; /* the same in the record, while it waits its turn */
    uint32_t window;   /* as in a candidate */
} pan_search;

typedef struct {
    uint64_t key, serial;
    bool holds;
} pan_memo;

/* One call's input and output. */
typedef struct {
    const uint8_t *data;
    size_t length;
    int separator;
    pan_mode mode;
    pan_hit_fn on_hit;
    void *context;
    uint64_t offset;  /* of `data` in its stream */
    uint64_t records; /* that end before `counted` */
    size_t counted;
} pan_job;

static inline bool pan_job_is_valid(const pan_job *job)
{
    return (job->data != NULL || job->length == 0) && job->on_hit != NULL &&
           (unsigned)job->mode <= PAN_MODE_LEFTMOST_LONGEST;
}

struct pan_scratch {
    const pan_set *set;
    atomic_bool busy;
    bool number_records, time_patterns;
    pan_pattern_state *states;
    pan_tuning tuning;

    pan_job job;
    pan_status status; /* not PAN_OK: the job ends */
    bool gave_up;
    bool switched; /* a pattern was switched on or off since the block began */
    pan_record record;
    PAN_ARRAY(pan_candidate) candidates;
    PAN_ARRAY(pan_window) windows;
    pan_walk walk;
    pan_findings found;

    pan_runner *runner;
    size_t jit_count;
    pan_repair repair;
    pan_bytes folded;
    PAN_ARRAY(pan_span) spans;
    PAN_ARRAY(pan_search) searches;
    pan_memo memos[1U << PAN_MEMO_BITS];
    pan_block block;
};

/* scan.c: runs the job, with the scratch claimed for it. Afterwards `job` is up to date. */
pan_status pan_run_job(pan_scratch *scratch, pan_job *job);

/* findings.c: sweeps the swept patterns over a block; then hands out one record's findings. The
 * first is false on an error, or if a smaller block must be tried. */
bool pan_sweep_block(pan_scratch *scratch, pan_subject block);
void pan_take_findings(pan_scratch *scratch);

/* hits.c: settles a hit's pattern for the current record, if the hit can; settles all patterns. */
void pan_follow_hit(pan_scratch *scratch, const pan_trigger *trigger, const uint8_t *start,
                    const uint8_t *stop);
void pan_sweep_whole_record(pan_scratch *scratch);

/* second_look.c: the ends of the open block's odd records; the extra candidates of such a one. */
pan_bits pan_records_with_strays(pan_block *block);
pan_bits pan_records_with_rare_cases(pan_block *block);
void pan_take_second_look(pan_scratch *scratch);

/* report.c: confirms the record's candidates as far as the mode needs, and reports them. */
void pan_report_record(pan_scratch *scratch);

/* Calls back with the current record. The result is never PAN_STOP, which sets the status. */
pan_action pan_emit(pan_scratch *scratch, uint32_t pattern, const char *gave_up, size_t span_count);

/* spans.c: reports in the modes with spans. The candidates are in rule order. */
void pan_report_all(pan_scratch *scratch);
void pan_report_leftmost_longest(pan_scratch *scratch);

/* confirm.c: readies a search; false if the pattern's queries rule it out, or on an error. */
bool pan_begin_search(pan_scratch *scratch, const pan_candidate *candidate, pan_search *search);

/* Whether the record is long enough for a pattern, and satisfies its queries. */
bool pan_record_may_match(pan_scratch *scratch, uint32_t pattern);

/* Finds the next match; an offset inside a character counts as its end. Giving up is reported here,
 * and *action is then the callback's answer. */
bool pan_search_from(pan_scratch *scratch, pan_search *search, size_t from, bool after_empty,
                     pan_action *action);

/* The record as valid UTF-8; false if memory ran out. */
bool pan_valid_text(pan_scratch *scratch, pan_subject *text);

/* Nanoseconds from some fixed time. */
uint64_t pan_now(void);

static inline uint64_t pan_start_timer(const pan_scratch *scratch)
{
    return scratch->time_patterns ? pan_now() : 0;
}

static inline void pan_stop_timer(const pan_scratch *scratch, pan_pattern_state *state,
                                  uint64_t started)
{
    if (scratch->time_patterns) {
        state->counters[PAN_COUNTER_NANOSECONDS] += pan_now() - started;
    }
}

static inline const uint8_t *pan_end_for(const pan_record *record, unsigned traits)
{
    return traits & PAN_TRAIT_SEES_CR ? record->end : record->visible_end;
}

/* Settles a pattern for the current record, as one to report or to confirm. */
static inline void pan_add_candidate(pan_scratch *scratch, pan_candidate candidate)
{
    scratch->states[candidate.pattern].stamp = 2 * scratch->record.serial + 1;
    scratch->states[candidate.pattern].last_window = candidate.window;
    if (!pan_push(&scratch->candidates, candidate)) {
        scratch->status = PAN_ERROR_MEMORY;
    }
    if (candidate.sure && scratch->job.mode <= PAN_MODE_FIRST &&
        candidate.pattern < scratch->record.cutoff) {
        scratch->record.cutoff = scratch->job.mode == PAN_MODE_ANY ? 0 : candidate.pattern;
    }
}

/* Whether `holds` is true of all of a pattern's queries. The order adapts to the input. */
static inline bool pan_ask_queries(pan_scratch *scratch, uint32_t number,
                                   bool (*holds)(pan_scratch *, const pan_node *))
{
    const uint32_t *queries = scratch->set->patterns.items[number].queries;
    pan_pattern_state *state = &scratch->states[number];
    for (unsigned i = 0; i < PAN_MAX_QUERIES; i++) {
        unsigned turn = (state->lead + i) % PAN_MAX_QUERIES;
        if (queries[turn] != PAN_NO_NODE &&
            !holds(scratch, &scratch->set->outlines.nodes.items[queries[turn]])) {
            state->lead = turn % PAN_MAX_QUERIES;
            return false;
        }
    }
    return true;
}

#endif
