/* Keeps what is slow to make in a folder, under a hash of all that it was made from. */
#ifndef PAN_BENCH_CACHE_H
#define PAN_BENCH_CACHE_H

#include <stdint.h>

#include "files.h"

typedef struct {
    const char *folder; /* NULL keeps nothing */
    const char *kind;   /* begins the file's name; a new layout of the contents takes a new kind */
    uint64_t hash;
} cache_key;

void cache_key_add(cache_key *key, const void *bytes, size_t length);
void cache_key_add_lines(cache_key *key, const text_file *lines);

/* The data, which the caller frees, is NULL if the entry is missing or damaged. */
byte_span cache_load(const cache_key *key);

/* Exits with a message if the folder cannot be written. Several runs may share a folder. */
void cache_store(const cache_key *key, const void *bytes, size_t length);

#endif
