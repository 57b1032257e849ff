/*
 * A state splits its members by their bytes in one patch. The paper copies the members that do
 * not cover the patch into every branch, which can grow exponentially. Here they go to the
 * state's pivot, so each member stays in one place and the trie is linear in their number. The
 * exception keeps that bound: a lone such member is copied where every branch needs a state
 * anyway, which spares the descent a visit.
 *
 * Terminals compare the whole word, so a hash that takes a wrong edge costs time only.
 */
#include "compile/trie.h"

#define MAX_MEMBERS_FOR_COPYING 8U

/* So few values can get an edge each within a few tries of the multiplier. */
#define MAX_VALUES_KEPT_APART 8U
#define MULTIPLIER_TRIES 16U

typedef struct {
    b2_span patch;
    size_t first, covered, uncovered; /* members, in that order */
    size_t distinct;                  /* values, at the start of the builder's */
    size_t index;                     /* of the state */
} split;

static bool add_job(b2_trie_builder *self, b2_trie_job job)
{
    b2_trie_job *jobs = b2_grow(self->jobs, &self->job_capacity, self->job_count + 1, sizeof *jobs);
    if (jobs == NULL) {
        return false;
    }
    self->jobs = jobs;
    jobs[self->job_count++] = job;
    return true;
}

static bool reserve_members(b2_trie_builder *self, size_t more)
{
    b2_member *members =
        b2_grow(self->members, &self->member_capacity, self->member_count + more, sizeof *members);
    self->members = members != NULL ? members : self->members;
    return members != NULL;
}

/* Room to split `count` members; no later split of the same trie has more. */
static bool reserve_for_splits(b2_trie_builder *self, size_t count)
{
    b2_member *spare = b2_grow(self->spare, &self->spare_capacity, count, sizeof *spare);
    self->spare = spare != NULL ? spare : self->spare;
    uint64_t *values = b2_grow(self->values, &self->value_capacity, count, sizeof *values);
    self->values = values != NULL ? values : self->values;
    uint32_t *tally = b2_grow(self->tally, &self->tally_capacity, 4 * count + 1, sizeof *tally);
    self->tally = tally != NULL ? tally : self->tally;
    return spare != NULL && values != NULL && tally != NULL;
}

/* Moves the members that cover the patch to the front, keeping their order. */
static void separate_uncovered(b2_trie_builder *self, split *at, size_t count)
{
    b2_member *members = self->members + at->first;
    for (size_t i = 0; i < count; i++) {
        if (b2_covers(members[i].span, at->patch)) {
            members[at->covered++] = members[i];
        } else {
            self->spare[at->uncovered++] = members[i];
        }
    }
    memcpy(members + at->covered, self->spare, at->uncovered * sizeof *members);
}

static void list_distinct_values(b2_trie_builder *self, split *at)
{
    unsigned bits = b2_log2_ceiling(2 * b2_max(at->covered, 1));
    uint32_t *table = self->tally; /* indexes of values, plus one */
    memset(table, 0, sizeof *table << bits);
    for (size_t i = 0; i < at->covered; i++) {
        uint64_t value =
            b2_member_bytes(&self->members[at->first + i], at->patch, self->scoring.fold);
        size_t cell = (size_t)(b2_mix(value) >> (64 - bits));
        while (table[cell] != 0 && self->values[table[cell] - 1] != value) {
            cell = (cell + 1) & (((size_t)1 << bits) - 1);
        }
        if (table[cell] == 0) {
            self->values[at->distinct++] = value;
            table[cell] = (uint32_t)at->distinct;
        }
    }
}

static size_t count_used_edges(b2_trie_builder *self, const split *at, const b2_state *state)
{
    memset(self->tally, 0, b2_state_edge_count(state) * sizeof *self->tally);
    size_t used = 0;
    for (size_t i = 0; i < at->distinct; i++) {
        used += self->tally[b2_state_hash(state, self->values[i]) >> B2_BIT_INDEX_BITS]++ == 0;
    }
    return used;
}

/* Values that differ never all share an edge, or the split would make no progress. */
static b2_state design_state(b2_trie_builder *self, const split *at)
{
    unsigned width = (unsigned)b2_span_size(at->patch);
    size_t bits = b2_min(b2_log2_ceiling(2 * at->distinct - 1), (size_t)8 * width);
    b2_state state = {.offset = at->patch.begin,
                      .first_edge = (uint32_t)self->tries->edge_count,
                      .shift = (uint8_t)(64 - B2_BIT_INDEX_BITS - bits),
                      .width = (uint8_t)width};
    for (size_t tries = 1;; tries++) {
        state.multiplier = (b2_mix(tries) >> 7 | b2_mix(tries) << 57 | 1) << (64 - 8 * width);
        size_t used = count_used_edges(self, at, &state);
        bool patient = at->distinct <= MAX_VALUES_KEPT_APART && tries < MULTIPLIER_TRIES;
        if (used == at->distinct || (used > 1 && !patient)) {
            return state;
        }
    }
}

static bool add_state(b2_tries *tries, b2_state state, size_t *index)
{
    size_t edge_count = b2_state_edge_count(&state);
    *index = b2_max(tries->state_count, 1);
    b2_state *states = b2_grow(tries->states, &tries->state_capacity, *index + 1, sizeof *states);
    tries->states = states != NULL ? states : tries->states;
    b2_edge *edges =
        b2_grow(tries->edges, &tries->edge_capacity, tries->edge_count + edge_count, sizeof *edges);
    tries->edges = edges != NULL ? edges : tries->edges;
    if (states == NULL || edges == NULL) {
        return false;
    }
    memset(edges + tries->edge_count, 0, edge_count * sizeof *edges);
    states[*index] = state;
    tries->state_count = *index + 1;
    tries->edge_count += edge_count;
    return true;
}

/* Labels the edges and sorts the covered members by edge: those of edge e start at tally[e]. */
static void sort_by_edge(b2_trie_builder *self, const split *at)
{
    const b2_state *state = &self->tries->states[at->index];
    b2_edge *edges = self->tries->edges + state->first_edge;
    b2_member *members = self->members + at->first;
    size_t edge_count = b2_state_edge_count(state);
    memset(self->tally, 0, (edge_count + 1) * sizeof *self->tally);
    for (size_t i = 0; i < at->covered; i++) {
        self->spare[i] = members[i];
        size_t hash =
            b2_state_hash(state, b2_member_bytes(&members[i], at->patch, self->scoring.fold));
        self->values[i] = hash >> B2_BIT_INDEX_BITS;
        edges[self->values[i]].labels |= 1U << (hash & 31);
        self->tally[self->values[i]]++;
    }
    for (size_t edge = 0; edge < edge_count; edge++) {
        self->tally[edge + 1] += self->tally[edge];
    }
    for (size_t i = at->covered; i-- > 0;) {
        members[--self->tally[self->values[i]]] = self->spare[i];
    }
}

/* Without bytes in common beside the motif, the two sides are apart, as the paper's pivot asks. */
static bool should_copy(const b2_trie_builder *self, const split *at, size_t edge_count)
{
    if (at->uncovered != 1 || at->covered >= MAX_MEMBERS_FOR_COPYING) {
        return false;
    }
    for (size_t edge = 0; edge < edge_count; edge++) {
        size_t size = self->tally[edge + 1] - self->tally[edge];
        if (size == 1 || size == at->covered) {
            return false;
        }
    }
    const b2_member *members = self->members + at->first;
    bool overlaps = false;
    for (size_t i = 0; i < at->covered; i++) {
        b2_span both = b2_overlap(members[i].span, members[at->covered].span);
        overlaps |= b2_span_size(both) > self->motif_width;
    }
    return overlaps;
}

static bool add_branches(b2_trie_builder *self, const split *at)
{
    const b2_state *state = &self->tries->states[at->index];
    size_t edge_count = b2_state_edge_count(state);
    size_t uncovered = at->first + at->covered;
    bool copy = should_copy(self, at, edge_count);
    for (size_t edge = 0; edge < edge_count; edge++) {
        b2_trie_job job = {at->first + self->tally[edge], self->tally[edge + 1] - self->tally[edge],
                           state->first_edge + edge, false};
        if (copy) {
            if (!reserve_members(self, job.count + 1)) {
                return false;
            }
            b2_member *copies = self->members + self->member_count;
            memcpy(copies, self->members + job.first, job.count * sizeof *copies);
            copies[job.count++] = self->members[uncovered];
            job.first = self->member_count;
            self->member_count += job.count;
            self->tries->edges[job.parent].labels = UINT32_MAX;
        }
        if (job.count != 0 && !add_job(self, job)) {
            return false;
        }
    }
    return copy || at->uncovered == 0 ||
           add_job(self, (b2_trie_job){uncovered, at->uncovered, at->index, true});
}

static bool make_node(b2_trie_builder *self, size_t first, size_t count, b2_node *node)
{
    if (count == 1) {
        *node = self->members[first].terminal;
        return true;
    }
    split at = {.patch = b2_choose_patch(&self->scoring, self->members + first, count),
                .first = first};
    separate_uncovered(self, &at, count);
    list_distinct_values(self, &at);
    if (!add_state(self->tries, design_state(self, &at), &at.index)) {
        return false;
    }
    *node = (b2_node)at.index;
    sort_by_edge(self, &at);
    return add_branches(self, &at);
}

bool b2_build_trie(b2_trie_builder *builder, const b2_member *members, size_t count, b2_node *root)
{
    if (count == 1) {
        *root = members->terminal;
        return true;
    }
    builder->member_count = 0;
    if (!reserve_members(builder, count) || !reserve_for_splits(builder, count)) {
        return false;
    }
    memcpy(builder->members, members, count * sizeof *members);
    builder->member_count = count;
    bool built = make_node(builder, 0, count, root);
    while (built && builder->job_count != 0) {
        b2_trie_job job = builder->jobs[--builder->job_count];
        b2_node node = 0;
        built = make_node(builder, job.first, job.count, &node);
        if (job.is_pivot) {
            builder->tries->states[job.parent].pivot = node;
        } else {
            builder->tries->edges[job.parent].child = node;
        }
    }
    return built;
}

void b2_trie_builder_release(b2_trie_builder *builder)
{
    free(builder->members);
    free(builder->spare);
    free(builder->jobs);
    free(builder->values);
    free(builder->tally);
}
