/* Ranges, streams and the two-phase calls give the occurrences of one whole scan. */
#include "bouma2/harness.h"

#include <pthread.h>

#define CASES 180U

typedef void (*piecewise_scan)(const scanner *with, const random_case *made, random_source *random,
                               occurrences *found);

static void compare_with_naive_search(piecewise_scan scan, bool leftmost, bool once)
{
    random_source random = {3};
    const b2_kernel *kernels[B2_MAX_KERNELS];
    size_t kernel_count = list_kernels(kernels);
    size_t total = 0;
    for (size_t i = 0; i < CASES; i++) {
        random_case made = make_random_case(&random, i % 16 == 0 ? 3 * B2_BLOCK_SIZE : 1500);
        made.options.kernel = kernels[i % kernel_count];
        made.options.leftmost = leftmost;
        if (random_below(&random, 3) == 0) {
            add_random_terms(&random, &made, once);
        }
        scanner with = make_scanner(&made.set, made.options);
        occurrences all = search_naively(&made.set, made.input, made.length);
        occurrences chosen = leftmost_longest_of(&all);
        drop_repeats(&made.set, &all);
        drop_repeats(&made.set, &chosen);
        occurrences found = {0};
        scan(&with, &made, &random, &found);
        total += found.count;
        expect_occurrences(leftmost ? &chosen : &all, &found);
        free(all.list);
        free(chosen.list);
        free_scanner(&with);
        free_case(&made);
    }
    assert_true(total > 1000);
}

static size_t any_size_limit(random_source *random)
{
    static const size_t limits[] = {1, 3, 20, 400, 30000};
    return limits[random_below(random, sizeof limits / sizeof *limits)];
}

static void shuffle(uint64_t *items, size_t count, random_source *random)
{
    for (size_t i = count; i > 1; i--) {
        size_t other = random_below(random, i);
        uint64_t moved = items[i - 1];
        items[i - 1] = items[other];
        items[other] = moved;
    }
}

static void scan_shuffled_ranges(const scanner *with, const random_case *made,
                                 random_source *random, occurrences *found)
{
    uint64_t *ranges = calloc(made->length + 1, sizeof *ranges); /* from << 32 | to */
    require(ranges != NULL);
    size_t count = 0;
    for (size_t from = 0, limit = any_size_limit(random); from < made->length;) {
        size_t to = b2_min(made->length, from + random_between(random, 1, limit));
        ranges[count++] = (uint64_t)from << 32 | to;
        from = to;
    }
    shuffle(ranges, count, random);
    for (size_t i = 0; i < count; i++) {
        require(bouma2_scan_range(with->scratch, made->input, made->length, ranges[i] >> 32,
                                  (uint32_t)ranges[i], record, found) == BOUMA2_OK);
    }
    free(ranges);
}

static void shuffled_ranges_add_up(void **state)
{
    (void)state;
    compare_with_naive_search(scan_shuffled_ranges, false, false);
}

/* Each chunk is a copy of its own, so that a sanitizer sees any read beyond it. */
static void scan_as_stream(const scanner *with, const random_case *made, random_source *random,
                           occurrences *found)
{
    bouma2_stream *stream;
    require(bouma2_stream_new(with->matcher, &stream) == BOUMA2_OK);
    for (size_t round = 0; round < 2; round++) {
        found->count = 0;
        for (size_t at = 0, limit = any_size_limit(random); at < made->length;) {
            size_t size = b2_min(made->length - at, random_below(random, limit + 1));
            uint8_t *chunk = malloc(b2_max(size, 1));
            require(chunk != NULL);
            memcpy(chunk, made->input + at, size);
            size_t before = found->count;
            require(bouma2_stream_push(stream, with->scratch, chunk, size, record, found) ==
                    BOUMA2_OK);
            for (size_t i = before; i < found->count && !made->options.leftmost; i++) {
                require(found->list[i].end > at && found->list[i].end <= at + size);
            }
            free(chunk);
            at += size;
        }
        require(bouma2_stream_finish(stream, record, found) == BOUMA2_OK);
        expect_in_order(found);
    }
    bouma2_stream_free(stream);
}

static void chunks_give_the_matches_of_the_whole(void **state)
{
    (void)state;
    compare_with_naive_search(scan_as_stream, false, true);
}

static void chunks_give_the_leftmost_longest_of_the_whole(void **state)
{
    (void)state;
    compare_with_naive_search(scan_as_stream, true, true);
}

static void harvest_then_resolve(const scanner *with, const random_case *made,
                                 random_source *random, occurrences *found)
{
    size_t capacity = BOUMA2_MIN_HARVEST + any_size_limit(random) - 1;
    bouma2_hit *hits = calloc(made->length * (B2_MAX_TIERS + 1) + capacity, sizeof *hits);
    require(hits != NULL);
    size_t total = 0;
    for (size_t from = 0; from < made->length;) {
        size_t before = from;
        size_t count;
        require(bouma2_harvest(with->scratch, made->input, made->length, &from, made->length,
                               hits + total, capacity, &count) == BOUMA2_OK);
        require(count <= capacity && from > before);
        for (; count != 0; count--, total++) {
            require(bouma2_hit_offset(hits[total]) >= before);
            before = bouma2_hit_offset(hits[total]);
            require(before < from);
        }
    }
    bool shuffled = random_below(random, 3) == 0;
    shuffle(hits, shuffled ? total : 0, random);
    for (size_t at = 0, limit = any_size_limit(random); at < total;) {
        size_t count = b2_min(total - at, random_between(random, 1, limit));
        require(bouma2_resolve(with->scratch, made->input, made->length, hits + at, count, record,
                               found) == BOUMA2_OK);
        at += count;
    }
    if (!shuffled) {
        expect_in_order(found);
    }
    free(hits);
}

static void harvested_hits_resolve_in_any_order(void **state)
{
    (void)state;
    compare_with_naive_search(harvest_then_resolve, false, false);
}

typedef struct {
    const random_case *made;
    bouma2_scratch *scratch;
    size_t from, to;
    occurrences found;
    bouma2_status status;
} range_job;

static void *scan_one_range(void *context)
{
    range_job *job = context;
    job->status = bouma2_scan_range(job->scratch, job->made->input, job->made->length, job->from,
                                    job->to, record, &job->found);
    return NULL;
}

static void scan_on_threads(const scanner *with, const random_case *made, random_source *random,
                            occurrences *found)
{
    enum {
        THREADS = 3
    };
    range_job jobs[THREADS];
    pthread_t threads[THREADS];
    for (size_t i = 0, from = 0; i < THREADS; from = jobs[i++].to) {
        size_t to = i + 1 == THREADS ? made->length : random_between(random, from, made->length);
        jobs[i] = (range_job){.made = made, .from = from, .to = to};
        require(bouma2_scratch_new(with->matcher, &jobs[i].scratch) == BOUMA2_OK);
        require(pthread_create(&threads[i], NULL, scan_one_range, &jobs[i]) == 0);
    }
    for (size_t i = 0; i < THREADS; i++) {
        require(pthread_join(threads[i], NULL) == 0 && jobs[i].status == BOUMA2_OK);
        for (size_t j = 0; j < jobs[i].found.count; j++) {
            occurrence one = jobs[i].found.list[j];
            record(found, one.id, one.start, one.end);
        }
        free(jobs[i].found.list);
        bouma2_scratch_free(jobs[i].scratch);
    }
}

static void threads_share_one_matcher(void **state)
{
    (void)state;
    compare_with_naive_search(scan_on_threads, false, false);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shuffled_ranges_add_up),
        cmocka_unit_test(chunks_give_the_matches_of_the_whole),
        cmocka_unit_test(chunks_give_the_leftmost_longest_of_the_whole),
        cmocka_unit_test(harvested_hits_resolve_in_any_order),
        cmocka_unit_test(threads_share_one_matcher),
    };
    return run_test_group(tests);
}
