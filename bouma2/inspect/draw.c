/*
 * A trie for Graphviz. Edges hold only hashes, so each is labelled with the bytes of the words
 * below it. A word is drawn as a transitional if the states above it examine all of its bytes.
 */
#include "inspect/info.h"

#define MAX_BYTES_SHOWN 40
#define NO_PARENT SIZE_MAX

/* One way to reach a node. A merged terminal has several. */
typedef struct {
    b2_node node;
    size_t parent;
    bool by_pivot;
    b2_node example; /* a word below that passes the parent's patch, or 0 */
} arrival;

typedef struct {
    const bouma2_matcher *matcher;
    int32_t motif_width;
    b2_printer out;
    arrival *arrivals;
    size_t count, capacity;
} drawing;

static bool is_terminal(b2_node node)
{
    return (node & B2_TERMINAL) != 0;
}

static const b2_state *state_of(const drawing *self, size_t index)
{
    return &self->matcher->tries.states[self->arrivals[index].node];
}

static b2_span patch_of(const b2_state *state)
{
    return (b2_span){state->offset, state->offset + state->width};
}

static bool arrive(drawing *self, b2_node node, size_t parent, bool by_pivot)
{
    if (node == 0) {
        return true;
    }
    arrival *grown = b2_grow(self->arrivals, &self->capacity, self->count + 1, sizeof *grown);
    if (grown == NULL) {
        return false;
    }
    self->arrivals = grown;
    grown[self->count++] = (arrival){node, parent, by_pivot, 0};
    return true;
}

/* Lists the trie breadth first. Edges that share the copied word count as one. */
static bool list_arrivals(drawing *self, b2_node root)
{
    bool listed = arrive(self, root, NO_PARENT, false);
    for (size_t i = 0; listed && i < self->count; i++) {
        if (is_terminal(self->arrivals[i].node)) {
            continue;
        }
        const b2_state *state = state_of(self, i);
        const b2_edge *edges = self->matcher->tries.edges + state->first_edge;
        for (size_t edge = 0; listed && edge < b2_state_edge_count(state); edge++) {
            bool repeated = false;
            for (size_t j = 0; edges[edge].labels == UINT32_MAX && j < edge; j++) {
                repeated |= edges[j].child == edges[edge].child;
            }
            listed = repeated || arrive(self, edges[edge].child, i, false);
        }
        listed = listed && arrive(self, state->pivot, i, true);
    }
    return listed;
}

static void find_examples(drawing *self)
{
    for (size_t i = 0; i < self->count; i++) {
        b2_node terminal = self->arrivals[i].node;
        for (size_t at = i; is_terminal(terminal) && self->arrivals[at].parent != NO_PARENT;
             at = self->arrivals[at].parent) {
            b2_span patch = patch_of(state_of(self, self->arrivals[at].parent));
            if (b2_covers(b2_member_of(&self->matcher->words, terminal).span, patch)) {
                self->arrivals[at].example = terminal;
            }
        }
    }
}

static bool is_examined(const drawing *self, size_t index, b2_span word, int32_t offset)
{
    bool examined = offset >= 0 && offset < self->motif_width;
    for (size_t at = self->arrivals[index].parent; !examined && at != NO_PARENT;
         at = self->arrivals[at].parent) {
        b2_span patch = patch_of(state_of(self, at));
        examined = b2_covers(word, patch) && b2_covers(patch, (b2_span){offset, offset + 1});
    }
    return examined;
}

/* As text inside a quoted label; `&` would start an entity. */
static void print_bytes(b2_printer *out, const uint8_t *bytes, int32_t length)
{
    for (int32_t i = 0; i < length && i < MAX_BYTES_SHOWN; i++) {
        if (bytes[i] < ' ' || bytes[i] > '~' || strchr("\"\\&", bytes[i]) != NULL) {
            b2_print(out, "\\\\x%02x", bytes[i]);
        } else {
            b2_print(out, "%c", bytes[i]);
        }
    }
    b2_print(out, "%s", length > MAX_BYTES_SHOWN ? "..." : "");
}

static void print_node(drawing *self, size_t index)
{
    b2_node node = self->arrivals[index].node;
    if (!is_terminal(node)) {
        const b2_state *state = state_of(self, index);
        b2_print(&self->out, "  n%u [label=\"state %+d", node, state->offset);
        if (state->width > 1) {
            b2_print(&self->out, " to %+d", patch_of(state).end - 1);
        }
        b2_print(&self->out, "\"];\n");
        return;
    }
    b2_member word = b2_member_of(&self->matcher->words, node);
    bool transitional = true;
    for (int32_t offset = word.span.begin; transitional && offset < word.span.end; offset++) {
        transitional = is_examined(self, index, word.span, offset);
    }
    b2_print(&self->out, "  n%u [shape=%s, label=\"%s ", node, transitional ? "octagon" : "box",
             transitional ? "transitional" : "terminal");
    print_bytes(&self->out, word.motif + word.span.begin, b2_span_size(word.span));
    b2_print(&self->out, " at %+d\"];\n", word.span.begin);
}

static void print_edge(drawing *self, const arrival *to)
{
    b2_print(&self->out, "  n%u -> n%u [", self->arrivals[to->parent].node, to->node);
    if (to->by_pivot) {
        b2_print(&self->out, "style=dashed, label=\"pivot");
    } else if (to->example == 0) {
        b2_print(&self->out, "style=dotted, label=\"other");
    } else {
        const b2_state *state = state_of(self, to->parent);
        b2_print(&self->out, "label=\"");
        print_bytes(&self->out,
                    b2_member_of(&self->matcher->words, to->example).motif + state->offset,
                    state->width);
    }
    b2_print(&self->out, "\"];\n");
}

bouma2_status bouma2_matcher_draw(const bouma2_matcher *matcher, size_t index,
                                  bouma2_write_fn write, void *context)
{
    const b2_tier *tier = b2_tier_of_motif(matcher, index);
    if (tier == NULL || write == NULL) {
        return BOUMA2_ERROR_ARGUMENT;
    }
    b2_node example = matcher->motifs[index].example;
    b2_node root = tier->slots[b2_slot_of(tier, &matcher->words, example)].root;
    drawing self = {matcher, (int32_t)tier->map.width, {write, context, false}, NULL, 0, 0};
    if (!list_arrivals(&self, root)) {
        free(self.arrivals);
        return BOUMA2_ERROR_MEMORY;
    }
    find_examples(&self);
    b2_print(&self.out, "digraph trie {\n  motif [shape=plaintext, label=\"motif ");
    print_bytes(&self.out, b2_member_of(&matcher->words, example).motif, self.motif_width);
    b2_print(&self.out, "\"];\n  motif -> n%u;\n", root);
    for (size_t i = 0; i < self.count; i++) {
        print_node(&self, i);
        if (i != 0) {
            print_edge(&self, &self.arrivals[i]);
        }
    }
    b2_print(&self.out, "}\n");
    free(self.arrivals);
    return self.out.stopped ? BOUMA2_STOPPED : BOUMA2_OK;
}
