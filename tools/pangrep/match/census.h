/* What a search must know of every byte, whatever the rules: line ends, NULs and marks. */
#ifndef PANGREP_CENSUS_H
#define PANGREP_CENSUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t separators;
    bool is_unusual; /* there is a NUL, or a byte outside ASCII */
} census;

census take_census(const char *data, size_t length, char separator);

/* Copies the bytes, with a separator in place of each NUL. */
void replace_nuls(char *restrict copy, const char *restrict data, size_t length, char separator);

#endif
