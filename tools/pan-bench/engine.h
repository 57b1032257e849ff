/* What every engine in the benchmark provides. */
#ifndef PAN_BENCH_ENGINE_H
#define PAN_BENCH_ENGINE_H

#include "batch.h"
#include "clock.h"

enum {
    NOTE_SIZE = 160
};

/* What an engine says of itself. */
typedef struct {
    pattern_fate *fates;    /* one for each pattern; all start as PATTERN_EXACT */
    double compile_seconds; /* left at 0, all of the build counts */
    bool compile_is_stored; /* measured by the run that filled the cache */
    bool learns;            /* it builds more as it scans */
    size_t bytes;
    bool has_motifs;
    double motifs;
    double estimated_motif_rate;
    double actual_motif_rate;
    char note[NOTE_SIZE];
} engine_facts;

typedef struct {
    /* NULL, with the reason in the note, if the engine cannot run this workload. */
    void *(*build)(const workload *work, const void *settings, engine_facts *facts);
    /* Begins a trial, with nothing learnt; false on failure. May be NULL. */
    bool (*begin)(void *state);
    /* False if the engine gave up on some of the input. */
    bool (*scan)(void *state, const batch *todo);
    /* Ends a trial, and adds the facts that only scanning shows. May be NULL. */
    void (*end)(void *state, engine_facts *facts);
    void (*destroy)(void *state);
} engine_calls;

enum engine_trait {
    ENGINE_OURS = 1,     /* a wrong count fails the run */
    ENGINE_SLOW = 2,     /* it is held to the time limit */
    ENGINE_PLAIN = 4,    /* it can give the right counts of a workload that has none */
    ENGINE_CACHED = 8,   /* it keeps something in the cache */
    ENGINE_AVX2 = 16,    /* it runs only on a processor with AVX2 */
    ENGINE_OPTIONAL = 32 /* it is left out if another way was very slow to compile */
};

/* Of neighbours with one name, which are ways to use one library, the fastest is reported. */
typedef struct {
    const char *name;
    const char *way; /* a name that picks this one alone among its neighbours, or NULL */
    unsigned jobs;   /* JOB_BITs */
    unsigned traits;
    const engine_calls *calls;
    const void *settings;
} engine;

extern const engine engines[];
extern const size_t engine_count;

bool engine_runs_here(const engine *candidate);

/* All zero is the library's defaults. */
typedef struct {
    bool avx2;
    bool many;     /* gives pan_match_many all the lines */
    bool mode_all; /* classifies as programs do that know no PAN_MODE_CLASSIFY */
    bool tuned;    /* by pan_set_tune on the even lines, which alone counts as compiling */
    unsigned effort;
} pandemonium_settings;

typedef enum {
    VECTORSCAN_LITERALS,
    VECTORSCAN_ESCAPED_LITERALS,
    VECTORSCAN_LINES,
    VECTORSCAN_BUFFER
} vectorscan_way;

typedef struct {
    vectorscan_way way;
    bool avx2;
} vectorscan_settings;

/* What runs on the patterns that pass FilteredRE2's filter. */
typedef enum {
    FILTERED_THEN_RE2,
    FILTERED_THEN_PCRE2
} filtered_way;

extern const engine_calls bouma2_calls;       /* takes bouma2_settings */
extern const engine_calls pandemonium_calls;  /* takes pandemonium_settings */
extern const engine_calls vectorscan_calls;   /* takes vectorscan_settings */
extern const engine_calls filtered_re2_calls; /* takes a filtered_way */
extern const engine_calls aho_corasick_calls;
extern const engine_calls re2_set_calls;
extern const engine_calls pcre2_loop_calls;
extern const engine_calls limit_calls;

#endif
