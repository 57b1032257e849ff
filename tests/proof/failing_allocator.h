/*
 * Replaces malloc for the whole process, so that allocations in PCRE2, GLPK and libc fail too.
 * It needs glibc, and works under the address sanitizer.
 */
#ifndef TESTS_PROOF_FAILING_ALLOCATOR_H
#define TESTS_PROOF_FAILING_ALLOCATOR_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    SCENARIO_FINISHED, /* and then its digest must be the usual one */
    SCENARIO_OUT_OF_MEMORY,
    SCENARIO_WRONG_ERROR
} scenario_end;

/* Uses a library from start to end, frees everything, and sums what it reported into *digest. */
typedef scenario_end (*scenario)(uint64_t *digest);

/* Runs the scenario twice for each allocation that it makes. Once, that allocation alone fails: the
 * scenario must repeat the call and finish. Once, all from there on fail. Neither may leak. */
void fail_each_allocation(scenario run);

/* Repeats a call that ran out of memory, once. */
#define WITH_RETRY(status, out_of_memory, call)                                                    \
    (((status) = (call)) == (out_of_memory) ? ((status) = (call)) : (status))

#endif
