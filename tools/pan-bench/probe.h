/* Searches for Pandemonium's worst cases, which a race's mean speed would hide. */
#ifndef PAN_BENCH_PROBE_H
#define PAN_BENCH_PROBE_H

#include "workload.h"

typedef struct {
    const char *name;
    const char *header;
    /* Prints the TSV rows of one regex workload. False if Pandemonium counted wrongly. */
    bool (*run)(const manifest *list, const workload *work, size_t trials);
} probe;

extern const probe rules_probe;  /* each rule alone, against PCRE2's JIT on each line */
extern const probe stalls_probe; /* the slowest single call */
extern const probe growth_probe; /* ten times an input against once, for every input */

#endif
