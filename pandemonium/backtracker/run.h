/* Runs a program over one record. */
#ifndef PAN_BACKTRACKER_RUN_H
#define PAN_BACKTRACKER_RUN_H

#include "backtracker/program.h"
#include "regex/regex.h"

#define PAN_MAX_WAYPOINTS 2048U

/* What to do on coming back to an instruction: try its other way from `at`, or a run's other ends
 * from `at` to `last`, or put back the offset that it saved over. */
typedef struct {
    const pan_instruction *step;
    union {
        const uint8_t *at;
        size_t offset;
    };
    const uint8_t *last;
} pan_waypoint;

/* A program, aimed at a record that has PAN_MARGIN readable bytes on either side. */
typedef struct {
    const pan_instruction *steps;
    const uint8_t *pool;
    pan_characters *characters;
    const pan_program *program;
    const uint8_t *begin, *end; /* the record, as the pattern sees it */
    pan_span *spans;            /* room for all that the program saves */
    size_t span_count;
    int64_t budget; /* steps left */
    pan_waypoint *bottom, *top;
} pan_attempts;

/* Finds the first match that starts from `from` to `until`. It gives up when the budget or the
 * waypoints run out. */
typedef pan_run_result pan_program_runner(pan_attempts *attempts, size_t from, size_t until,
                                          bool not_empty);

extern pan_program_runner *const pan_portable_runner,
    *const pan_avx2_runner, *const pan_avx512_runner, *const pan_neon_runner;

static inline pan_program_runner *pan_program_runner_for(pan_kernel kernel)
{
    switch (kernel) {
#if defined(PAN_X86_KERNELS)
    case PAN_KERNEL_AVX512:
        return pan_avx512_runner;
    case PAN_KERNEL_AVX2:
        return pan_avx2_runner;
#elif defined(PAN_ARM_KERNELS)
    case PAN_KERNEL_NEON:
        return pan_neon_runner;
#endif
    default:
        return pan_portable_runner;
    }
}

#endif
