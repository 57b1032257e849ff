/* A matcher's figures, as numbers and as text. */
#include "inspect/info.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "kernels/kernel.h"

void b2_print(b2_printer *printer, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): wrong when run on several files */
    int length = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!printer->stopped && length > 0) {
        size_t size = b2_min((size_t)length, sizeof text - 1);
        printer->stopped = printer->write(printer->context, text, size) != 0;
    }
}

const b2_tier *b2_tier_of_motif(const bouma2_matcher *matcher, size_t index)
{
    for (size_t i = 0; matcher != NULL && i < matcher->tier_count; i++) {
        if (index - matcher->tiers[i].first_motif < matcher->tiers[i].motif_count) {
            return &matcher->tiers[i];
        }
    }
    return NULL;
}

static size_t map_bytes(const b2_tier *tier)
{
    return tier->map.sieve != NULL ? sizeof *tier->map.sieve
                                   : sizeof *tier->map.cells << (32 - tier->map.shift);
}

static size_t slot_and_contour_bytes(const b2_tier *tier)
{
    return b2_slot_count(tier) * sizeof *tier->slots + b2_contour_bytes(tier);
}

static size_t trie_bytes(const b2_tries *tries)
{
    return tries->state_capacity * sizeof *tries->states +
           tries->edge_capacity * sizeof *tries->edges;
}

static size_t matcher_bytes(const bouma2_matcher *matcher)
{
    const b2_words *words = &matcher->words;
    size_t bytes =
        sizeof *matcher + trie_bytes(&matcher->tries) +
        matcher->motif_count * sizeof *matcher->motifs +
        words->count * (sizeof *words->list + (words->terms != NULL ? sizeof *words->terms : 0)) +
        (words->text_size + B2_TEXT_PADDING) * (words->ignored != NULL ? 2 : 1);
    for (size_t i = 0; i < matcher->tier_count; i++) {
        bytes += map_bytes(&matcher->tiers[i]) + slot_and_contour_bytes(&matcher->tiers[i]);
    }
    return bytes;
}

static double motif_rate(const bouma2_matcher *matcher)
{
    double hits = 0;
    double lookups = 0;
    for (size_t i = 0; i < matcher->tier_count; i++) {
        hits += matcher->tiers[i].motif_rate / matcher->tiers[i].map.stride;
        lookups += 1.0 / matcher->tiers[i].map.stride;
    }
    return matcher->tier_count != 0 ? hits / lookups : 0;
}

static size_t state_count(const bouma2_matcher *matcher)
{
    return b2_max(matcher->tries.state_count, 1) - 1;
}

static size_t terminal_count(const bouma2_matcher *matcher)
{
    size_t count = 0;
    for (size_t i = 0; i < matcher->tier_count; i++) {
        count += matcher->tiers[i].word_count * matcher->tiers[i].map.stride;
    }
    return count;
}

double bouma2_matcher_info(const bouma2_matcher *matcher, bouma2_info info)
{
    if (matcher == NULL) {
        return -1;
    }
    switch (info) {
    case BOUMA2_INFO_WORDS:
        return (double)matcher->words.count;
    case BOUMA2_INFO_LONGEST_WORD:
        return (double)matcher->words.longest;
    case BOUMA2_INFO_BYTES:
        return (double)matcher_bytes(matcher);
    case BOUMA2_INFO_KERNEL:
        return matcher->settings.kernel->name;
    case BOUMA2_INFO_MOTIFS:
        return (double)matcher->motif_count;
    case BOUMA2_INFO_MOTIF_RATE:
        return motif_rate(matcher);
    case BOUMA2_INFO_TRIE_NODES:
        return (double)(state_count(matcher) + terminal_count(matcher));
    case BOUMA2_INFO_COVER_COST:
        return matcher->cover_cost;
    case BOUMA2_INFO_COVER_BOUND:
        return matcher->cover_bound;
    case BOUMA2_INFO_COVER_GAP:
        return matcher->cover_cost > 0 ? 1 - matcher->cover_bound / matcher->cover_cost : 0;
    }
    return -1;
}

bouma2_status bouma2_matcher_motif(const bouma2_matcher *matcher, size_t index,
                                   unsigned char bytes[BOUMA2_MAX_MOTIF_WIDTH], size_t *width,
                                   size_t *mappings)
{
    const b2_tier *tier = b2_tier_of_motif(matcher, index);
    if (tier == NULL || bytes == NULL || width == NULL || mappings == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    *width = tier->map.width;
    *mappings = matcher->motifs[index].mappings;
    memcpy(bytes, b2_member_of(&matcher->words, matcher->motifs[index].example).motif, *width);
    return BOUMA2_OK;
}

bouma2_status bouma2_matcher_describe(const bouma2_matcher *matcher, bouma2_write_fn write,
                                      void *context)
{
    if (matcher == NULL || write == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    b2_printer out = {write, context, false};
    for (size_t i = 0; i < matcher->tier_count; i++) {
        const b2_tier *tier = &matcher->tiers[i];
        b2_print(&out, "tier %zu: %zu words, motifs of %u bytes at stride %u\n", i + 1,
                 tier->word_count, tier->map.width, tier->map.stride);
        if (matcher->words.terms != NULL && matcher->extents[i].max_end != UINT64_MAX) {
            b2_print(&out, "  only up to offset %" PRIu64 "\n", matcher->extents[i].max_end);
        }
        b2_print(&out, "  %zu motifs, estimated rate %.3g, at most %zu mappings in a trie\n",
                 tier->motif_count, tier->motif_rate, tier->largest_slot);
        b2_print(&out, "  motif map (%s) %zu bytes, slots and contours %zu bytes\n",
                 tier->map.sieve != NULL ? "sieve" : "cells", map_bytes(tier),
                 slot_and_contour_bytes(tier));
    }
    if (matcher->shortest_run != 0) {
        b2_print(&out, "runs: %zu words of one repeated byte\n",
                 matcher->words.count - matcher->run_words[0]);
    }
    b2_print(&out, "tries: %zu states, %zu terminals, %zu bytes\n", state_count(matcher),
             terminal_count(matcher), trie_bytes(&matcher->tries));
    return out.stopped ? BOUMA2_STOPPED : BOUMA2_OK;
}
