/*
 * A stream that can change its matcher in the middle of the input, with the same matches.
 *
 * A match that the old stream has not settled starts within the last (longest word - 1) bytes, the
 * tail. So the old stream reports only what starts before the tail, and the new one begins by
 * reading the tail again, without reporting anything twice.
 */
#include "scanner.h"

#include <stdlib.h>
#include <string.h>

#include "input.h"
#include "matcher.h"

struct scanner {
    bouma2_matcher *matcher;
    bouma2_scratch *scratch;
    bouma2_stream *stream;
    bouma2_match_fn on_match;
    void *context;
    bool leftmost_longest;

    uint64_t position;     /* in the file */
    uint64_t stream_start; /* where the stream's offset 0 is in the file */
    uint64_t last_end;     /* of the latest match */
    uint64_t ends_after;   /* these two hold back matches during a change of matcher */
    uint64_t starts_before;

    uint64_t retune_every;
    uint64_t since_tuning;
    bouma2_stats *gathered;
    char *tail;
    size_t tail_length;
    size_t tail_capacity;
};

static int relay(void *context, uint32_t id, uint64_t start, uint64_t end)
{
    scanner *scan = context;
    start += scan->stream_start;
    end += scan->stream_start;
    if (end > scan->ends_after && start < scan->starts_before) {
        scan->last_end = end;
        scan->on_match(scan->context, id, start, end);
    }
    return 0;
}

static void attach(scanner *scan, bouma2_matcher *matcher)
{
    scan->matcher = matcher;
    check_status(bouma2_scratch_new(matcher, &scan->scratch), "scanning");
    check_status(bouma2_stream_new(matcher, &scan->stream), "scanning");
    scan->gathered = scan->retune_every > 0 ? stats_from_file(NULL) : NULL;
    check_status(bouma2_scratch_gather(scan->scratch, scan->gathered), "scanning");
    scan->since_tuning = 0;
}

static void detach(scanner *scan)
{
    bouma2_stream_free(scan->stream);
    bouma2_scratch_free(scan->scratch);
    bouma2_stats_free(scan->gathered);
    bouma2_matcher_free(scan->matcher);
}

static void push(scanner *scan, const char *chunk, size_t length)
{
    check_status(bouma2_stream_push(scan->stream, scan->scratch, chunk, length, relay, scan),
                 "scanning");
}

static void finish_stream(scanner *scan, uint64_t starts_before)
{
    scan->starts_before = starts_before;
    check_status(bouma2_stream_finish(scan->stream, relay, scan), "scanning");
    scan->starts_before = UINT64_MAX;
}

static void remember_tail(scanner *scan, const char *chunk, size_t length)
{
    size_t added = length < scan->tail_capacity ? length : scan->tail_capacity;
    size_t room = scan->tail_capacity - added;
    size_t kept = scan->tail_length < room ? scan->tail_length : room;
    memmove(scan->tail, scan->tail + scan->tail_length - kept, kept);
    memcpy(scan->tail + kept, chunk + length - added, added);
    scan->tail_length = kept + added;
}

static void retune(scanner *scan)
{
    bouma2_matcher *tuned = NULL;
    check_status(bouma2_retune(scan->matcher, scan->gathered, &tuned), "re-tuning");
    uint64_t restart = scan->position - scan->tail_length;
    finish_stream(scan, restart);
    detach(scan);
    attach(scan, tuned);
    if (!scan->leftmost_longest) {
        scan->ends_after = scan->position;
    } else if (scan->last_end > restart) {
        restart = scan->last_end;
    }
    size_t again = (size_t)(scan->position - restart);
    scan->stream_start = restart;
    push(scan, scan->tail + scan->tail_length - again, again);
}

static void take_chunk(void *context, const char *chunk, size_t length)
{
    scanner *scan = context;
    if (scan->retune_every > 0 && scan->since_tuning >= scan->retune_every) {
        retune(scan);
    }
    push(scan, chunk, length);
    remember_tail(scan, chunk, length);
    scan->position += length;
    scan->since_tuning += length;
    finish_output(); /* the next read may wait for long */
}

scanner *scanner_new(bouma2_matcher *matcher, const options *chosen, bouma2_match_fn on_match,
                     void *context)
{
    scanner *scan = allocate(1, sizeof *scan);
    scan->on_match = on_match;
    scan->context = context;
    scan->leftmost_longest = chosen->build[BOUMA2_OPTION_LEFTMOST_LONGEST].value != 0;
    scan->starts_before = UINT64_MAX;
    scan->retune_every = chosen->retune_every;
    size_t longest = (size_t)bouma2_matcher_info(matcher, BOUMA2_INFO_LONGEST_WORD);
    scan->tail_capacity = scan->retune_every > 0 && longest > 0 ? longest - 1 : 0;
    scan->tail = allocate(scan->tail_capacity, 1);
    attach(scan, matcher);
    return scan;
}

void scanner_free(scanner *scan)
{
    detach(scan);
    free(scan->tail);
    free(scan);
}

bool scanner_run(scanner *scan, const char *path)
{
    scan->position = scan->stream_start = scan->last_end = scan->ends_after = 0;
    scan->tail_length = 0;
    bool complete = input_read(path, take_chunk, scan);
    finish_stream(scan, UINT64_MAX);
    return complete;
}

uint64_t scanner_counter(const scanner *scan, bouma2_counter counter)
{
    return bouma2_scratch_counter(scan->scratch, counter);
}
