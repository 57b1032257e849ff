/* The cache of a block's bitmaps, and how each kind is made. Memory is bounded: when the pool runs
 * low, pan_make_room forgets everything, and what is needed again is made again. */
#include "match/bitmaps.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"

enum {
    POOL_BYTES = 1 << 20, /* more would not stay in the processor's cache */
    ROOM = 16,            /* the most bitmaps that one node needs made */
    FEWEST_BUFFERS = ROOM + 4,
    COMMON_LENGTH = 128, /* of a record; not worth ruling out */
    MARKING_OPERATIONS = 6,
    USUAL_WORDS = 1024, /* buffers of longer records are not kept */
    ALIGNMENT = PAN_BITMAP_UNIT * sizeof(uint64_t)
};

typedef enum {
    KIND_CLASS,
    KIND_BYTE,
    KIND_HIDDEN_CR,
    KIND_RUN,
    KIND_TEXT,
    KIND_EDGE,
    KIND_PLACES
} bitmap_kind;

typedef struct {
    uint32_t value;
    uint16_t count;
    uint8_t kind, view;
} request;

void pan_bitmaps_release(pan_bitmaps *block)
{
    for (size_t i = 0; i < PAN_REGISTERS; i++) {
        free(block->registers[i]);
        block->registers[i] = NULL;
    }
    for (size_t i = 0; i < PAN_MAX_CACHED && block->pool[i] != NULL; i++) {
        free(block->pool[i]);
        block->pool[i] = NULL;
    }
    free(block->spare);
    free(block->places);
    block->spare = block->places = NULL;
}

size_t pan_bitmaps_bytes(const pan_bitmaps *block)
{
    size_t buffers = (size_t)(block->spare != NULL) + (block->places != NULL);
    for (size_t i = 0; i < PAN_REGISTERS; i++) {
        buffers += block->registers[i] != NULL;
    }
    for (size_t i = 0; i < PAN_MAX_CACHED; i++) {
        buffers += block->pool[i] != NULL;
    }
    return buffers * block->capacity * sizeof(uint64_t);
}

static uint64_t *new_buffer(const pan_bitmaps *block)
{
    return aligned_alloc(ALIGNMENT, block->capacity * sizeof(uint64_t));
}

static void forget(pan_bitmaps *block)
{
    block->epoch++;
    block->pool_used = block->entries = 0;
}

bool pan_bitmaps_open(pan_bitmaps *block, pan_subject text, pan_framing framing)
{
    block->text = text.text;
    block->length = text.length;
    block->words = pan_bitmap_words(text.length);
    block->framing = framing;
    block->failed = block->has_places = false;
    block->longest = 0;
    block->has_strays = PAN_UNDECIDED;
    forget(block);
    if (block->spare == NULL || block->words > block->capacity ||
        block->capacity > pan_max(USUAL_WORDS, 2 * block->words)) {
        pan_bitmaps_release(block);
        block->capacity = pan_max(block->words, pan_bitmap_words(PAN_BLOCK_BYTES));
        block->most_used = pan_max(POOL_BYTES / sizeof(uint64_t) / block->capacity, FEWEST_BUFFERS);
        block->spare = new_buffer(block);
    }
    return block->spare != NULL;
}

static uint64_t *buffer_at(pan_bitmaps *block, uint64_t **place)
{
    if (*place == NULL && (block->failed || (*place = new_buffer(block)) == NULL)) {
        block->failed = true;
        return block->spare;
    }
    return *place;
}

uint64_t *pan_register(pan_bitmaps *block, size_t number)
{
    return buffer_at(block, &block->registers[number]);
}

void pan_make_room(pan_bitmaps *block)
{
    if (block->pool_used + ROOM > block->most_used || block->entries + ROOM > PAN_MAX_CACHED) {
        forget(block);
    }
}

static uint64_t *take_buffer(pan_bitmaps *block)
{
    return buffer_at(block, &block->pool[block->pool_used++]);
}

/* Gives back the buffer taken last, if it holds nothing, so that the next use finds it warm. */
static pan_bits keep_if(pan_bitmaps *block, bool any, pan_bits bits)
{
    block->pool_used -= !any;
    return any ? bits : NULL;
}

static pan_bits mark_members(pan_bitmaps *block, pan_nibbles set)
{
    if (block->framing.separator != PAN_NO_SEPARATOR &&
        pan_nibbles_have(&set, (unsigned)block->framing.separator)) {
        pan_nibbles_flip(&set, (unsigned)block->framing.separator);
    }
    uint64_t *out = take_buffer(block);
    return keep_if(block, block->kernel->mark_class(out, block->text, block->length, &set), out);
}

static pan_bits mark_byte(pan_bitmaps *block, uint8_t byte, uint8_t ignored)
{
    uint64_t *out = take_buffer(block);
    return keep_if(block, block->kernel->mark_byte(out, block->text, block->length, byte, ignored),
                   out);
}

static bool covers_separator(const pan_bitmaps *block, uint8_t byte, uint8_t ignored)
{
    return (block->framing.separator | ignored) == byte;
}

static pan_bits make_byte(pan_bitmaps *block, uint8_t byte, uint8_t ignored)
{
    if (!covers_separator(block, byte, ignored)) {
        return mark_byte(block, byte, ignored);
    }
    pan_nibbles set = {0};
    for (unsigned other = 0; ignored != 0 && other <= UINT8_MAX; other++) {
        if ((other | ignored) == byte) {
            pan_nibbles_flip(&set, other);
        }
    }
    return ignored == 0 ? NULL : mark_members(block, set);
}

static pan_bits make_class(pan_bitmaps *block, uint32_t class, unsigned view)
{
    const pan_class *members = &block->outlines->classes.items[class];
    if (!(view & PAN_VIEW_HIDE_CR)) {
        return mark_members(block,
                            view & PAN_VIEW_LOOSE ? members->loose_nibbles : members->nibbles);
    }
    pan_bits with_cr = pan_class_bits(block, class, view & PAN_VIEW_LOOSE);
    return pan_without(block, take_buffer(block), with_cr, pan_hidden_cr_bits(block));
}

/* The places one byte before those of `places`, where that byte is in `bytes`. */
static pan_bits step_back(const pan_bitmaps *block, uint64_t *out, pan_bits places, pan_bits bytes)
{
    uint64_t any = 0;
    for (size_t i = 0; places != NULL && bytes != NULL && i < block->words; i++) {
        uint64_t above = i + 1 < block->words ? places[i + 1] << 63 : 0;
        out[i] = bytes[i] & (places[i] >> 1 | above);
        any |= out[i];
    }
    return any != 0 ? out : NULL;
}

static pan_bits make_hidden_cr(pan_bitmaps *block)
{
    pan_bits returns = block->framing.crlf ? pan_byte_bits(block, '\r', 0) : NULL;
    if (returns == NULL) {
        return NULL;
    }
    pan_bits ends = pan_edge_bits(block, PAN_EDGE_END, false, 0);
    return step_back(block, take_buffer(block), ends, returns);
}

static pan_bits make_run(pan_bitmaps *block, uint32_t class, uint32_t count, unsigned view)
{
    pan_bits members = pan_class_bits(block, class, view);
    uint64_t *out = take_buffer(block);
    pan_bits ends = pan_step(block, out, members, members);
    for (uint32_t length = 1, by = 1; length < count; length += by) {
        by = (uint32_t)pan_min(length, count - length);
        ends = pan_shift_and(block, out, ends, by, ends);
    }
    return keep_if(block, ends != NULL, ends);
}

static pan_bits make_text(pan_bitmaps *block, pan_text text)
{
    const uint8_t *ignored = text.bytes + text.length;
    bool may_span = false;
    for (size_t i = 0; i < text.length; i++) {
        if (covers_separator(block, text.bytes[i], ignored[i])) {
            may_span = true;
            if (ignored[i] == 0) {
                return NULL;
            }
        }
    }
    uint64_t *out = take_buffer(block);
    bool any = block->kernel->mark_text(out, block->text, block->length, text);
    for (size_t word = 0; any && may_span && word < block->words; word++) {
        for (uint64_t bits = out[word]; bits != 0; bits &= bits - 1) {
            const uint8_t *start = block->text + 64 * word + __builtin_ctzll(bits);
            out[word] ^= memchr(start, block->framing.separator, text.length) != NULL
                             ? bits & (0 - bits)
                             : 0;
        }
    }
    return keep_if(block, any && (!may_span || pan_both(block, out, out, out) != NULL), out);
}

pan_bits pan_all_places(pan_bitmaps *block)
{
    uint64_t *out = buffer_at(block, &block->places);
    if (!block->has_places) {
        size_t whole = block->length / 64;
        memset(out, UINT8_MAX, whole * sizeof *out);
        memset(out + whole, 0, (block->words - whole) * sizeof *out);
        out[whole] = UINT64_MAX >> (63 - block->length % 64);
        block->has_places = true;
    }
    return out;
}

static pan_bits make_visible_places(pan_bitmaps *block)
{
    pan_bits hidden = pan_hidden_cr_bits(block);
    uint64_t *out = take_buffer(block);
    return pan_without(block, out, pan_all_places(block), pan_step(block, out, hidden, hidden));
}

static pan_bits make_record_edge(pan_bitmaps *block, pan_edge edge, unsigned view)
{
    uint64_t *out = take_buffer(block);
    if (edge == PAN_EDGE_START) {
        pan_bits ends = pan_edge_bits(block, PAN_EDGE_END, false, 0);
        block->kernel->shift_and(out, ends, 1, pan_all_places(block), block->words);
        pan_set_bit(out, 0);
        return out;
    }
    if (view & PAN_VIEW_HIDE_CR) {
        pan_bits ends = pan_edge_bits(block, PAN_EDGE_END, false, 0);
        ends = pan_both(block, out, ends, pan_place_bits(block, view));
        return pan_either(block, out, ends, pan_hidden_cr_bits(block));
    }
    if (block->framing.separator == PAN_NO_SEPARATOR) {
        memset(out, 0, block->words * sizeof *out);
    } else {
        block->kernel->mark_byte(out, block->text, block->length, (uint8_t)block->framing.separator,
                                 0);
    }
    pan_set_bit(out, block->length);
    return out;
}

static pan_bits make_line_edge(pan_bitmaps *block, pan_edge edge, unsigned view)
{
    pan_bits newlines = pan_byte_bits(block, '\n', 0);
    pan_edge outer = edge == PAN_EDGE_LINE_START ? PAN_EDGE_START : PAN_EDGE_END;
    pan_bits outermost = pan_edge_bits(block, outer, false, view);
    if (newlines == NULL) {
        return outermost;
    }
    pan_bits ends = pan_edge_bits(block, PAN_EDGE_END, false, 0);
    uint64_t *out = take_buffer(block);
    if (edge == PAN_EDGE_LINE_START) {
        newlines = pan_without(block, out, pan_step(block, out, newlines, newlines), ends);
    } else if (edge == PAN_EDGE_FINAL_NEWLINE) {
        newlines = step_back(block, out, ends, newlines);
    }
    return pan_either(block, out, newlines, outermost);
}

/* The places that have one of `bytes` on a side that the edge looks at. */
static pan_bits places_beside(const pan_bitmaps *block, uint64_t *out, pan_edge edge,
                              pan_bits bytes)
{
    if (edge == PAN_EDGE_NO_WORD_AFTER) {
        return bytes;
    }
    pan_bits after = pan_step(block, out, bytes, bytes);
    return edge == PAN_EDGE_NO_WORD_BEFORE ? after : pan_either(block, out, after, bytes);
}

static pan_bits make_word_edge(pan_bitmaps *block, pan_edge edge)
{
    pan_bits word = pan_class_bits(block, PAN_WORD_CLASS, 0);
    uint64_t *out = take_buffer(block);
    if (edge == PAN_EDGE_NO_BOUNDARY) {
        return pan_without(block, out, pan_all_places(block),
                           pan_edge_bits(block, PAN_EDGE_BOUNDARY, false, 0));
    }
    pan_bits touched = places_beside(block, out, edge, word);
    if (edge != PAN_EDGE_BOUNDARY) {
        return pan_without(block, out, pan_all_places(block), touched);
    }
    pan_bits inside = pan_shift_and(block, take_buffer(block), word, 1, word);
    pan_bits boundaries = pan_without(block, out, touched, inside);
    keep_if(block, false, NULL);
    return boundaries;
}

static pan_bits make_wide_edge(pan_bitmaps *block, pan_edge edge, unsigned view)
{
    pan_bits narrow = pan_edge_bits(block, edge, false, 0);
    uint64_t *out = take_buffer(block);
    pan_bits unknown = places_beside(block, out, edge, pan_high_bits(block));
    return view & PAN_VIEW_LOOSE ? pan_either(block, out, narrow, unknown)
                                 : pan_without(block, out, narrow, unknown);
}

static pan_bits make_edge(pan_bitmaps *block, pan_edge edge, bool wide, unsigned view)
{
    if (edge <= PAN_EDGE_END) {
        return make_record_edge(block, edge, view);
    }
    if (edge < PAN_EDGE_BOUNDARY) {
        return make_line_edge(block, edge, view);
    }
    return wide ? make_wide_edge(block, edge, view) : make_word_edge(block, edge);
}

static pan_bits make(pan_bitmaps *block, request wanted)
{
    switch (wanted.kind) {
    case KIND_CLASS:
        return make_class(block, wanted.value, wanted.view);
    case KIND_BYTE:
        return make_byte(block, (uint8_t)wanted.value, (uint8_t)wanted.count);
    case KIND_HIDDEN_CR:
        return make_hidden_cr(block);
    case KIND_RUN:
        return make_run(block, wanted.value, wanted.count, wanted.view);
    case KIND_TEXT:
        return make_text(
            block, (pan_text){block->outlines->texts.bytes.items + wanted.value, wanted.count});
    case KIND_EDGE:
        return make_edge(block, (pan_edge)wanted.value, wanted.count != 0, wanted.view);
    default:
        return make_visible_places(block);
    }
}

/* The slot that holds the request, or else the free one that would. */
static pan_cached *slot_for(pan_bitmaps *block, request wanted)
{
    uint64_t key = (uint64_t)wanted.value << 32 | (uint64_t)wanted.count << 16 |
                   (uint64_t)wanted.kind << 8 | wanted.view;
    uint32_t at = pan_slot_of(key, PAN_CACHE_BITS);
    while (block->cache[at].epoch == block->epoch && block->cache[at].key != key) {
        at = (at + 1) % (1U << PAN_CACHE_BITS);
    }
    block->cache[at].key = key;
    return &block->cache[at];
}

static pan_bits fetch(pan_bitmaps *block, bitmap_kind kind, uint32_t value, uint32_t count,
                      unsigned view)
{
    request wanted = {value, (uint16_t)count, (uint8_t)kind, (uint8_t)view};
    pan_cached *slot = slot_for(block, wanted);
    if (slot->epoch != block->epoch) {
        slot->epoch = block->epoch;
        block->entries++;
        block->operations += kind == KIND_PLACES || kind == KIND_HIDDEN_CR ? 1 : MARKING_OPERATIONS;
        slot->bits = make(block, wanted);
    }
    return slot->bits;
}

pan_bits pan_hidden_cr_bits(pan_bitmaps *block)
{
    return fetch(block, KIND_HIDDEN_CR, 0, 0, 0);
}

/* Drops the hiding of CR where it changes nothing, so that more bitmaps are shared. */
static unsigned narrow_view(pan_bitmaps *block, unsigned view, bool meets_cr)
{
    bool hides = (view & PAN_VIEW_HIDE_CR) && meets_cr && pan_hidden_cr_bits(block) != NULL;
    return hides ? view : view & ~(unsigned)PAN_VIEW_HIDE_CR;
}

static unsigned class_view(pan_bitmaps *block, uint32_t class, unsigned view)
{
    return narrow_view(block, view, pan_set_has(&block->outlines->classes.items[class].set, '\r'));
}

pan_bits pan_class_bits(pan_bitmaps *block, uint32_t class, unsigned view)
{
    return fetch(block, KIND_CLASS, class, 0, class_view(block, class, view));
}

pan_bits pan_byte_bits(pan_bitmaps *block, uint8_t byte, uint8_t ignored)
{
    return fetch(block, KIND_BYTE, byte, ignored, 0);
}

pan_bits pan_high_bits(pan_bitmaps *block)
{
    return pan_byte_bits(block, UINT8_MAX, UINT8_MAX - PAN_FIRST_HIGH);
}

pan_bits pan_run_bits(pan_bitmaps *block, uint32_t class, uint32_t count, unsigned view)
{
    return fetch(block, KIND_RUN, class, count, class_view(block, class, view));
}

pan_bits pan_text_bits(pan_bitmaps *block, const pan_node *text)
{
    const uint8_t *byte = pan_text_of(block->outlines, text);
    return text->min == 1 ? pan_byte_bits(block, byte[0], byte[1])
                          : fetch(block, KIND_TEXT, text->value, text->min, 0);
}

pan_bits pan_edge_bits(pan_bitmaps *block, pan_edge edge, bool wide, unsigned view)
{
    bool at_end =
        edge == PAN_EDGE_END || edge == PAN_EDGE_FINAL_NEWLINE || edge == PAN_EDGE_LINE_END;
    wide = wide && pan_high_bits(block) != NULL;
    view = narrow_view(block, wide ? view : view & ~(unsigned)PAN_VIEW_LOOSE, at_end);
    return fetch(block, KIND_EDGE, edge, wide, view);
}

pan_bits pan_place_bits(pan_bitmaps *block, unsigned view)
{
    return narrow_view(block, view & PAN_VIEW_HIDE_CR, true) != 0
               ? fetch(block, KIND_PLACES, 0, 0, 0)
               : pan_all_places(block);
}

void pan_aim_walk(const pan_bitmaps *block, size_t offset, unsigned view, pan_walk *walk)
{
    const uint8_t *end = block->text + block->length;
    const uint8_t *at = block->text + offset;
    *walk = (pan_walk){block->outlines,
                       block->text,
                       end,
                       pan_record_start(block->framing.separator, block->text, at),
                       pan_record_end(block->framing.separator, at, end),
                       0};
    if (view & PAN_VIEW_HIDE_CR) {
        walk->end = pan_visible_end(block->framing, walk->begin, walk->end);
    }
}

bool pan_block_may_have_strays(pan_bitmaps *block)
{
    static const pan_doubts strays = {.strays = true};
    if (block->has_strays == PAN_UNDECIDED) {
        /* A separator above ASCII can cut a character. */
        bool doubted = block->framing.separator >= (int)PAN_FIRST_HIGH ||
                       block->kernel->find_doubt(block->text, block->length, &strays) != SIZE_MAX;
        block->has_strays = doubted ? PAN_MAYBE : PAN_NO;
        block->operations += MARKING_OPERATIONS;
    }
    return block->has_strays != PAN_NO;
}

bool pan_block_has_length(pan_bitmaps *block, size_t length)
{
    if (length <= COMMON_LENGTH || length > block->length) {
        return length <= block->length;
    }
    if (block->longest == 0) {
        pan_make_room(block);
        pan_bits ends = pan_edge_bits(block, PAN_EDGE_END, false, 0);
        size_t stretch = 0; /* words without an end */
        for (size_t i = 0; i < block->words; i++) {
            stretch = ends[i] != 0 ? 0 : stretch + 1;
            block->longest = pan_max(block->longest, 64 * (stretch + 2));
        }
    }
    return length <= block->longest;
}
