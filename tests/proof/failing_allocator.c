#include "failing_allocator.h"

#include "support/check.h"

#include <errno.h>
#include <stdatomic.h>

#define MAX_LIVE_BLOCKS 16384U

/* These run before a sanitizer has set itself up. */
#define UNSANITIZED __attribute__((no_sanitize("address", "thread", "undefined")))

/* A sanitizer's allocator if there is one, else glibc's. */
#define DECLARE_REAL(result, name, parameters)                                                     \
    result sanitizer_##name parameters __asm__("__interceptor_" #name) __attribute__((weak));      \
    result glibc_##name parameters __asm__("__libc_" #name)
#define REAL(name) (sanitizer_##name != NULL ? sanitizer_##name : glibc_##name)

DECLARE_REAL(void *, malloc, (size_t));
DECLARE_REAL(void *, calloc, (size_t, size_t));
DECLARE_REAL(void *, realloc, (void *, size_t));
DECLARE_REAL(void *, memalign, (size_t, size_t));
DECLARE_REAL(void, free, (void *));

static struct {
    bool armed;
    size_t first_failure, last_failure;
    atomic_size_t requests;
    atomic_flag lock;
    void *live[MAX_LIVE_BLOCKS];
    size_t live_count;
} allocator = {.lock = ATOMIC_FLAG_INIT};

UNSANITIZED static bool must_fail(void)
{
    if (!allocator.armed) {
        return false;
    }
    size_t request = allocator.requests++;
    if (request < allocator.first_failure || request > allocator.last_failure) {
        return false;
    }
    errno = ENOMEM;
    return true;
}

/* Notes that `freed` has gone and `made` has come; either may be NULL. Returns `made`. */
UNSANITIZED static void *track(void *freed, void *made)
{
    if (!allocator.armed) {
        return made;
    }
    while (atomic_flag_test_and_set(&allocator.lock)) {
    }
    for (size_t i = allocator.live_count; freed != NULL && i > 0; i--) {
        if (allocator.live[i - 1] == freed) {
            allocator.live[i - 1] = allocator.live[--allocator.live_count];
            break;
        }
    }
    if (made != NULL) {
        if (allocator.live_count == MAX_LIVE_BLOCKS) {
            abort();
        }
        allocator.live[allocator.live_count++] = made;
    }
    atomic_flag_clear(&allocator.lock);
    return made;
}

UNSANITIZED void *malloc(size_t size)
{
    return must_fail() ? NULL : track(NULL, REAL(malloc)(size));
}

UNSANITIZED void *calloc(size_t nmemb, size_t size)
{
    return must_fail() ? NULL : track(NULL, REAL(calloc)(nmemb, size));
}

UNSANITIZED void *realloc(void *ptr, size_t size)
{
    return must_fail() ? NULL : track(ptr, REAL(realloc)(ptr, size));
}

UNSANITIZED void *aligned_alloc(size_t alignment, size_t size)
{
    return must_fail() ? NULL : track(NULL, REAL(memalign)(alignment, size));
}

UNSANITIZED int posix_memalign(void **memptr, size_t alignment, size_t size)
{
    void *block = aligned_alloc(alignment, size);
    if (block == NULL) {
        return ENOMEM;
    }
    *memptr = block;
    return 0;
}

UNSANITIZED void free(void *ptr)
{
    track(ptr, NULL);
    REAL(free)(ptr);
}

static scenario_end run_failing(scenario run, size_t first, size_t last, uint64_t *digest)
{
    allocator.first_failure = first;
    allocator.last_failure = last;
    allocator.requests = 0;
    allocator.live_count = 0;
    allocator.armed = true;
    *digest = 0;
    scenario_end end = run(digest);
    allocator.armed = false;
    return end;
}

/* Returns whether the scenario ran out of memory. */
static bool check_run(scenario run, size_t first, size_t last, uint64_t usual_digest)
{
    uint64_t digest = 0;
    scenario_end end = run_failing(run, first, last, &digest);
    const char *fault = NULL;
    if (end == SCENARIO_WRONG_ERROR) {
        fault = "the error is not about memory";
    } else if (end == SCENARIO_OUT_OF_MEMORY && first == last) {
        fault = "the call could not be repeated";
    } else if (end == SCENARIO_FINISHED && digest != usual_digest) {
        fault = "the answers changed, with no error";
    } else if (allocator.live_count > 0) {
        fault = "memory leaked";
    }
    if (fault != NULL) {
        fail_msg("failing allocation %zu%s: %s", first, first == last ? "" : " and all later",
                 fault);
    }
    return end == SCENARIO_OUT_OF_MEMORY;
}

void fail_each_allocation(scenario run)
{
    /* The first run also makes what libc keeps for good, such as the stack of a thread. */
    uint64_t usual_digest = 0;
    assert_int_equal(run(&usual_digest), SCENARIO_FINISHED);
    assert_int_not_equal(usual_digest, 0);
    check_run(run, SIZE_MAX, SIZE_MAX, usual_digest);
    size_t allocations = allocator.requests;
    size_t refusals = 0;
    for (size_t i = 0; i < allocations; i++) {
        check_run(run, i, i, usual_digest);
        refusals += check_run(run, i, SIZE_MAX, usual_digest);
    }
    print_message("%zu allocations failed in turn\n", allocations);
    assert_true(refusals > allocations / 2);
}
