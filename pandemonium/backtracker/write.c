/* A program is written from its end to its beginning, so each part is given what follows it.
 * Counted groups are written out, as PCRE2 does. */
#include "backtracker/write.h"

#include <stdlib.h>

#include "automaton/regularity.h"
#include "backtracker/foresight.h"
#include "base/hash.h"
#include "outline/edges.h"

enum {
    SUPPORTED_FEATURES =
        GRAMMAR_HAS_CR | GRAMMAR_HAS_LOOKAHEAD | GRAMMAR_HAS_LOOKBEHIND | GRAMMAR_HAS_ATOMIC,
    MOST_WORK = 16384,     /* nodes visited for one program */
    MOST_STORED = 1 << 22, /* instructions, and bytes in the pool, before the last program */
    MOST_DEPTH = 64,
    RECENT_SET_BITS = 4,
    LONGEST_LOOKBEHIND = 1 << 16
};

typedef struct {
    uint32_t min, max;
    grammar_greed greed;
} repetition;

typedef struct {
    pan_byte_set set;
    size_t offset; /* in the pool, plus 1 */
} stored_set;

static const repetition once = {1, 1, GRAMMAR_POSSESSIVE};

typedef struct {
    pan_programs *programs;
    PAN_ARRAY(const grammar_node *) waiting; /* siblings, to be taken last first */
    pan_bytes text;
    stored_set recent_sets[1U << RECENT_SET_BITS];
    size_t work, depth, groups;
    size_t optional;   /* how many of the enclosing nodes a match may go without, or repeat */
    uint32_t returned; /* the last instruction that a loop was made to return to */
    pan_charset_origin origin;
    pan_reading reading;
    bool captures;
    bool refused; /* also once memory has run out */
    bool failed;
} writer;

static uint32_t write_node(writer *out, const grammar_node *node, uint32_t next);

static bool check_memory(writer *out, bool had_room)
{
    out->failed |= !had_room;
    out->refused |= !had_room;
    return had_room;
}

static uint32_t refuse(writer *out)
{
    out->refused = true;
    return PAN_NO_INSTRUCTION;
}

static uint32_t add(writer *out, pan_instruction instruction)
{
    return check_memory(out, pan_push(&out->programs->instructions, instruction))
               ? (uint32_t)out->programs->instructions.count - 1
               : PAN_NO_INSTRUCTION;
}

static uint32_t add_plain(writer *out, pan_operation operation, uint32_t value, uint32_t next)
{
    return add(out,
               (pan_instruction){.operation = (uint8_t)operation, .value = value, .next = next});
}

static uint32_t add_fork(writer *out, uint32_t one, uint32_t other, bool swapped)
{
    return add(out, (pan_instruction){.operation = PAN_DO_FORK,
                                      .next = swapped ? other : one,
                                      .other = swapped ? one : other});
}

static uint32_t store(writer *out, const void *bytes, size_t length)
{
    uint32_t offset = 0;
    check_memory(out, pan_intern_offset(&out->programs->pool, bytes, length, &offset));
    return offset;
}

static uint32_t store_bytes(writer *out, const pan_byte_set *set)
{
    stored_set *known =
        &out->recent_sets[pan_slot_of(pan_mix(set->bits[0], set->bits[1]), RECENT_SET_BITS)];
    if (known->offset == 0 || memcmp(&known->set, set, sizeof *set) != 0) {
        pan_nibbles members = pan_nibbles_of(set);
        *known = (stored_set){*set, 1 + (size_t)store(out, &members, sizeof members)};
    }
    return (uint32_t)(known->offset - 1);
}

/* `made` is what a function of charset.h returned for `members`. */
static uint32_t store_characters(writer *out, bool made, const pan_charset *members, uint64_t leads)
{
    if (!check_memory(out, made)) {
        return 0;
    }
    pan_byte_set firsts = {{members->narrow.bits[0], members->narrow.bits[1], 0, leads}};
    pan_wide_set set = {pan_nibbles_of(&firsts), *members};
    return store(out, &set, sizeof set);
}

static uint32_t add_run(writer *out, pan_operation operation, uint32_t set, repetition turns,
                        uint32_t next)
{
    return add(out, (pan_instruction){.operation = (uint8_t)operation,
                                      .greed = (uint8_t)turns.greed,
                                      .next = next,
                                      .value = set,
                                      .min = turns.min,
                                      .max = turns.max});
}

static uint32_t add_edge(writer *out, pan_edge edge, uint32_t next)
{
    if (out->reading != PAN_READS_UTF8 || edge < PAN_EDGE_BOUNDARY ||
        !(out->origin.tree->options & GRAMMAR_UCP)) {
        return add_plain(out, PAN_DO_EDGE, edge, next);
    }
    pan_charset words;
    uint32_t set =
        store_characters(out, pan_charset_of_words(&out->origin, &words), &words, UINT64_MAX);
    return add(out, (pan_instruction){
                        .operation = PAN_DO_WIDE_EDGE, .next = next, .value = edge, .min = set});
}

/* Whether a character has cases that no masked byte covers. */
static bool has_wide_cases(const writer *out, const grammar_node *literal, uint32_t character)
{
    return out->reading == PAN_READS_UTF8 && (literal->options & GRAMMAR_CASELESS) &&
           (character >= PAN_FIRST_HIGH || (character | PAN_CASE_BIT) == 'k' ||
            (character | PAN_CASE_BIT) == 's');
}

/* Whether the node is one character that may take several bytes. */
static bool is_wide(const writer *out, const grammar_node *node)
{
    if (out->reading != PAN_READS_UTF8 || !pan_is_one_character(node)) {
        return false;
    }
    return node->kind == GRAMMAR_CLASS ? node->set->high != GRAMMAR_HIGH_NONE
                                       : node->literal.characters[0] >= PAN_FIRST_HIGH ||
                                             has_wide_cases(out, node, node->literal.characters[0]);
}

static uint32_t write_wide_character(writer *out, uint32_t character, uint32_t options,
                                     repetition turns, uint32_t next)
{
    pan_charset members;
    bool made = pan_charset_of_rare_literal(&out->origin, character, options, &members);
    return add_run(out, PAN_DO_WIDE_RUN, store_characters(out, made, &members, UINT64_MAX), turns,
                   next);
}

/* Where nothing is counted, all characters beyond ASCII are any bytes beyond it. */
static uint32_t write_wide_run(writer *out, const grammar_node *node, repetition turns,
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
static uint8_t byte_of(writer *out, const grammar_node *literal, size_t index, uint8_t *ignored)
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

static uint32_t write_text(writer *out, const grammar_node *node, size_t from, size_t to,
                           uint32_t next)
{
    size_t most = PAN_UTF8_MAX * (to - from);
    if (from == to || !check_memory(out, pan_reserve(&out->text, 2 * most))) {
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
    return add(out, (pan_instruction){.operation = PAN_DO_TEXT,
                                      .next = next,
                                      .value = store(out, bytes, 2 * length),
                                      .min = (uint32_t)length});
}

static uint32_t write_literal(writer *out, const grammar_node *node, uint32_t next)
{
    size_t to = node->literal.length;
    for (size_t at = to; at > 0 && !out->refused; at--) {
        uint32_t character = node->literal.characters[at - 1];
        if (has_wide_cases(out, node, character)) {
            next = write_text(out, node, at, to, next);
            next = write_wide_character(out, character, node->options, once, next);
            out->refused |= ++out->work > MOST_WORK;
            to = at - 1;
        }
    }
    return write_text(out, node, 0, to, next);
}

/* Adds the bytes that a class or a literal can begin with. False for any other node. */
static bool add_first_bytes(writer *out, const grammar_node *node, pan_byte_set *set)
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
static bool is_one_byte(writer *out, const grammar_node *node, pan_byte_set *set)
{
    if (node->kind != GRAMMAR_ALTERNATION) {
        return pan_is_one_character(node) && !is_wide(out, node) && add_first_bytes(out, node, set);
    }
    const grammar_node *branch = node->child;
    while (branch != NULL && is_one_byte(out, branch, set)) {
        branch = branch->next;
    }
    return branch == NULL;
}

static uint32_t write_behind(writer *out, const grammar_node *node, uint32_t next)
{
    grammar_extent extent = grammar_extent_of(node);
    if (extent.min != extent.max || extent.max > LONGEST_LOOKBEHIND) {
        return refuse(out);
    }
    return add(out, (pan_instruction){.operation = PAN_DO_BACK,
                                      .min = extent.min,
                                      .next = write_node(out, node, next)});
}

typedef uint32_t node_writer(writer *out, const grammar_node *node, uint32_t next);

/* Takes `count` waiting branches. Each fork parts them in halves, so that the coming byte can rule
 * out many at once. */
static uint32_t write_branches(writer *out, size_t count, node_writer *write, uint32_t next)
{
    if (count == 1) {
        return write(out, out->waiting.items[--out->waiting.count], next);
    }
    uint32_t later = write_branches(out, count - count / 2, write, next);
    return add_fork(out, write_branches(out, count / 2, write, next), later, false);
}

/* The children of a sequence or an alternation, but for `left_out`. */
static uint32_t write_children(writer *out, const grammar_node *node, const grammar_node *left_out,
                               node_writer *write, uint32_t next)
{
    size_t base = out->waiting.count;
    for (const grammar_node *child = node->child; child != NULL; child = child->next) {
        if (child != left_out) {
            check_memory(out, pan_push(&out->waiting, child));
        }
    }
    if (node->kind == GRAMMAR_ALTERNATION && out->waiting.count > base) {
        return write_branches(out, out->waiting.count - base, write, next);
    }
    while (out->waiting.count > base) {
        next = write(out, out->waiting.items[--out->waiting.count], next);
    }
    return next;
}

/* The branch of an alternation that is a class, if no other can begin with one of its members. */
static const grammar_node *class_apart(writer *out, const grammar_node *node, pan_byte_set *members)
{
    const grammar_node *class = NULL;
    pan_byte_set others = {0};
    if (node->kind != GRAMMAR_ALTERNATION || out->reading == PAN_READS_UTF8) {
        return NULL;
    }
    for (const grammar_node *branch = node->child; branch != NULL; branch = branch->next) {
        class = class == NULL && branch->kind == GRAMMAR_CLASS ? branch : class;
        if (!add_first_bytes(out, branch->kind == GRAMMAR_SEQUENCE ? branch->child : branch,
                             branch == class ? members : &others)) {
            return NULL;
        }
    }
    return pan_sets_meet(members, &others) ? NULL : class;
}

/* The body at least `min` times, which is 0 or 1. PCRE2 has rules of its own for an empty turn.
 * (?:[c]|x)* becomes [c]*(?:x[c]*)*, which goes round for each x and not for each byte. */
static uint32_t write_loop(writer *out, const grammar_node *body, uint32_t min, bool lazy,
                           uint32_t next)
{
    if (grammar_extent_of(body).min == 0) {
        return refuse(out);
    }
    pan_byte_set members = {0};
    const grammar_node *class = min == 0 && !lazy ? class_apart(out, body, &members) : NULL;
    uint32_t fork = add_fork(out, next, next, false);
    uint32_t again = class != NULL ? add_run(out, PAN_DO_RUN, store_bytes(out, &members),
                                             (repetition){0, PAN_UNBOUNDED, GRAMMAR_GREEDY}, fork)
                                   : fork;
    uint32_t turn = class != NULL ? write_children(out, body, class, write_node, again)
                                  : write_node(out, body, again);
    if (out->refused) {
        return PAN_NO_INSTRUCTION;
    }
    pan_instruction *head = &out->programs->instructions.items[fork];
    *(lazy ? &head->other : &head->next) = out->returned = turn;
    return min == 0 ? again : turn;
}

static uint32_t write_copies(writer *out, const grammar_node *node, uint32_t next)
{
    bool lazy = node->repeat.greed == GRAMMAR_LAZY;
    uint32_t required = node->repeat.min;
    uint32_t entry = next;
    if (node->repeat.max == GRAMMAR_UNBOUNDED) {
        entry = write_loop(out, node->child, required > 0, lazy, next);
        required -= required > 0;
    } else {
        for (uint32_t i = required; i < node->repeat.max && !out->refused; i++) {
            entry = add_fork(out, write_node(out, node->child, entry), next, lazy);
        }
    }
    for (; required > 0 && !out->refused; required--) {
        entry = write_node(out, node->child, entry);
    }
    return entry;
}

static uint32_t write_atomic(writer *out, const grammar_node *node, node_writer *write,
                             uint32_t next)
{
    return add_plain(out, PAN_DO_OPEN, 0, write(out, node, add_plain(out, PAN_DO_COMMIT, 0, next)));
}

static uint32_t write_repeat(writer *out, const grammar_node *node, uint32_t next)
{
    pan_byte_set members = {0};
    repetition turns = {node->repeat.min, node->repeat.max, node->repeat.greed};
    if (is_one_byte(out, node->child, &members)) {
        return add_run(out, PAN_DO_RUN, store_bytes(out, &members), turns, next);
    }
    if (is_wide(out, node->child)) {
        return write_wide_run(out, node->child, turns, next);
    }
    if (node->child->kind == GRAMMAR_LOOKAROUND) {
        return refuse(out); /* PCRE2 reads a count there in its own way */
    }
    return node->repeat.greed == GRAMMAR_POSSESSIVE ? write_atomic(out, node, write_copies, next)
                                                    : write_copies(out, node, next);
}

/* What every match passes just once need never be put back, and is marked by what follows. */
static uint32_t add_save(writer *out, size_t slot, uint32_t next)
{
    pan_instruction *following = &out->programs->instructions.items[next];
    if (out->refused || out->optional > 0 || following->mark != 0 || next == out->returned ||
        next + 1 != out->programs->instructions.count) {
        return add_plain(out, PAN_DO_SAVE, (uint32_t)slot, next);
    }
    following->mark = (uint32_t)slot;
    return next;
}

static uint32_t write_group(writer *out, const grammar_node *node, uint32_t next)
{
    uint32_t group = out->captures ? node->group.capture : 0;
    out->groups += group != 0;
    size_t slot = group * sizeof(pan_span);
    next = group != 0 ? add_save(out, slot + offsetof(pan_span, end), next) : next;
    next = node->group.atomic ? write_atomic(out, node->child, write_node, next)
                              : write_node(out, node->child, next);
    return group != 0 ? add_save(out, slot + offsetof(pan_span, start), next) : next;
}

static uint32_t write_lookaround(writer *out, const grammar_node *node, uint32_t next)
{
    const grammar_node *body = node->child;
    bool negated = node->look.negated;
    size_t groups = out->groups;
    uint32_t end = add_plain(out, negated ? PAN_DO_REFUTE : PAN_DO_RETURN, 0, next);
    uint32_t entry = !node->look.behind ? write_node(out, body, end)
                     : body->kind == GRAMMAR_ALTERNATION
                         ? write_children(out, body, NULL, write_behind, end)
                         : write_behind(out, body, end);
    /* What a lookbehind captures depends on brackets that the tree has not kept. */
    out->refused |= node->look.non_atomic || (node->look.behind && out->groups > groups);
    return add(out, (pan_instruction){.operation = PAN_DO_OPEN,
                                      .next = entry,
                                      .other = negated ? next : PAN_NO_INSTRUCTION});
}

static uint32_t write_by_kind(writer *out, const grammar_node *node, uint32_t next)
{
    pan_byte_set members = {0};
    switch (node->kind) {
    case GRAMMAR_EMPTY:
        return next;
    case GRAMMAR_LITERAL:
        return write_literal(out, node, next);
    case GRAMMAR_CLASS:
    case GRAMMAR_ALTERNATION:
    case GRAMMAR_SEQUENCE:
        return is_one_byte(out, node, &members)
                   ? add_run(out, PAN_DO_RUN, store_bytes(out, &members), once, next)
               : is_wide(out, node) ? write_wide_run(out, node, once, next)
                                    : write_children(out, node, NULL, write_node, next);
    case GRAMMAR_REPEAT:
        return write_repeat(out, node, next);
    case GRAMMAR_GROUP:
        return write_group(out, node, next);
    case GRAMMAR_LOOKAROUND:
        return write_lookaround(out, node, next);
    case GRAMMAR_ANCHOR:
        return add_edge(out, pan_edge_of(node->anchor), next);
    default:
        return refuse(out);
    }
}

static uint32_t write_node(writer *out, const grammar_node *node, uint32_t next)
{
    if (out->refused || ++out->work > MOST_WORK || out->depth == MOST_DEPTH) {
        return refuse(out);
    }
    bool optional = node->kind != GRAMMAR_SEQUENCE && node->kind != GRAMMAR_GROUP;
    out->depth++;
    out->optional += optional;
    uint32_t entry = write_by_kind(out, node, next);
    out->optional -= optional;
    out->depth--;
    return entry;
}

static uint32_t write_whole(writer *out, const grammar_node *root, unsigned flags)
{
    uint32_t match = add_plain(out, PAN_DO_MATCH, 0, PAN_NO_INSTRUCTION);
    if (!(flags & PAN_WHOLE_FLAGS)) {
        return write_node(out, root, match);
    }
    bool line = (flags & PAN_WHOLE_LINE) != 0;
    uint32_t end = add_edge(out, line ? PAN_EDGE_END : PAN_EDGE_NO_WORD_AFTER, match);
    return add_edge(out, line ? PAN_EDGE_START : PAN_EDGE_NO_WORD_BEFORE,
                    write_node(out, root, end));
}

bool pan_write_program(pan_programs *programs, const pan_source *source, const grammar_tree *tree,
                       bool captures, bool wide, pan_program *program)
{
    *program = (pan_program){0};
    if (tree->root == NULL || tree->newline != GRAMMAR_NEWLINE_LF ||
        (tree->options & (GRAMMAR_UTF | GRAMMAR_UCP)) == GRAMMAR_UCP ||
        (tree->features & ~(unsigned)SUPPORTED_FEATURES) != 0 ||
        programs->instructions.count > MOST_STORED || programs->pool.bytes.count > MOST_STORED) {
        return true;
    }
    writer out = {.programs = programs,
                  .origin = {&programs->characters.prober, source, tree},
                  .reading = wide                          ? PAN_READS_UTF8
                             : tree->options & GRAMMAR_UTF ? PAN_READS_ASCII
                                                           : PAN_READS_BYTES,
                  .captures = captures};
    if (programs->instructions.count == PAN_NO_INSTRUCTION) {
        add_plain(&out, PAN_DO_MATCH, 0, PAN_NO_INSTRUCTION);
    }
    size_t base = programs->instructions.count;
    pan_program written = {.entry = write_whole(&out, tree->root, source->flags),
                           .reading = out.reading};
    written.size = (uint32_t)(programs->instructions.count - base);
    free(out.waiting.items);
    free(out.text.items);
    if (!out.refused && check_memory(&out, pan_add_foresight(programs, &written))) {
        *program = written;
    } else {
        programs->instructions.count = base;
    }
    return !out.failed;
}
