/* What every engine in the benchmark provides. All do the same work for a match: counts[id]++. */
#ifndef PAN_BENCH_ENGINE_H
#define PAN_BENCH_ENGINE_H

#include "workload.h"

typedef enum {
    PATTERN_EXACT,
    PATTERN_APPROXIMATED, /* may match more than it should; not confirmed, which saves time */
    PATTERN_REFUSED       /* left out */
} pattern_fate;

enum {
    NOTE_SIZE = 160
};

/* What an engine says of itself. */
typedef struct {
    double build_started; /* moved on by an engine that first tries which patterns it can take */
    pattern_fate *fates;  /* one for each pattern; all start as PATTERN_EXACT */
    bool warms_up;        /* it builds more as it scans */
    size_t bytes;
    bool has_motifs;
    double motifs;
    double estimated_motif_rate;
    double actual_motif_rate;
    char note[NOTE_SIZE];
} engine_facts;

typedef struct {
    /* NULL, with the reason in the note, if the engine cannot run this workload. */
    void *(*build)(const workload *job, const void *settings, engine_facts *facts);
    /* False if the engine gave up on some of the input. */
    bool (*scan)(void *state, byte_span input, uint64_t *counts);
    /* Adds the facts that only scanning shows, and frees the state. */
    void (*finish)(void *state, engine_facts *facts);
} engine_calls;

/* Of neighbours with one name, which are ways to use one library, the fastest is reported. */
typedef struct {
    const char *name;
    workload_kind kind;
    bool ours; /* a wrong count fails the run */
    const engine_calls *calls;
    const void *settings;
    const char *way; /* a name that picks this one alone among its neighbours, or NULL */
} engine;

extern const engine engines[];
extern const size_t engine_count;

/* False for a kernel that this processor lacks. */
bool engine_runs_here(const engine *candidate);

typedef struct {
    unsigned kernel; /* a bouma2_kernel */
    unsigned cost;   /* a bouma2_cost */
    bool as_in_paper;
    bool learns;
} bouma2_settings;

typedef enum {
    VECTORSCAN_LITERALS,
    VECTORSCAN_ESCAPED_LITERALS,
    VECTORSCAN_LINES,
    VECTORSCAN_BUFFER
} vectorscan_way;

extern const engine_calls bouma2_calls;     /* takes bouma2_settings */
extern const engine_calls vectorscan_calls; /* takes a vectorscan_way */
extern const engine_calls aho_corasick_calls;
extern const engine_calls pandemonium_calls;
extern const engine_calls re2_set_calls;
extern const engine_calls pcre2_loop_calls;

double seconds_now(void);

#endif
