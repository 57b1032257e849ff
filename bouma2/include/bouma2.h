/*
 * Bouma2: finds every occurrence of many words in one pass.
 *
 * Add words to a builder, build a matcher, make a scratch for each thread, and scan.
 *
 * Ownership: whatever a _new, _build, _retune or _load call gives is the caller's, to release with
 * the matching _free, which accepts NULL. After a failed call the result pointer is NULL and the
 * other arguments are unchanged. Input buffers are never kept, and never read out of bounds.
 *
 * Threads: a matcher is immutable and may be shared. A builder, scratch, stream or statistics
 * object belongs to one thread at a time; statistics that nobody changes may be shared.
 *
 * The library never prints, exits or aborts, and allocates nothing while scanning.
 *
 * Enumerations may gain values in later releases; existing values keep their numbers.
 */
#ifndef BOUMA2_H
#define BOUMA2_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define BOUMA2_API __attribute__((visibility("default")))
#else
#define BOUMA2_API
#endif

#define BOUMA2_MAX_WORD_LENGTH 1048576U
#define BOUMA2_MAX_WORDS 16777216U
#define BOUMA2_MAX_TOTAL_LENGTH 1073741824U

typedef enum bouma2_status {
    BOUMA2_OK = 0,
    BOUMA2_STOPPED = 1, /* not an error: the callback returned non-zero */
    BOUMA2_ERROR_MEMORY = -1,
    BOUMA2_ERROR_ARGUMENT = -2,   /* NULL, an empty word, a bad range, flag or option */
    BOUMA2_ERROR_LIMIT = -3,      /* past one of the BOUMA2_MAX_ limits */
    BOUMA2_ERROR_KERNEL = -4,     /* this build or processor lacks the kernel asked for */
    BOUMA2_ERROR_MISUSE = -5,     /* scratch in use, or made for another matcher */
    BOUMA2_ERROR_FORMAT = -6,     /* not statistics, or damaged */
    BOUMA2_ERROR_VERSION = -7,    /* statistics written by a later release */
    BOUMA2_ERROR_UNSUPPORTED = -8 /* the call has no meaning for a leftmost-longest matcher */
} bouma2_status;

typedef struct bouma2_builder bouma2_builder;
typedef struct bouma2_matcher bouma2_matcher;
typedef struct bouma2_scratch bouma2_scratch;
typedef struct bouma2_stream bouma2_stream;
typedef struct bouma2_stats bouma2_stats;

/* Both return static text. */
BOUMA2_API const char *bouma2_version(void);
BOUMA2_API const char *bouma2_status_text(bouma2_status status);

/* ---- Building ---- */

typedef enum bouma2_kernel {
    BOUMA2_KERNEL_AUTO = 0, /* the fastest that the processor runs */
    BOUMA2_KERNEL_PORTABLE = 1,
    BOUMA2_KERNEL_AVX2 = 2,
    BOUMA2_KERNEL_AVX512 = 3,
    BOUMA2_KERNEL_NEON = 4
} bouma2_kernel;

/* Non-zero if this build has the kernel and this processor runs it. */
BOUMA2_API int bouma2_kernel_available(bouma2_kernel kernel);

/* "auto", "portable", "avx2", "avx512" or "neon"; NULL past the last kernel. */
BOUMA2_API const char *bouma2_kernel_name(bouma2_kernel kernel);

/* What the motif set minimises. It changes speed and size, never the matches. */
typedef enum bouma2_cost {
    BOUMA2_COST_SCAN_TIME = 0, /* rate in the input, times the work of the motif's trie */
    BOUMA2_COST_FEWEST_MOTIFS = 1,
    BOUMA2_COST_RARE_IN_WORDS = 2,
    BOUMA2_COST_RARE_IN_INPUT = 3,
    BOUMA2_COST_CONDITIONAL = 4 /* prefers motifs that are most often followed by a match */
} bouma2_cost;

/* "scan-time", "fewest", "rare-in-words", "rare-in-input" or "conditional"; NULL past the last. */
BOUMA2_API const char *bouma2_cost_name(bouma2_cost cost);

typedef enum bouma2_option {
    BOUMA2_OPTION_KERNEL = 0, /* a bouma2_kernel; default AUTO */
    BOUMA2_OPTION_COST = 1,   /* a bouma2_cost; default SCAN_TIME */
    /* 1: report only occurrences that do not overlap, taking at each step the leftmost, then the
     * longest, then the lowest id. Default 0: report all. */
    BOUMA2_OPTION_LEFTMOST_LONGEST = 2,
    /* Bytes in a motif (1 to 16) and bytes between lookups (1 to 4, or 8). The default, 0, lets
     * the cost model choose; 2 and 2 is the paper's algorithm. Words shorter than width + stride -
     * 1 get narrower motifs of their own. */
    BOUMA2_OPTION_MOTIF_WIDTH = 3,
    BOUMA2_OPTION_STRIDE = 4,
    /* Work that GLPK may spend on the greedy motif set, from 0 (none) to 1000; default 1. It counts
     * steps, not time, so that the same input always gives the same matcher. */
    BOUMA2_OPTION_SOLVER_EFFORT = 5,
    /* Bytes that one state of a trie may examine, 1 to 8; default 8. The paper's is 1. */
    BOUMA2_OPTION_STATE_WIDTH = 6
} bouma2_option;

#define BOUMA2_CASELESS 1U /* ASCII letters of the word match in either case */

BOUMA2_API bouma2_status bouma2_builder_new(bouma2_builder **builder);
BOUMA2_API void bouma2_builder_free(bouma2_builder *builder);

/* Copies a word of one byte or more. Words and ids may repeat: each added word is reported. */
BOUMA2_API bouma2_status bouma2_builder_add(bouma2_builder *builder, const void *word,
                                            size_t length, uint32_t id, unsigned flags);

/* Adds a word whose byte i matches whatever differs from it only in the bits of ignored[i]. This
 * covers case in other scripts: Cyrillic in UTF-8 differs in bits 0x01 and 0x20. Each further bit
 * that any word ignores weakens the filters for all words, so use few. */
BOUMA2_API bouma2_status bouma2_builder_add_masked(bouma2_builder *builder, const void *word,
                                                   const void *ignored, size_t length, uint32_t id);

/* When one word is reported. Offsets count from the start of the buffer, or of the stream. */
typedef enum bouma2_word_option {
    /* Only occurrences with start >= MIN_START and end <= MAX_END count, also for leftmost-longest.
     * The defaults are 0 and UINT64_MAX. */
    BOUMA2_WORD_MIN_START = 0,
    BOUMA2_WORD_MAX_END = 1,
    /* 1: of the occurrences that would be reported, only the first is, in each call of bouma2_scan,
     * _scan_range or _resolve, and in each stream until it is finished. Default 0. */
    BOUMA2_WORD_ONCE = 2
} bouma2_word_option;

/* Applies to the last word that was added successfully. BOUMA2_ERROR_ARGUMENT if there is none, or
 * if the word would no longer fit between its bounds. */
BOUMA2_API bouma2_status bouma2_builder_set_word(bouma2_builder *builder, bouma2_word_option option,
                                                 uint64_t value);

BOUMA2_API bouma2_status bouma2_builder_set(bouma2_builder *builder, bouma2_option option,
                                            uint64_t value);

/* Tunes for input like that in `stats`, which must outlive every bouma2_build on this builder.
 * NULL, the default, means the built-in statistics. */
BOUMA2_API bouma2_status bouma2_builder_set_stats(bouma2_builder *builder,
                                                  const bouma2_stats *stats);

/* The builder stays usable, and the matcher does not depend on it. No words is valid. */
BOUMA2_API bouma2_status bouma2_build(const bouma2_builder *builder, bouma2_matcher **matcher);

/* Builds a second matcher with the words and options of the first, tuned for `stats`. */
BOUMA2_API bouma2_status bouma2_retune(const bouma2_matcher *matcher, const bouma2_stats *stats,
                                       bouma2_matcher **tuned);

/* Free its scratches and streams first. */
BOUMA2_API void bouma2_matcher_free(bouma2_matcher *matcher);

/* ---- Scanning ---- */

/*
 * Receives the occurrence [start, end) of the word `id`. Returning non-zero ends the scan with
 * BOUMA2_STOPPED. It may scan with another scratch, but not with the one that calls it.
 *
 * Order: of two occurrences that do not overlap, the earlier is reported first. Overlapping ones
 * come in no stated order. So words without a line feed are reported line by line.
 */
typedef int (*bouma2_match_fn)(void *context, uint32_t id, uint64_t start, uint64_t end);

/* The matcher must outlive the scratch. */
BOUMA2_API bouma2_status bouma2_scratch_new(const bouma2_matcher *matcher,
                                            bouma2_scratch **scratch);
BOUMA2_API void bouma2_scratch_free(bouma2_scratch *scratch);

/* All the memory that the scratch holds; 0 for NULL. Most of it is address space, which only a
 * flood touches. */
BOUMA2_API size_t bouma2_scratch_bytes(const bouma2_scratch *scratch);

/* Reports every occurrence in data[0, length) once. */
BOUMA2_API bouma2_status bouma2_scan(bouma2_scratch *scratch, const void *data, size_t length,
                                     bouma2_match_fn on_match, void *context);

/* Reports the occurrences whose motif starts in [from, to); they may reach outside that range.
 * Ranges that tile the buffer, scanned in any order or on any threads, report each occurrence
 * once in total. Not for leftmost-longest, which depends on all that comes before. */
BOUMA2_API bouma2_status bouma2_scan_range(bouma2_scratch *scratch, const void *data, size_t length,
                                           size_t from, size_t to, bouma2_match_fn on_match,
                                           void *context);

/* A place where a motif may lie. It has meaning only for the same matcher and buffer. */
typedef uint64_t bouma2_hit;

#define BOUMA2_MIN_HARVEST 64U

BOUMA2_API uint64_t bouma2_hit_offset(bouma2_hit hit);

/* The fast path alone. Writes hits of [*from, to) in order, at most `capacity` of them (give at
 * least BOUMA2_MIN_HARVEST), sets *count, and moves *from past what it covered: call again until
 * *from == to. Not for leftmost-longest. */
BOUMA2_API bouma2_status bouma2_harvest(bouma2_scratch *scratch, const void *data, size_t length,
                                        size_t *from, size_t to, bouma2_hit *hits, size_t capacity,
                                        size_t *count);

/* The slow path alone. Hits may be split up and reordered; reports follow their order. */
BOUMA2_API bouma2_status bouma2_resolve(bouma2_scratch *scratch, const void *data, size_t length,
                                        const bouma2_hit *hits, size_t count,
                                        bouma2_match_fn on_match, void *context);

/* ---- Streams ---- */

/* A stream keeps a tail of the input as long as the longest word. Many may share one scratch. */
BOUMA2_API bouma2_status bouma2_stream_new(const bouma2_matcher *matcher, bouma2_stream **stream);
BOUMA2_API void bouma2_stream_free(bouma2_stream *stream);

/* Reports each occurrence that ends in this chunk, with offsets from the start of the stream.
 * Leftmost-longest holds one back while a better one could still follow. After BOUMA2_STOPPED,
 * further chunks are ignored and return it too, until bouma2_stream_finish. */
BOUMA2_API bouma2_status bouma2_stream_push(bouma2_stream *stream, bouma2_scratch *scratch,
                                            const void *chunk, size_t length,
                                            bouma2_match_fn on_match, void *context);

/* Reports what was held back, and readies the stream for new input from offset 0. */
BOUMA2_API bouma2_status bouma2_stream_finish(bouma2_stream *stream, bouma2_match_fn on_match,
                                              void *context);

/* ---- Statistics ---- */

/* Receives output in pieces. Returning non-zero ends the call with BOUMA2_STOPPED. */
typedef int (*bouma2_write_fn)(void *context, const void *bytes, size_t length);

/* New statistics have seen nothing, and then stand for the built-in ones. */
BOUMA2_API bouma2_status bouma2_stats_new(bouma2_stats **stats);
BOUMA2_API void bouma2_stats_free(bouma2_stats *stats);

/* Adds a sample of typical input. */
BOUMA2_API bouma2_status bouma2_stats_learn(bouma2_stats *stats, const void *sample, size_t length);

/* Bytes seen so far. */
BOUMA2_API uint64_t bouma2_stats_size(const bouma2_stats *stats);

/* The estimated chance that `bytes` start at a given offset; never 0. NULL means built-in. */
BOUMA2_API double bouma2_stats_rate(const bouma2_stats *stats, const void *bytes, size_t length);

/* Statistics as a versioned file, the same on every platform; later releases read it. */
BOUMA2_API bouma2_status bouma2_stats_save(const bouma2_stats *stats, bouma2_write_fn write,
                                           void *context);
BOUMA2_API bouma2_status bouma2_stats_load(const void *bytes, size_t length, bouma2_stats **stats);

/* From now on, scans with this scratch add a small share of their input to `stats`, for
 * bouma2_retune. NULL ends that; do so before freeing the statistics. */
BOUMA2_API bouma2_status bouma2_scratch_gather(bouma2_scratch *scratch, bouma2_stats *stats);

/* ---- Looking inside ---- */

typedef enum bouma2_info {
    BOUMA2_INFO_WORDS = 0,
    BOUMA2_INFO_LONGEST_WORD = 1,
    BOUMA2_INFO_BYTES = 2,  /* all the memory that the matcher holds */
    BOUMA2_INFO_KERNEL = 3, /* the bouma2_kernel in use */
    BOUMA2_INFO_MOTIFS = 4,
    BOUMA2_INFO_MOTIF_RATE = 5, /* estimated share of lookups that hit the motif map */
    BOUMA2_INFO_TRIE_NODES = 6,
    BOUMA2_INFO_COVER_COST = 7,  /* of the motif set, under the chosen cost */
    BOUMA2_INFO_COVER_BOUND = 8, /* no motif set costs less: the LP bound, or a weaker dual one */
    BOUMA2_INFO_COVER_GAP = 9    /* (cost - bound) / cost */
} bouma2_info;

/* Whole numbers are exact. Negative for an unknown `info`. */
BOUMA2_API double bouma2_matcher_info(const bouma2_matcher *matcher, bouma2_info info);

typedef enum bouma2_counter {
    BOUMA2_COUNTER_BYTES = 0,
    BOUMA2_COUNTER_LOOKUPS = 1,    /* in the motif map */
    BOUMA2_COUNTER_MOTIF_HITS = 2, /* over LOOKUPS, the actual motif rate */
    BOUMA2_COUNTER_TRIE_WALKS = 3  /* hits that went on to a trie */
} bouma2_counter;

/* Totals since the scratch was made; 0 for an unknown `counter`. */
BOUMA2_API uint64_t bouma2_scratch_counter(const bouma2_scratch *scratch, bouma2_counter counter);

#define BOUMA2_MAX_MOTIF_WIDTH 16U

/* Copies motif number `index`, below BOUMA2_INFO_MOTIFS, and gives its width and the number of
 * mappings that it has. */
BOUMA2_API bouma2_status bouma2_matcher_motif(const bouma2_matcher *matcher, size_t index,
                                              unsigned char bytes[BOUMA2_MAX_MOTIF_WIDTH],
                                              size_t *width, size_t *mappings);

/* Writes the matcher's layout as text for people; its wording may change. */
BOUMA2_API bouma2_status bouma2_matcher_describe(const bouma2_matcher *matcher,
                                                 bouma2_write_fn write, void *context);

/* Writes the mangled trie of motif number `index` for Graphviz. */
BOUMA2_API bouma2_status bouma2_matcher_draw(const bouma2_matcher *matcher, size_t index,
                                             bouma2_write_fn write, void *context);

#ifdef __cplusplus
}
#endif

#endif
