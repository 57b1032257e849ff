#include "stats/stats.h"

bouma2_status bouma2_stats_new(bouma2_stats **stats)
{
    if (stats == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    *stats = calloc(1, sizeof **stats);
    return *stats != NULL ? BOUMA2_OK : BOUMA2_ERROR_MEMORY;
}

void bouma2_stats_free(bouma2_stats *stats)
{
    free(stats);
}

bouma2_status bouma2_stats_learn(bouma2_stats *stats, const void *sample, size_t length)
{
    if (stats == NULL || (sample == NULL && length != 0)) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    if (length > UINT64_MAX - stats->size) {
        return BOUMA2_ERROR_LIMIT;
    }
    const uint8_t *bytes = sample;
    for (size_t i = 1; i < length; i++) {
        stats->singles[bytes[i - 1]]++;
        stats->pairs[bytes[i - 1] << 8 | bytes[i]]++;
    }
    stats->size += length;
    stats->pair_total += b2_max(length, 1) - 1;
    return BOUMA2_OK;
}

uint64_t bouma2_stats_size(const bouma2_stats *stats)
{
    return stats != NULL ? stats->size : 0;
}

double bouma2_stats_rate(const bouma2_stats *stats, const void *bytes, size_t length)
{
    const uint8_t *string = bytes;
    float surprise = 0;
    for (size_t i = 0; string != NULL && i < length; i++) {
        surprise += b2_surprise(stats, i == 0 ? B2_NO_BYTE : string[i - 1], string[i]);
    }
    return b2_string_chance(surprise, length);
}
