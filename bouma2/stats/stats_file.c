/*
 * The statistics file, version 1. All numbers are little-endian.
 *
 *   8 bytes   "BOUMA2ST"
 *   4         version
 *   4         number of entries
 *   8         bytes seen
 *   10 each   entries in ascending order: two bytes, then their count, which is not 0
 *   8         FNV-1a hash of all that precedes it
 */
#include "stats/stats.h"

#define VERSION 1U
#define MAGIC_SIZE 8U
#define VERSION_AT MAGIC_SIZE
#define ENTRIES_AT 12U
#define SIZE_AT 16U
#define HEADER_SIZE 24U
#define ENTRY_SIZE 10U
#define CHECKSUM_SIZE 8U
#define FNV_OFFSET 0xCBF29CE484222325U
#define FNV_PRIME 0x100000001B3U

static const uint8_t magic[MAGIC_SIZE] = {'B', 'O', 'U', 'M', 'A', '2', 'S', 'T'};

static uint64_t checksum(uint64_t hash, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        hash = (hash ^ bytes[i]) * FNV_PRIME;
    }
    return hash;
}

static void put_number(uint8_t *bytes, uint64_t value, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        bytes[i] = (uint8_t)(value >> 8 * i);
    }
}

static uint64_t get_number(const uint8_t *bytes, size_t size)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++) {
        value |= (uint64_t)bytes[i] << 8 * i;
    }
    return value;
}

bouma2_status bouma2_stats_save(const bouma2_stats *stats, bouma2_write_fn write, void *context)
{
    if (stats == NULL || write == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    size_t entries = 0;
    for (size_t pair = 0; pair < B2_PAIRS; pair++) {
        entries += stats->pairs[pair] != 0;
    }
    uint8_t piece[256 * ENTRY_SIZE];
    memcpy(piece, magic, MAGIC_SIZE);
    put_number(piece + VERSION_AT, VERSION, 4);
    put_number(piece + ENTRIES_AT, entries, 4);
    put_number(piece + SIZE_AT, stats->size, 8);
    uint64_t hash = checksum(FNV_OFFSET, piece, HEADER_SIZE);
    bool written = write(context, piece, HEADER_SIZE) == 0;
    for (size_t first = 0; first < 256 && written; first++) {
        size_t size = 0;
        for (size_t second = 0; second < 256; second++) {
            if (stats->pairs[first << 8 | second] != 0) {
                put_number(piece + size, first | second << 8, 2);
                put_number(piece + size + 2, stats->pairs[first << 8 | second], 8);
                size += ENTRY_SIZE;
            }
        }
        hash = checksum(hash, piece, size);
        written = size == 0 || write(context, piece, size) == 0;
    }
    put_number(piece, hash, CHECKSUM_SIZE);
    return written && write(context, piece, CHECKSUM_SIZE) == 0 ? BOUMA2_OK : BOUMA2_STOPPED;
}

static bouma2_status check_frame(const uint8_t *file, size_t length)
{
    if (length < ENTRIES_AT || memcmp(file, magic, MAGIC_SIZE) != 0) {
        return BOUMA2_ERROR_FORMAT;
    }
    uint64_t version = get_number(file + VERSION_AT, 4);
    if (version > VERSION) {
        return BOUMA2_ERROR_VERSION;
    }
    if (version != VERSION || length < HEADER_SIZE ||
        length != HEADER_SIZE + get_number(file + ENTRIES_AT, 4) * ENTRY_SIZE + CHECKSUM_SIZE) {
        return BOUMA2_ERROR_FORMAT;
    }
    size_t checked = length - CHECKSUM_SIZE;
    bool intact = checksum(FNV_OFFSET, file, checked) == get_number(file + checked, CHECKSUM_SIZE);
    return intact ? BOUMA2_OK : BOUMA2_ERROR_FORMAT;
}

static bool read_entries(bouma2_stats *stats, const uint8_t *file, size_t length)
{
    stats->size = get_number(file + SIZE_AT, 8);
    size_t lowest_allowed = 0;
    for (size_t at = HEADER_SIZE; at < length - CHECKSUM_SIZE; at += ENTRY_SIZE) {
        size_t pair = (size_t)file[at] << 8 | file[at + 1];
        uint64_t count = get_number(file + at + 2, 8);
        if (pair < lowest_allowed || count == 0 || count > stats->size - stats->pair_total) {
            return false;
        }
        lowest_allowed = pair + 1;
        stats->pairs[pair] = count;
        stats->singles[file[at]] += count;
        stats->pair_total += count;
    }
    return true;
}

bouma2_status bouma2_stats_load(const void *bytes, size_t length, bouma2_stats **stats)
{
    if (stats == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    *stats = NULL;
    if (bytes == NULL) {
        return length == 0 ? BOUMA2_ERROR_FORMAT : BOUMA2_ERROR_ARGUMENT;
    }
    bouma2_status status = check_frame(bytes, length);
    if (status == BOUMA2_OK) {
        status = bouma2_stats_new(stats);
    }
    if (status == BOUMA2_OK && !read_entries(*stats, bytes, length)) {
        bouma2_stats_free(*stats);
        *stats = NULL;
        status = BOUMA2_ERROR_FORMAT;
    }
    return status;
}
