/* An entry is its contents and then their hash. It appears whole, by a rename, or not at all. */
#include "cache.h"

#include <err.h>
#include <errno.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define GOLDEN_RATIO UINT64_C(0x9e3779b97f4a7c15)

static uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * GOLDEN_RATIO;
    return hash ^ (hash >> 29);
}

static uint64_t hash_bytes(uint64_t hash, const char *bytes, size_t length)
{
    hash = mix(hash, length + 1);
    for (size_t at = 0; at < length; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, bytes + at, length - at < sizeof word ? length - at : sizeof word);
        hash = mix(hash, word);
    }
    return hash;
}

void cache_key_add(cache_key *key, const void *bytes, size_t length)
{
    key->hash = hash_bytes(key->hash, bytes, length);
}

void cache_key_add_lines(cache_key *key, const text_file *lines)
{
    for (size_t i = 0; i < lines->count; i++) {
        cache_key_add(key, lines->lines[i].data, lines->lines[i].length);
    }
}

static char *entry_path(const cache_key *key)
{
    char *path = NULL;
    if (asprintf(&path, "%s/%s-%016" PRIx64, key->folder, key->kind, key->hash) < 0) {
        errx(EXIT_TROUBLE, "out of memory");
    }
    return path;
}

byte_span cache_load(const cache_key *key)
{
    if (!key->folder) {
        return (byte_span){0};
    }
    char *path = entry_path(key);
    byte_span entry = access(path, F_OK) == 0 ? read_whole_file(path) : (byte_span){0};
    uint64_t hash = 0;
    bool whole = entry.length >= sizeof hash;
    if (whole) {
        entry.length -= sizeof hash;
        memcpy(&hash, entry.data + entry.length, sizeof hash);
        whole = hash == hash_bytes(key->hash, entry.data, entry.length);
    }
    if (entry.data && !whole) {
        warnx("%s is damaged, and is made again", path);
        free(entry.data);
        entry = (byte_span){0};
    }
    free(path);
    return entry;
}

void cache_store(const cache_key *key, const void *bytes, size_t length)
{
    if (!key->folder) {
        return;
    }
    if (mkdir(key->folder, ACCESSPERMS) != 0 && errno != EEXIST) {
        err(EXIT_TROUBLE, "cannot make the cache %s", key->folder);
    }
    char *path = entry_path(key);
    char *draft = NULL;
    if (asprintf(&draft, "%s.%ld", path, (long)getpid()) < 0) {
        errx(EXIT_TROUBLE, "out of memory");
    }
    uint64_t hash = hash_bytes(key->hash, bytes, length);
    FILE *file = fopen(draft, "wb");
    if (!file || fwrite(bytes, 1, length, file) != length ||
        fwrite(&hash, sizeof hash, 1, file) != 1 || fclose(file) != 0 || rename(draft, path) != 0) {
        err(EXIT_TROUBLE, "cannot write %s", draft);
    }
    free(draft);
    free(path);
}
