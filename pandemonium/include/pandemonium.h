/*
 * Pandemonium: matches thousands of PCRE2 patterns in one pass, with the answers that PCRE2 gives
 * when it runs each pattern alone.
 *
 * Add patterns to a builder, build a set, make a scratch for each thread, and match or scan.
 *
 * Ownership: whatever a _new or _build call gives is the caller's, to release with the matching
 * _free, which accepts NULL. After a failed call the result pointer is NULL, and the other
 * arguments are still usable. Input buffers are never kept, and never read out of bounds. If bytes
 * turn to zero during a call, as when a mapped file is cut, hits are unspecified but nothing
 * crashes.
 *
 * Threads: a set is immutable and may be shared. A builder, scratch or stream belongs to one thread
 * at a time.
 *
 * The library never prints, exits or aborts. A scratch grows as it is used, so any call that
 * matches may return PAN_ERROR_MEMORY.
 *
 * Enumerations may gain values, and pan_hit members at its end, in later releases.
 */
#ifndef PANDEMONIUM_H
#define PANDEMONIUM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define PAN_API __attribute__((visibility("default")))
#else
#define PAN_API
#endif

#define PAN_MAX_PATTERN_LENGTH 1048576U
#define PAN_MAX_PATTERNS 8388608U
#define PAN_MAX_TOTAL_LENGTH 1073741824U

typedef enum pan_status {
    PAN_OK = 0,
    PAN_STOPPED = 1, /* not an error: a callback asked to stop */
    PAN_ERROR_MEMORY = -1,
    PAN_ERROR_ARGUMENT = -2, /* NULL, or a bad flag, option, mode or pattern number */
    PAN_ERROR_LIMIT = -3,    /* past one of the PAN_MAX_ limits, or the set is too large */
    PAN_ERROR_PATTERN = -4,  /* PCRE2 refuses the pattern */
    PAN_ERROR_MISUSE = -5,   /* the scratch is in use, or a stream was given another set's */
    PAN_ERROR_KERNEL = -6,   /* this build or processor lacks the kernel asked for */
    PAN_ERROR_GAVE_UP = -7   /* the scan went to its end, but PCRE2 gave up at least once */
} pan_status;

typedef struct pan_builder pan_builder;
typedef struct pan_set pan_set;
typedef struct pan_scratch pan_scratch;
typedef struct pan_stream pan_stream;

/* Both return static text. */
PAN_API const char *pan_version(void);
PAN_API const char *pan_status_text(pan_status status);

/* ---- Building ---- */

/* Flags of one pattern. Patterns never affect each other. */
#define PAN_CASELESS 0x01U
#define PAN_LITERAL 0x02U    /* plain text, not a regular expression */
#define PAN_WHOLE_WORD 0x04U /* no word character just before or after the match, as grep -w */
#define PAN_WHOLE_LINE 0x08U /* the match is all of the record or subject; overrides WHOLE_WORD */
#define PAN_MULTILINE 0x10U
#define PAN_DOTALL 0x20U
#define PAN_EXTENDED 0x40U
/* Pattern and subject are UTF-8. In both, a byte that is no part of a valid character reads as its
 * Windows-1252 character; offsets always count the original bytes. A leading (*UTF) reads the
 * subject in the same way. */
#define PAN_UTF8 0x80U
#define PAN_UCP 0x100U /* \w, \d, \s, \b and POSIX classes follow Unicode properties */
#define PAN_DUPLICATE_NAMES 0x200U
#define PAN_ASCII_CASE 0x400U /* even under PAN_UTF8, only ASCII letters have another case */
/* Of the matches that start leftmost, take the longest, as POSIX does, and not PCRE2's first. It
 * changes spans alone, and only those of regular patterns. */
#define PAN_LONGEST 0x800U

/* Why a pattern was refused. */
typedef struct pan_error {
    size_t offset;    /* in the bytes of the pattern as given */
    int code;         /* PCRE2's error number, or 0 if the refusal is ours */
    char reason[256]; /* for people; ends with NUL */
} pan_error;

typedef enum pan_kernel {
    PAN_KERNEL_AUTO = 0, /* the fastest that the processor runs */
    PAN_KERNEL_PORTABLE = 1,
    PAN_KERNEL_AVX2 = 2,
    PAN_KERNEL_AVX512 = 3,
    PAN_KERNEL_NEON = 4
} pan_kernel;

typedef enum pan_option {
    /* The byte that ends a record; default '\n'. */
    PAN_OPTION_SEPARATOR = 0,
    /* 1, the default: where the separator is LF, a CR that ends a record is hidden from every
     * pattern that does not name CR itself. 0: CR is data for all. */
    PAN_OPTION_CRLF = 1,
    /* PCRE2's limit on the work of one match; default 10,000,000. */
    PAN_OPTION_MATCH_LIMIT = 2,
    /* Bytes of JIT stack, and of interpreter heap, for one match; default 256 MiB. */
    PAN_OPTION_MEMORY_LIMIT = 3,
    /* 1, the default: use PCRE2's JIT where it is available. 0: only its interpreter. */
    PAN_OPTION_JIT = 4,
    PAN_OPTION_KERNEL = 5, /* a pan_kernel; default AUTO */
    /* Not 0: a seed that shuffles the choice and order of queries, and makes blocks small and
     * retuning frequent. It changes speed, never the answers, and exists to test that. */
    PAN_OPTION_SHUFFLE = 6,
    /* The usual bytes in one call, to plan for; 0, the default, means large buffers. A scratch that
     * may retune finds this out for itself. */
    PAN_OPTION_CALL_LENGTH = 7,
    /* Work that GLPK may spend on the core's motifs, from 0 (none, the default) to 1000. */
    PAN_OPTION_SOLVER_EFFORT = 8
} pan_option;

PAN_API pan_status pan_builder_new(pan_builder **builder);
PAN_API void pan_builder_free(pan_builder *builder);

/* Copies a pattern, which may be empty or hold NUL. Accepted patterns are numbered from 0 in the
 * order added: the rule order. `id` is the caller's and may repeat. On failure the pattern is left
 * out, `error` (unless NULL) says why, and the builder stays usable. */
PAN_API pan_status pan_builder_add(pan_builder *builder, const char *pattern, size_t length,
                                   uint32_t id, unsigned flags, pan_error *error);

/* Moves the patterns of `other` to the end of those of `builder`, as if they had been added there.
 * So several threads can each add a part of a large set. Options and samples do not move. */
PAN_API pan_status pan_builder_merge(pan_builder *builder, pan_builder *other);

/* Options may be set before or after patterns are added. */
PAN_API pan_status pan_builder_set(pan_builder *builder, pan_option option, uint64_t value);

/* Copies a sample of typical input, to choose queries by. It changes speed, never the answers.
 * Without one, each scratch learns from what it scans. */
PAN_API pan_status pan_builder_sample(pan_builder *builder, const void *sample, size_t length);

/* On success the patterns move into the set, and the builder is empty again, with its options and
 * sample kept. No patterns is valid, and matches nothing. */
PAN_API pan_status pan_build(pan_builder *builder, pan_set **set);

/* Builds a second set with the patterns and options of the first, planned for input like `sample`.
 * `effort` is as PAN_OPTION_SOLVER_EFFORT. Neither set depends on the other. */
PAN_API pan_status pan_set_tune(const pan_set *set, const void *sample, size_t length,
                                unsigned effort, pan_set **tuned);

/* Free its scratches and streams first. */
PAN_API void pan_set_free(pan_set *set);

/* ---- Matching ---- */

/* The set must outlive the scratch. */
PAN_API pan_status pan_scratch_new(const pan_set *set, pan_scratch **scratch);
PAN_API void pan_scratch_free(pan_scratch *scratch);

typedef enum pan_scratch_option {
    PAN_SCRATCH_NUMBER_RECORDS = 0, /* 1: fill in record_number, at some cost; default 0 */
    PAN_SCRATCH_TIME_PATTERNS = 1,  /* 1: count PAN_COUNTER_NANOSECONDS, at some cost; default 0 */
    /* 1, the default: now and then a call plans afresh for the input so far, which takes about as
     * long as pan_build did. 0: the scratch keeps the plan that it has. */
    PAN_SCRATCH_RETUNE = 2
} pan_scratch_option;

PAN_API pan_status pan_scratch_set(pan_scratch *scratch, pan_scratch_option option, uint64_t value);

/* As pan_set_tune, from all that the scratch has learnt: its sample, the length of its calls and
 * the work of each pattern. It learns with retuning off too. */
PAN_API pan_status pan_scratch_tune(pan_scratch *scratch, unsigned effort, pan_set **tuned);

/* The memory that the scratch holds now, with its JIT code, automata and plans; 0 for NULL. */
PAN_API size_t pan_scratch_bytes(const pan_scratch *scratch);

#define PAN_ALL_PATTERNS SIZE_MAX

/* Switches pattern number `pattern`, or PAN_ALL_PATTERNS, off or on for this scratch. All start on.
 * Called from the scratch's own callback, it holds from the next record at the latest. */
PAN_API pan_status pan_scratch_enable(pan_scratch *scratch, size_t pattern, int enabled);

/* What to report of each record or subject. The first three give no spans, and are the fastest. */
typedef enum pan_mode {
    PAN_MODE_ANY = 0,   /* one hit, of whichever pattern is found to match first */
    PAN_MODE_FIRST = 1, /* one hit, of the first matching pattern in rule order */
    PAN_MODE_WHICH = 2, /* one hit for each matching pattern, in rule order */
    /* For each pattern in rule order, every match with its captures, as PCRE2's global loop finds
     * them. Return PAN_NEXT_PATTERN for first matches only. */
    PAN_MODE_ALL = 3,
    /* As grep -o: matches that do not overlap, with captures. Each is the leftmost non-empty match
     * of any pattern, then the longest, then the first in rule order; the search goes on from its
     * end. Where a pattern prefers an empty match, it has no other at that offset. A record that
     * has only empty matches gives one of those. */
    PAN_MODE_LEFTMOST_LONGEST = 4,
    /* One hit: the first match, with its captures, of the first matching pattern in rule order. */
    PAN_MODE_CLASSIFY = 5
} pan_mode;

#define PAN_UNSET SIZE_MAX

/* The bytes [start, end) of a record; both are PAN_UNSET for a group that took no part. */
typedef struct pan_span {
    size_t start;
    size_t end;
} pan_span;

/* Valid, with all that it points to, until the callback returns. */
typedef struct pan_hit {
    uint32_t id;
    size_t pattern; /* its number in rule order */
    /* NULL for a match. Otherwise PCRE2's reason for giving up: it is unknown whether the pattern
     * matches this record (or matches it again), and the scan goes on with the next pattern. A
     * regular pattern never gives up. */
    const char *gave_up;
    const char *record;     /* except in a stream, it points into the caller's buffer */
    size_t record_length;   /* without the separator, but with any CR before it */
    uint64_t record_offset; /* from the start of the buffer or stream */
    uint64_t record_number; /* from 1; 0 without PAN_SCRATCH_NUMBER_RECORDS */
    const pan_span *spans;  /* the match, then every numbered group of the pattern */
    size_t span_count;      /* 0 in the modes without spans, and on giving up */
    size_t subject;         /* its index in pan_match_many; else 0 */
} pan_hit;

typedef enum pan_action {
    PAN_CONTINUE = 0,
    PAN_STOP = 1,        /* ends the call with PAN_STOPPED */
    PAN_NEXT_RECORD = 2, /* no more hits of this record */
    PAN_NEXT_PATTERN = 3 /* no more hits of this pattern in this record */
} pan_action;

/* Records come in order. The callback may match with another scratch, but not with its own. */
typedef pan_action (*pan_hit_fn)(void *context, const pan_hit *hit);

/* Takes all of subject[0, length) as one record, in which separators and CR are data. */
PAN_API pan_status pan_match(pan_scratch *scratch, const void *subject, size_t length,
                             pan_mode mode, pan_hit_fn on_hit, void *context);

/* As pan_match on each subject in turn, but nearly as fast as pan_scan. In a hit, `record` is the
 * subject, `record_offset` is 0, and `record_number` counts subjects. */
PAN_API pan_status pan_match_many(pan_scratch *scratch, const void *const *subjects,
                                  const size_t *lengths, size_t count, pan_mode mode,
                                  pan_hit_fn on_hit, void *context);

/* Matches each record of data[0, length), in one pass. The last one needs no separator; an empty
 * buffer has no records. */
PAN_API pan_status pan_scan(pan_scratch *scratch, const void *data, size_t length, pan_mode mode,
                            pan_hit_fn on_hit, void *context);

/* ---- Streams ---- */

/* A stream keeps the unfinished record. Many may share one scratch of the same set. */
PAN_API pan_status pan_stream_new(const pan_set *set, pan_stream **stream);
PAN_API void pan_stream_free(pan_stream *stream);

/* Scans the records that this chunk, of any size, completes. After PAN_STOPPED or PAN_ERROR_MEMORY,
 * further chunks are ignored and return the same, until pan_stream_finish. */
PAN_API pan_status pan_stream_push(pan_stream *stream, pan_scratch *scratch, const void *chunk,
                                   size_t length, pan_mode mode, pan_hit_fn on_hit, void *context);

/* Scans a last record without a separator, and readies the stream for new input from offset 0. */
PAN_API pan_status pan_stream_finish(pan_stream *stream, pan_scratch *scratch, pan_mode mode,
                                     pan_hit_fn on_hit, void *context);

/* ---- Looking inside ---- */

/* The number of capture groups of a pattern; 0 if there is no such pattern. */
PAN_API size_t pan_group_count(const pan_set *set, size_t pattern);

/* The name of group number `group`, which the set owns; NULL if it has none. */
PAN_API const char *pan_group_name(const pan_set *set, size_t pattern, size_t group);

/* The span of the first group called `name` that took part in the hit; else PAN_UNSET twice. */
PAN_API pan_span pan_named_span(const pan_set *set, const pan_hit *hit, const char *name);

typedef enum pan_info {
    PAN_INFO_PATTERNS = 0,
    PAN_INFO_BYTES = 1,      /* the memory that the set holds; JIT code is in each scratch */
    PAN_INFO_KERNEL = 2,     /* the pan_kernel in use */
    PAN_INFO_UNFILTERED = 3, /* patterns that have to be tried on every record */
    PAN_INFO_DECIDED = 4     /* patterns whose outline says yes or no, with no search */
} pan_info;

/* 0 for an unknown `info`. */
PAN_API uint64_t pan_set_info(const pan_set *set, pan_info info);

/* Receives output in pieces. Returning non-zero ends the call with PAN_STOPPED. */
typedef int (*pan_write_fn)(void *context, const void *bytes, size_t length);

/* Writes a pattern's plan, or why it has no filter, as lines of text for people; the wording may
 * change. */
PAN_API pan_status pan_explain(const pan_set *set, size_t pattern, pan_write_fn write,
                               void *context);

/* The same for the plan that a scratch uses now. */
PAN_API pan_status pan_scratch_explain(const pan_scratch *scratch, size_t pattern,
                                       pan_write_fn write, void *context);

typedef enum pan_counter {
    PAN_COUNTER_CANDIDATES = 0,    /* records on which the pattern was looked at */
    PAN_COUNTER_CONFIRMATIONS = 1, /* of those, the ones that went on to PCRE2 */
    PAN_COUNTER_MATCHES = 2,       /* records that it was found to match */
    PAN_COUNTER_GAVE_UP = 3,
    PAN_COUNTER_NANOSECONDS = 4 /* spent on its candidates, under PAN_SCRATCH_TIME_PATTERNS */
} pan_counter;

/* The total since the scratch was made, for one pattern or PAN_ALL_PATTERNS; 0 if either argument
 * is unknown. */
PAN_API uint64_t pan_scratch_counter(const pan_scratch *scratch, size_t pattern,
                                     pan_counter counter);

#ifdef __cplusplus
}
#endif

#endif
