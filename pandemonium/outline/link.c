/* Threads an outline's tree into a graph, once for each direction. Only yes or no is asked of an
 * outline, so links pass by looks, and by optional nodes that nothing follows. */
#include "outline/link.h"

#include <string.h>

/* Nodes searched for the bytes that may follow a run; past this, any may. */
enum {
    FOLLOW_SEARCH = 48
};

static uint32_t reverse(pan_node *nodes, uint32_t first)
{
    uint32_t reversed = PAN_NO_NODE;
    while (first != PAN_NO_NODE) {
        uint32_t rest = nodes[first].sibling;
        nodes[first].sibling = reversed;
        reversed = first;
        first = rest;
    }
    return reversed;
}

static uint32_t link_list(pan_node *nodes, uint32_t first, pan_direction way, uint32_t after);

static void link_branches(pan_node *nodes, uint32_t at, pan_direction way)
{
    const pan_node *node = &nodes[at];
    uint32_t after = node->kind == PAN_NODE_LOOP ? at : node->next[way];
    if (node->kind == PAN_NODE_LOOK && node->behind == (way == PAN_BACKWARD)) {
        after = PAN_NO_NODE; /* the far end of a look leads nowhere */
    }
    for (uint32_t b = node->value; b != PAN_NO_NODE; b = nodes[b].sibling) {
        nodes[b].next[way] = link_list(nodes, nodes[b].value, way, after);
    }
}

/* Links a list that `after` follows, starting at that end, and returns where to enter it. */
static uint32_t link_list(pan_node *nodes, uint32_t first, pan_direction way, uint32_t after)
{
    uint32_t start = way == PAN_FORWARD ? reverse(nodes, first) : first;
    for (uint32_t at = start; at != PAN_NO_NODE; at = nodes[at].sibling) {
        pan_node *node = &nodes[at];
        node->next[way] = after;
        if (node->kind >= PAN_NODE_CHOICE) {
            link_branches(nodes, at, way);
        }
        if (node->kind != PAN_NODE_LOOK && !(node->optional && after == PAN_NO_NODE)) {
            after = at;
        }
    }
    if (way == PAN_FORWARD) {
        reverse(nodes, start);
    }
    return after;
}

typedef struct {
    const pan_outlines *outlines;
    pan_direction way;
    int nodes_left;
    pan_byte_set bytes;
    bool may_end;
} follow_search;

static void add_first_of_text(follow_search *search, const pan_node *text)
{
    const uint8_t *byte =
        pan_text_of(search->outlines, text) + (search->way == PAN_FORWARD ? 0 : text->min - 1);
    pan_set_add_masked(&search->bytes, *byte, byte[text->min]);
}

static bool ends_line(const pan_node *edge, pan_direction way)
{
    bool starts = edge->value == PAN_EDGE_START || edge->value == PAN_EDGE_LINE_START;
    return edge->value < PAN_EDGE_BOUNDARY && starts == (way == PAN_BACKWARD);
}

/* Adds each byte that node `at` may accept next, or be unsure about. */
static void add_first(follow_search *search, uint32_t at)
{
    const pan_node *nodes = search->outlines->nodes.items;
    const pan_node *node = &nodes[at];
    if (at == PAN_NO_NODE || --search->nodes_left < 0) {
        search->bytes = PAN_ALL_BYTES;
        search->may_end = true;
        return;
    }
    if (node->wide && node->kind == PAN_NODE_EDGE) {
        search->bytes.bits[2] = search->bytes.bits[3] = UINT64_MAX;
    }
    if (node->kind == PAN_NODE_TEXT) {
        add_first_of_text(search, node);
    } else if (node->kind == PAN_NODE_EDGE && ends_line(node, search->way)) {
        search->may_end = true;
        if (node->value > PAN_EDGE_END) {
            pan_set_add(&search->bytes, '\n');
        }
    } else if (node->kind == PAN_NODE_RUN) {
        pan_set_unite(&search->bytes, &search->outlines->classes.items[node->value].loose);
    } else if (node->kind != PAN_NODE_EDGE) {
        for (uint32_t b = node->value; b != PAN_NO_NODE && search->nodes_left >= 0;
             b = nodes[b].sibling) {
            add_first(search, nodes[b].next[search->way]);
        }
    }
    if (node->kind == PAN_NODE_EDGE ? !ends_line(node, search->way)
                                    : node->optional && node->kind != PAN_NODE_CHOICE) {
        add_first(search, node->next[search->way]);
    }
}

pan_first pan_first_bytes(const pan_outlines *outlines, uint32_t at, pan_direction way,
                          bool from_word)
{
    follow_search search = {.outlines = outlines, .way = way, .nodes_left = FOLLOW_SEARCH};
    add_first(&search, at);
    const pan_node *edge = &outlines->nodes.items[at];
    if (edge->kind == PAN_NODE_EDGE &&
        ((edge->value == PAN_EDGE_BOUNDARY && from_word) ||
         edge->value == (way == PAN_FORWARD ? PAN_EDGE_NO_WORD_AFTER : PAN_EDGE_NO_WORD_BEFORE))) {
        search.bytes.bits[0] &= ~PAN_WORD_BYTES.bits[0];
        search.bytes.bits[1] &= ~PAN_WORD_BYTES.bits[1];
    }
    return (pan_first){search.bytes, search.may_end};
}

static bool is_all_word(const pan_byte_set *set)
{
    pan_byte_set united = PAN_WORD_BYTES;
    pan_set_unite(&united, set);
    return memcmp(&united, &PAN_WORD_BYTES, sizeof united) == 0;
}

static bool may_be_member(const pan_byte_set *members, unsigned byte, unsigned ignored)
{
    pan_byte_set spellings = {0};
    pan_set_add_masked(&spellings, byte, ignored);
    return pan_sets_meet(members, &spellings);
}

/* The most bytes in a row, all from the search's set, that the outline can take from node `at`. */
static uint64_t most_taken(follow_search *search, uint32_t at)
{
    const pan_node *nodes = search->outlines->nodes.items;
    const pan_node *node = &nodes[at];
    if (at == PAN_NO_NODE || --search->nodes_left < 0) {
        return PAN_ANY_SLACK;
    }
    uint64_t taken = 0;
    if (node->kind == PAN_NODE_TEXT) {
        const uint8_t *text = pan_text_of(search->outlines, node);
        for (; taken < node->min; taken++) {
            size_t i = search->way == PAN_FORWARD ? taken : node->min - 1 - taken;
            if (!may_be_member(&search->bytes, text[i], text[node->min + i])) {
                return taken;
            }
        }
    } else if (node->kind == PAN_NODE_RUN) {
        if (pan_sets_meet(&search->bytes, &search->outlines->classes.items[node->value].loose)) {
            taken = pan_node_extent(node).max;
        } else if (node->min > 0) {
            return 0;
        }
    } else if (node->kind != PAN_NODE_EDGE) {
        taken = node->kind == PAN_NODE_LOOP ? most_taken(search, node->next[search->way]) : 0;
        for (uint32_t b = node->value; b != PAN_NO_NODE && taken < PAN_ANY_SLACK;
             b = nodes[b].sibling) {
            taken = pan_max(taken, most_taken(search, nodes[b].next[search->way]));
        }
        return taken;
    }
    return taken >= PAN_ANY_SLACK ? taken : taken + most_taken(search, node->next[search->way]);
}

/* Members that a run leaves must be taken by what follows it. */
static bool study_run(pan_outlines *outlines, pan_node *run, pan_direction way)
{
    if (run->min == run->max || run->next[way] == PAN_NO_NODE) {
        return true;
    }
    const pan_byte_set *members = &outlines->classes.items[run->value].set;
    pan_byte_set follow =
        pan_first_bytes(outlines, run->next[way], way, run->min > 0 && is_all_word(members)).bytes;
    if (!pan_sets_meet(&follow, members)) {
        return true;
    }
    follow_search search = {outlines, way, FOLLOW_SEARCH, *members, false};
    run->slack[way] = (uint8_t)pan_min(most_taken(&search, run->next[way]), PAN_ANY_SLACK);
    uint32_t class = PAN_ANY_CLASS;
    /* A text that follows is searched for as a whole. */
    if (outlines->nodes.items[run->next[way]].kind != PAN_NODE_TEXT &&
        !pan_add_class(outlines, &(pan_members){.set = follow}, &class)) {
        return false;
    }
    run->follow[way] = pan_follow_class(class);
    return true;
}

static bool study_runs(pan_outlines *outlines, uint32_t first)
{
    bool done = true;
    for (uint32_t at = first; done && at != PAN_NO_NODE; at = outlines->nodes.items[at].sibling) {
        pan_node *node = &outlines->nodes.items[at];
        if (node->kind == PAN_NODE_RUN) {
            done =
                study_run(outlines, node, PAN_FORWARD) && study_run(outlines, node, PAN_BACKWARD);
        } else if (node->kind >= PAN_NODE_CHOICE) {
            done = study_runs(outlines, node->value);
        }
    }
    return done;
}

bool pan_link(pan_outlines *outlines, uint32_t first)
{
    pan_node *nodes = outlines->nodes.items;

    link_list(nodes, first, PAN_FORWARD, PAN_NO_NODE);
    link_list(nodes, first, PAN_BACKWARD, PAN_NO_NODE);
    return study_runs(outlines, first);
}
