#include "kernels/runs.h"

size_t b2_run_end(const uint8_t *data, size_t from, size_t limit)
{
    uint8_t byte = data[from];
    for (; from + 8 <= limit; from += 8) {
        uint64_t differing = b2_load8(data + from) ^ b2_each_byte(byte);
        if (differing != 0) {
            return from + (size_t)__builtin_ctzll(differing) / 8;
        }
    }
    while (from < limit && data[from] == byte) {
        from++;
    }
    return from;
}

static size_t offset_of(const b2_scaled_hits *hits, size_t index)
{
    return (hits->list[index] - hits->origin) * hits->scale;
}

/* Moves the hits [from, to) down to follow those kept so far, and returns the number kept. */
static size_t keep(uint16_t *list, size_t kept, size_t from, size_t to)
{
    if (kept != from) {
        memmove(list + kept, list + from, (to - from) * sizeof *list);
    }
    return kept + to - from;
}

size_t b2_drop_hits_in_runs(const bouma2_matcher *matcher, const b2_motif_map *map,
                            const uint8_t *data, size_t length, b2_scaled_hits hits)
{
    const size_t step = B2_HITS_IN_A_RUN / 2;
    size_t stride = map->stride;
    size_t kept = 0;
    size_t settled = 0;  /* hits before this have been kept or dropped */
    size_t measured = 0; /* the end of the last run */
    for (size_t i = 0; i + step < hits.count; i += step) {
        size_t at = offset_of(&hits, i);
        size_t later = offset_of(&hits, i + step);
        if (B2_LIKELY((later - at != step * stride) | (data[at] != data[later])) || at < measured) {
            continue;
        }
        size_t margin = matcher->run_margins[data[at] & ~matcher->words.fold];
        size_t start = at;
        while (start > measured && at - start < step * stride && data[start - 1] == data[at]) {
            start--;
        }
        size_t reach = offset_of(&hits, hits.count - 1) + map->width + margin;
        measured = b2_run_end(data, at, b2_min(reach, length));
        size_t first = b2_max(i - b2_min(i, step), settled);
        while (first < hits.count && offset_of(&hits, first) < start + margin) {
            first++;
        }
        if (margin == B2_NO_MARGIN || first == hits.count ||
            offset_of(&hits, first) + map->width + margin > measured) {
            continue;
        }
        /* Every lookup within the run sees the same bytes, so all are hits. */
        size_t dropped =
            b2_strides_in(map, measured - margin - map->width - offset_of(&hits, first)) + 1;
        kept = keep(hits.list, kept, settled, first);
        settled = b2_min(first + dropped, hits.count);
        i = b2_max(settled, i + step) - step;
    }
    return keep(hits.list, kept, settled, hits.count);
}
