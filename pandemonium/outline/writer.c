/* Characters become bytes here. Cases that differ only in FOLD_BITS share one masked text, others
 * become a choice, and those of another length are left to the second look. */
#include "outline/writer.h"

#include <string.h>

#include "base/utf8.h"

enum {
    FOLD_BITS = 0x21,      /* enough for most of Latin, Greek and Cyrillic; more weaken the core */
    MAX_SPELLED_RUN = 126, /* a longer run of one byte stays a run */
};

static void append(pan_writer *writer, pan_list *list, pan_node node)
{
    uint32_t index = 0;
    writer->failed = writer->failed || !pan_add_node(writer->outlines, node, &index);
    if (writer->failed) {
        return;
    }
    if (list->first == PAN_NO_NODE) {
        list->first = index;
    } else {
        writer->outlines->nodes.items[list->last].sibling = index;
    }
    list->last = index;
    pan_extent extent = pan_node_extent(&node);
    list->extent.min = pan_saturate((uint64_t)list->extent.min + extent.min);
    list->extent.max = pan_saturate((uint64_t)list->extent.max + extent.max);
    list->required |= !node.optional;
    writer->wide |= node.wide;
}

static void flush(pan_writer *writer)
{
    uint32_t length = writer->pending;
    if (length == 0) {
        return;
    }
    uint8_t text[2 * PAN_MAX_TEXT];
    memcpy(text, writer->bytes, length);
    memcpy(text + length, writer->ignored, length);
    writer->pending = 0;
    pan_node node = {.kind = PAN_NODE_TEXT, .min = length};
    pan_pool *texts = &writer->outlines->texts;
    writer->failed = writer->failed || !pan_intern(texts, text, 2 * (size_t)length, &node.max);
    if (!writer->failed) {
        node.value = texts->strings.items[node.max].offset;
        append(writer, &writer->list, node);
    }
}

static void write_byte(pan_writer *writer, unsigned byte, unsigned ignored)
{
    if (writer->pending == PAN_MAX_TEXT) {
        flush(writer);
    }
    writer->bytes[writer->pending] = (uint8_t)(byte | ignored);
    writer->ignored[writer->pending++] = (uint8_t)ignored;
}

/* Whether the set is one byte, in one case or both. A text never holds a CR that may be hidden. */
static bool is_one_byte(const pan_byte_set *set, unsigned *byte, unsigned *ignored)
{
    *byte = pan_set_next(set, 0);
    if (*byte == 256 || *byte == '\r') {
        return false;
    }
    unsigned second = pan_set_next(set, *byte + 1);
    *ignored = second == 256 ? 0 : PAN_CASE_BIT;
    return second == 256 || (pan_is_letter(*byte) && second == (*byte | PAN_CASE_BIT) &&
                             pan_set_next(set, second + 1) == 256);
}

void pan_write_run(pan_writer *writer, const pan_members *members, uint32_t min, uint32_t max)
{
    unsigned byte = 0;
    unsigned ignored = 0;
    bool wide = members->leads != 0;
    if (!wide && min <= MAX_SPELLED_RUN && is_one_byte(&members->set, &byte, &ignored)) {
        max -= max == PAN_UNBOUNDED ? 0 : min;
        for (; min > 0; min--) {
            write_byte(writer, byte, ignored);
        }
    }
    if (max > 0) {
        pan_node node = {
            .kind = PAN_NODE_RUN, .wide = wide, .optional = min == 0, .min = min, .max = max};
        flush(writer);
        writer->failed |= !pan_add_class(writer->outlines, members, &node.value);
        append(writer, &writer->list, node);
    }
}

void pan_write_edge(pan_writer *writer, pan_edge edge)
{
    bool wide = edge >= PAN_EDGE_BOUNDARY && (writer->utf || writer->ucp);
    flush(writer);
    append(writer, &writer->list, (pan_node){.kind = PAN_NODE_EDGE, .wide = wide, .value = edge});
}

pan_list pan_end_list(pan_writer *writer)
{
    flush(writer);
    pan_list ended = writer->list;
    writer->list = (pan_list){0};
    return ended;
}

pan_fork pan_open_fork(pan_writer *writer)
{
    flush(writer);
    pan_fork fork = {.outer = writer->list, .extent = {PAN_UNBOUNDED, 0}};
    writer->list = (pan_list){0};
    writer->depth++;
    return fork;
}

void pan_end_branch(pan_writer *writer, pan_fork *fork)
{
    pan_list list = pan_end_list(writer);
    fork->extent.min = (uint32_t)pan_min(fork->extent.min, list.extent.min);
    fork->extent.max = (uint32_t)pan_max(fork->extent.max, list.extent.max);
    fork->optional |= !list.required;
    append(writer, &fork->branches, (pan_node){.kind = PAN_NODE_BRANCH, .value = list.first});
}

void pan_close_fork(pan_writer *writer, const pan_fork *fork, pan_node node)
{
    node.value = fork->branches.first;
    node.min = fork->extent.min;
    node.max = fork->extent.max;
    node.optional = fork->optional || node.kind != PAN_NODE_CHOICE;
    writer->list = fork->outer;
    writer->depth--;
    append(writer, &writer->list, node);
}

static void note_rare_case(pan_writer *writer, uint32_t rare, uint32_t usual)
{
    writer->meets_rare_cases = true;
    writer->failed |= !pan_add_rare_case(writer->outlines, (pan_rare_case){rare, usual});
}

void pan_note_caseless(pan_writer *writer, unsigned letter)
{
    letter |= PAN_CASE_BIT;
    if (letter == 'k' || letter == 's') {
        note_rare_case(writer, letter == 'k' ? PAN_KELVIN_SIGN : PAN_LONG_S, letter ^ PAN_CASE_BIT);
    }
}

/* Characters of one length that a masked text covers. */
typedef struct {
    uint8_t bytes[PAN_UTF8_MAX], ignored[PAN_UTF8_MAX];
    size_t length;
    unsigned members;
} spelling;

static bool absorb(spelling *into, const spelling *other)
{
    for (size_t i = 0; i < into->length; i++) {
        if (((into->bytes[i] ^ other->bytes[i]) & ~FOLD_BITS) != 0) {
            return false;
        }
    }
    for (size_t i = 0; i < into->length; i++) {
        into->ignored[i] |= into->bytes[i] ^ other->bytes[i];
    }
    into->members++;
    return true;
}

static void write_spelling(pan_writer *writer, const spelling *spelled)
{
    unsigned covered = 1;
    for (size_t i = 0; i < spelled->length; i++) {
        write_byte(writer, spelled->bytes[i], spelled->ignored[i]);
        covered <<= __builtin_popcount(spelled->ignored[i]);
    }
    writer->exact &= covered == spelled->members;
}

/* Groups the usual cases into spellings, and returns how many. */
static size_t spell_cases(pan_writer *writer, const pan_cases *cases, spelling *spellings)
{
    size_t count = 0;
    for (size_t i = 0; i < cases->count; i++) {
        spelling one = {.members = 1};
        one.length = pan_utf8_encode(cases->members[i], one.bytes);
        if (pan_has_stray_form(cases->members[i])) {
            writer->meets_strays = writer->outlines->strays_matter = true;
        }
        if (count > 0 && one.length != spellings[0].length) {
            note_rare_case(writer, cases->members[i], cases->members[0]);
            continue;
        }
        size_t home = 0;
        while (home < count && !absorb(&spellings[home], &one)) {
            home++;
        }
        if (home == count) {
            spellings[count++] = one;
        }
    }
    return count;
}

static void write_cases(pan_writer *writer, const pan_cases *cases)
{
    spelling spellings[PAN_MAX_CASES];
    size_t count = spell_cases(writer, cases, spellings);
    if (count == 1) {
        write_spelling(writer, &spellings[0]);
        return;
    }
    pan_fork fork = pan_open_fork(writer);
    for (size_t i = 0; i < count; i++) {
        write_spelling(writer, &spellings[i]);
        pan_end_branch(writer, &fork);
    }
    pan_close_fork(writer, &fork, (pan_node){.kind = PAN_NODE_CHOICE});
}

static void write_unknown_character(pan_writer *writer)
{
    pan_write_run(writer, &(pan_members){.leads = UINT64_MAX}, 1, 1);
}

static void write_beyond_ascii(pan_writer *writer, uint32_t character, bool caseless)
{
    pan_cases cases = {1, {character}};
    if (writer->mixes_case && !pan_cases_of(writer->folds, character, &cases)) {
        writer->failed = true;
        return;
    }
    uint8_t bytes[PAN_UTF8_MAX];
    if (caseless) {
        write_cases(writer, &cases);
    } else if (pan_utf8_encode(character, bytes) != pan_utf8_encode(cases.members[0], bytes)) {
        /* The second look replaces this rare case, for the sake of the caseless part. */
        write_unknown_character(writer);
    } else {
        write_cases(writer, &(pan_cases){1, {character}});
    }
}

void pan_write_character(pan_writer *writer, uint32_t character, bool caseless)
{
    if (character >= PAN_FIRST_HIGH && writer->utf) {
        write_beyond_ascii(writer, character, caseless);
    } else if (character >= PAN_FIRST_HIGH && writer->ucp && caseless) {
        write_unknown_character(writer);
    } else if (caseless && pan_is_letter(character)) {
        write_byte(writer, character, PAN_CASE_BIT);
        if (writer->utf) {
            pan_note_caseless(writer, character);
        }
    } else {
        write_byte(writer, character, 0);
    }
}
