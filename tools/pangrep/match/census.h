/* What a search must know of every byte, whatever the rules: line ends, NULs and marks. */
#ifndef PANGREP_CENSUS_H
#define PANGREP_CENSUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t separators;
    bool has_nul;
    bool may_have_mark;
} census;

census take_census(const char *data, size_t length, char separator);

#endif
