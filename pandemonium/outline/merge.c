/* Appends the patterns of one catalog to another. Node numbers shift, and texts and classes are
 * interned again. The patterns go in last, so a failure leaves nothing behind that is used. */
#include "outline/merge.h"

#include <stdlib.h>

typedef struct {
    pan_outlines *into;
    const pan_outlines *from;
    uint32_t *classes, *texts; /* the new number of each */
    uint32_t shift;
} renumbering;

static uint32_t moved(const renumbering *map, uint32_t node)
{
    return node == PAN_NO_NODE ? node : node + map->shift;
}

static bool share_values(renumbering *map)
{
    const pan_outlines *from = map->from;
    bool done = true;
    for (size_t i = 0; done && i < from->classes.count; i++) {
        const pan_class *class = &from->classes.items[i];
        done = pan_add_class(map->into, &(pan_members){class->set, class->leads}, &map->classes[i]);
    }
    for (size_t i = 0; done && i < from->texts.strings.count; i++) {
        const pan_interned *text = &from->texts.strings.items[i];
        done = pan_intern(&map->into->texts, from->texts.bytes.items + text->offset, text->length,
                          &map->texts[i]);
        if (done) {
            map->into->texts.strings.items[map->texts[i]].uses += text->uses - 1;
        }
    }
    for (size_t i = 0; done && i < from->rare_cases.count; i++) {
        done = pan_add_rare_case(map->into, from->rare_cases.items[i]);
    }
    map->into->strays_matter |= from->strays_matter;
    return done;
}

static pan_node renumber(const renumbering *map, pan_node node)
{
    node.sibling = moved(map, node.sibling);
    for (pan_direction way = PAN_FORWARD; way <= PAN_BACKWARD; way++) {
        node.next[way] = moved(map, node.next[way]);
        node.follow[way] = pan_follow_class(map->classes[node.follow[way]]);
    }
    if (node.kind == PAN_NODE_TEXT) {
        node.max = map->texts[node.max];
        node.value = map->into->texts.strings.items[node.max].offset;
    } else if (node.kind == PAN_NODE_RUN) {
        node.value = map->classes[node.value];
    } else if (node.kind != PAN_NODE_EDGE) {
        node.value = moved(map, node.value);
    }
    return node;
}

static bool append_outlines(renumbering *map)
{
    const pan_outlines *from = map->from;
    size_t count = from->nodes.count - PAN_RESERVED_NODES;
    map->shift = (uint32_t)(map->into->nodes.count - PAN_RESERVED_NODES);
    map->classes = calloc(from->classes.count + from->texts.strings.count, sizeof *map->classes);
    if (map->classes == NULL) {
        return false;
    }
    map->texts = map->classes + from->classes.count;
    bool done = map->into->nodes.count + count < UINT32_MAX && share_values(map) &&
                pan_reserve(&map->into->nodes, count);
    for (size_t i = 0; done && i < count; i++) {
        map->into->nodes.items[map->into->nodes.count++] =
            renumber(map, from->nodes.items[PAN_RESERVED_NODES + i]);
    }
    free(map->classes);
    return done;
}

pan_status pan_merge_catalogs(pan_catalog *into, const pan_catalog *from)
{
    if (into->patterns.count + from->patterns.count > PAN_MAX_PATTERNS ||
        into->sources.count + from->sources.count > PAN_MAX_TOTAL_LENGTH) {
        return PAN_ERROR_LIMIT;
    }
    renumbering map = {.into = &into->outlines, .from = &from->outlines};
    uint32_t sources = (uint32_t)into->sources.count;
    uint32_t names = (uint32_t)into->names.count;
    if (!pan_reserve(&into->patterns, from->patterns.count) ||
        !pan_reserve(&into->names, from->names.count) ||
        !pan_append(&into->sources, from->sources.items, from->sources.count) ||
        !append_outlines(&map)) {
        return PAN_ERROR_MEMORY;
    }
    for (size_t i = 0; i < from->names.count; i++) {
        pan_group named = from->names.items[i];
        into->names.items[into->names.count++] = (pan_group){named.group, named.text + sources};
    }
    for (size_t i = 0; i < from->patterns.count; i++) {
        pan_pattern pattern = from->patterns.items[i];
        pattern.source += sources;
        pattern.names += names;
        pattern.first = moved(&map, pattern.first);
        for (size_t q = 0; q < PAN_MAX_QUERIES; q++) {
            pattern.queries[q] = moved(&map, pattern.queries[q]);
        }
        into->patterns.items[into->patterns.count++] = pattern;
    }
    into->bare_words += from->bare_words;
    return PAN_OK;
}
