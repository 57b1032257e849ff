/* The options of a set, as pan_builder_set leaves them. */
#ifndef PAN_BASE_OPTIONS_H
#define PAN_BASE_OPTIONS_H

#include <stdbool.h>

#include "pandemonium.h"

typedef struct {
    uint8_t separator;
    bool crlf, jit;
    uint32_t match_limit;
    size_t memory_limit;
    pan_kernel kernel;
    uint64_t shuffle;
    uint32_t solver_effort;
    size_t call_length; /* 0 for large buffers */
} pan_options;

#endif
