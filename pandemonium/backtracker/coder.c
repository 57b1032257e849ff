/* Under UTF-8, texts and runs work on bytes wherever that gives the same answer. */
#include "backtracker/coder.h"

#include <string.h>

#include "automaton/regularity.h"
#include "base/hash.h"

bool pan_check_room(pan_coder *out, bool had_room)
{
    out->failed |= !had_room;
    out->refused |= !had_room;
    return had_room;
}

uint32_t pan_code(pan_coder *out, pan_instruction instruction)
{
    return pan_check_room(out, pan_push(&out->programs->instructions, instruction))
               ? (uint32_t)out->programs->instructions.count - 1
               : PAN_NO_INSTRUCTION;
}

static uint32_t store(pan_coder *out, const void *bytes, size_t length)
{
    uint32_t offset = 0;
    pan_check_room(out, pan_intern_offset(&out->programs->pool, bytes, length, &offset));
    return offset;
}

static uint32_t store_bytes(pan_coder *out, const pan_byte_set *set)
{
    pan_stored_set *known =
        &out->recent_sets[pan_slot_of(pan_mix(set->bits[0], set->bits[1]), PAN_RECENT_SET_BITS)];
    if (known->offset == 0 || memcmp(&known->set, set, sizeof *set) != 0) {
        pan_nibbles members = pan_nibbles_of(set);
        *known = (pan_stored_set){*set, 1 + (size_t)store(out, &members, sizeof members)};
    }
    return (uint32_t)(known->offset - 1);
}

/* `made` is what a function of charset.h returned for `members`. */
static uint32_t store_characters(pan_coder *out, bool made, const pan_charset *members,
                                 uint64_t leads)
{
    if (!pan_check_room(out, made)) {
        return 0;
    }
    pan_byte_set firsts = {{members->narrow.bits[0], members->narrow.bits[1], 0, leads}};
    pan_wide_set set = {pan_nibbles_of(&firsts), *members};
    return store(out, &set, sizeof set);
}

static uint32_t add_run(pan_coder *out, pan_operation operation, uint32_t set, pan_repetition turns,
                        uint32_t next)
{
    return pan_code(out, (pan_instruction){.operation = (uint8_t)operation,
                                           .greed = (uint8_t)turns.greed,
                                           .next = next,
                                           .value = set,
                                           .min = turns.min,
                                           .max = turns.max});
}

uint32_t pan_code_plain(pan_coder *out, pan_operation operation, uint32_t value, uint32_t next)
{
    return pan_code(
        out, (pan_instruction){.operation = (uint8_t)operation, .value = value, .next = next});
}

uint32_t pan_code_edge(pan_coder *out, pan_edge edge, uint32_t next)
{
    if (out->reading != PAN_READS_UTF8 || edge < PAN_EDGE_BOUNDARY ||
        !(out->origin.tree->options & GRAMMAR_UCP)) {
        return pan_code_plain(out, PAN_DO_EDGE, edge, next);
    }
    pan_charset words;
    uint32_t set =
        store_characters(out, pan_charset_of_words(&out->origin, &words), &words, UINT64_MAX);
    return pan_code(
        out,
        (pan_instruction){.operation = PAN_DO_WIDE_EDGE, .next = next, .value = edge, .min = set});
}

/* Whether a character has cases that no masked byte covers. */
static bool has_wide_cases(const pan_coder *out, const grammar_node *literal, uint32_t character)
{
    return out->reading == PAN_READS_UTF8 && (literal->options & GRAMMAR_CASELESS) &&
           (character >= PAN_FIRST_HIGH || (character | PAN_CASE_BIT) == 'k' ||
            (character | PAN_CASE_BIT) == 's');
}

/* Whether the node is one character that may take several bytes. */
static bool is_wide(const pan_coder *out, const grammar_node *node)
{
    if (out->reading != PAN_READS_UTF8 || !pan_is_one_character(node)) {
        return false;
    }
    return node->kind == GRAMMAR_CLASS ? node->set->high != GRAMMAR_HIGH_NONE
                                       : node->literal.characters[0] >= PAN_FIRST_HIGH ||
                                             has_wide_cases(out, node, node->literal.characters[0]);
}

static uint32_t write_wide_character(pan_coder *out, uint32_t character, uint32_t options,
                                     pan_repetition turns, uint32_t next)
{
    pan_charset members;
    bool made = pan_charset_of_rare_literal(&out->origin, character, options, &members);
    return add_run(out, PAN_DO_WIDE_RUN, store_characters(out, made, &members, UINT64_MAX), turns,
                   next);
}

/* Where nothing is counted, all characters beyond ASCII are any bytes beyond it. */
static uint32_t write_wide_run(pan_coder *out, const grammar_node *node, pan_repetition turns,
                               uint32_t next)
{
    if (node->kind == GRAMMAR_LITERAL) {
        return write_wide_character(out, node->literal.characters[0], node->options, turns, next);
    }
    const grammar_class *class = node->set;
    if (class->exact && class->high == GRAMMAR_HIGH_ALL && turns.min <= 1 &&
        turns.max == GRAMMAR_UNBOUNDED) {
        pan_byte_set bytes = {{class->members[0], class->members[1], UINT64_MAX, UINT64_MAX}};
        return add_run(out, PAN_DO_RUN, store_bytes(out, &bytes), turns, next);
    }
    pan_charset members;
    bool made = pan_charset_of_class(&out->origin, node, &members);
    return add_run(out, PAN_DO_WIDE_RUN, store_characters(out, made, &members, class->leads), turns,
                   next);
}

/* Under Unicode, a character beyond ASCII may be a case of one within. */
static uint8_t byte_of(pan_coder *out, const grammar_node *literal, size_t index, uint8_t *ignored)
{
    uint32_t character = literal->literal.characters[index];
    bool caseless = (literal->options & GRAMMAR_CASELESS) != 0;
    if (out->reading == PAN_READS_ASCII && character >= PAN_FIRST_HIGH) {
        out->refused |= caseless;
        character = PAN_FIRST_HIGH;
    }
    *ignored = caseless && pan_is_letter(character) ? PAN_CASE_BIT : 0;
    return (uint8_t)(character | *ignored);
}

static uint32_t write_text(pan_coder *out, const grammar_node *node, size_t from, size_t to,
                           uint32_t next)
{
    size_t most = PAN_UTF8_MAX * (to - from);
    if (from == to || !pan_check_room(out, pan_reserve(&out->text, 2 * most))) {
        return next;
    }
    uint8_t *bytes = out->text.items;
    uint8_t *ignored = memset(bytes + most, 0, most);
    size_t length = 0;
    for (size_t i = from; i < to; i++) {
        if (out->reading == PAN_READS_UTF8 && node->literal.characters[i] >= PAN_FIRST_HIGH) {
            length += pan_utf8_encode(node->literal.characters[i], bytes + length);
        } else {
            bytes[length] = byte_of(out, node, i, &ignored[length]);
            length++;
        }
    }
    memmove(bytes + length, ignored, length);
    out->work += length / sizeof(pan_instruction);
    return pan_code(out, (pan_instruction){.operation = PAN_DO_TEXT,
                                           .next = next,
                                           .value = store(out, bytes, 2 * length),
                                           .min = (uint32_t)length});
}

uint32_t pan_code_literal(pan_coder *out, const grammar_node *node, uint32_t next)
{
    size_t to = node->literal.length;
    for (size_t at = to; at > 0 && !out->refused; at--) {
        uint32_t character = node->literal.characters[at - 1];
        if (has_wide_cases(out, node, character)) {
            next = write_text(out, node, at, to, next);
            next = write_wide_character(out, character, node->options, PAN_ONCE, next);
            out->refused |= ++out->work > PAN_MOST_CODING_WORK;
            to = at - 1;
        }
    }
    return write_text(out, node, 0, to, next);
}

bool pan_add_first_bytes(pan_coder *out, const grammar_node *node, pan_byte_set *set)
{
    if (node->kind == GRAMMAR_LITERAL) {
        uint8_t ignored = 0;
        uint8_t byte = byte_of(out, node, 0, &ignored);
        pan_set_add_masked(set, byte, ignored);
    } else if (node->kind == GRAMMAR_CLASS) {
        const uint64_t *members = node->set->members;
        pan_set_unite(set, &(pan_byte_set){{members[0], members[1], members[2], members[3]}});
        out->refused |= !node->set->exact;
    }
    return node->kind == GRAMMAR_LITERAL || node->kind == GRAMMAR_CLASS;
}

/* Whether the node takes one byte from a set, which is then added to `set`. */
static bool is_one_byte(pan_coder *out, const grammar_node *node, pan_byte_set *set)
{
    if (node->kind != GRAMMAR_ALTERNATION) {
        return pan_is_one_character(node) && !is_wide(out, node) &&
               pan_add_first_bytes(out, node, set);
    }
    const grammar_node *branch = node->child;
    while (branch != NULL && is_one_byte(out, branch, set)) {
        branch = branch->next;
    }
    return branch == NULL;
}

uint32_t pan_code_bytes(pan_coder *out, const pan_byte_set *set, pan_repetition turns,
                        uint32_t next)
{
    return add_run(out, PAN_DO_RUN, store_bytes(out, set), turns, next);
}

bool pan_code_as_run(pan_coder *out, const grammar_node *node, pan_repetition turns, uint32_t *next)
{
    pan_byte_set members = {0};
    if (is_one_byte(out, node, &members)) {
        *next = pan_code_bytes(out, &members, turns, *next);
        return true;
    }
    if (is_wide(out, node)) {
        *next = write_wide_run(out, node, turns, *next);
        return true;
    }
    return false;
}
