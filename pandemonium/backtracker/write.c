/* A program is written from its end to its beginning, so each part is given what follows it.
 * Counted groups are written out, as PCRE2 does. */
#include "backtracker/write.h"

#include <stdlib.h>

#include "backtracker/coder.h"
#include "backtracker/foresight.h"
#include "outline/edges.h"

enum {
    SUPPORTED_FEATURES =
        GRAMMAR_HAS_CR | GRAMMAR_HAS_LOOKAHEAD | GRAMMAR_HAS_LOOKBEHIND | GRAMMAR_HAS_ATOMIC,
    MOST_STORED = 1 << 22, /* instructions, and bytes in the pool, before the last program */
    MOST_DEPTH = 64,
    LONGEST_LOOKBEHIND = 1 << 16
};

typedef struct {
    pan_coder coder;
    PAN_ARRAY(const grammar_node *) waiting; /* siblings, to be taken last first */
    size_t depth, groups;
    size_t optional;   /* how many of the enclosing nodes a match may go without, or repeat */
    uint32_t returned; /* the last instruction that a loop was made to return to */
    bool captures;
} writer;

static uint32_t write_node(writer *out, const grammar_node *node, uint32_t next);

static uint32_t refuse(writer *out)
{
    out->coder.refused = true;
    return PAN_NO_INSTRUCTION;
}

static uint32_t add_fork(writer *out, uint32_t one, uint32_t other, bool swapped)
{
    return pan_code(&out->coder, (pan_instruction){.operation = PAN_DO_FORK,
                                                   .next = swapped ? other : one,
                                                   .other = swapped ? one : other});
}

static uint32_t write_behind(writer *out, const grammar_node *node, uint32_t next)
{
    grammar_extent extent = grammar_extent_of(node);
    if (extent.min != extent.max || extent.max > LONGEST_LOOKBEHIND) {
        return refuse(out);
    }
    return pan_code(&out->coder, (pan_instruction){.operation = PAN_DO_BACK,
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
            /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
            pan_check_room(&out->coder, pan_push(&out->waiting, child));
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
    if (node->kind != GRAMMAR_ALTERNATION || out->coder.reading == PAN_READS_UTF8) {
        return NULL;
    }
    for (const grammar_node *branch = node->child; branch != NULL; branch = branch->next) {
        class = class == NULL && branch->kind == GRAMMAR_CLASS ? branch : class;
        if (!pan_add_first_bytes(&out->coder,
                                 branch->kind == GRAMMAR_SEQUENCE ? branch->child : branch,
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
    uint32_t again = class != NULL
                         ? pan_code_bytes(&out->coder, &members,
                                          (pan_repetition){0, PAN_UNBOUNDED, GRAMMAR_GREEDY}, fork)
                         : fork;
    uint32_t turn = class != NULL ? write_children(out, body, class, write_node, again)
                                  : write_node(out, body, again);
    if (out->coder.refused) {
        return PAN_NO_INSTRUCTION;
    }
    pan_instruction *head = &out->coder.programs->instructions.items[fork];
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
        for (uint32_t i = required; i < node->repeat.max && !out->coder.refused; i++) {
            entry = add_fork(out, write_node(out, node->child, entry), next, lazy);
        }
    }
    for (; required > 0 && !out->coder.refused; required--) {
        entry = write_node(out, node->child, entry);
    }
    return entry;
}

static uint32_t write_atomic(writer *out, const grammar_node *node, node_writer *write,
                             uint32_t next)
{
    return pan_code_plain(&out->coder, PAN_DO_OPEN, 0,
                          write(out, node, pan_code_plain(&out->coder, PAN_DO_COMMIT, 0, next)));
}

static uint32_t write_repeat(writer *out, const grammar_node *node, uint32_t next)
{
    pan_repetition turns = {node->repeat.min, node->repeat.max, node->repeat.greed};
    if (pan_code_as_run(&out->coder, node->child, turns, &next)) {
        return next;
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
    pan_instruction *following = &out->coder.programs->instructions.items[next];
    if (out->coder.refused || out->optional > 0 || following->mark != 0 || next == out->returned ||
        next + 1 != out->coder.programs->instructions.count) {
        return pan_code_plain(&out->coder, PAN_DO_SAVE, (uint32_t)slot, next);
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
    uint32_t end = pan_code_plain(&out->coder, negated ? PAN_DO_REFUTE : PAN_DO_RETURN, 0, next);
    uint32_t entry = !node->look.behind ? write_node(out, body, end)
                     : body->kind == GRAMMAR_ALTERNATION
                         ? write_children(out, body, NULL, write_behind, end)
                         : write_behind(out, body, end);
    /* What a lookbehind captures depends on brackets that the tree has not kept. */
    out->coder.refused |= node->look.non_atomic || (node->look.behind && out->groups > groups);
    return pan_code(&out->coder, (pan_instruction){.operation = PAN_DO_OPEN,
                                                   .next = entry,
                                                   .other = negated ? next : PAN_NO_INSTRUCTION});
}

static uint32_t write_by_kind(writer *out, const grammar_node *node, uint32_t next)
{
    switch (node->kind) {
    case GRAMMAR_EMPTY:
        return next;
    case GRAMMAR_LITERAL:
        return pan_code_literal(&out->coder, node, next);
    case GRAMMAR_CLASS:
    case GRAMMAR_ALTERNATION:
    case GRAMMAR_SEQUENCE:
        if (pan_code_as_run(&out->coder, node, PAN_ONCE, &next)) {
            return next;
        }
        return write_children(out, node, NULL, write_node, next);
    case GRAMMAR_REPEAT:
        return write_repeat(out, node, next);
    case GRAMMAR_GROUP:
        return write_group(out, node, next);
    case GRAMMAR_LOOKAROUND:
        return write_lookaround(out, node, next);
    case GRAMMAR_ANCHOR:
        return pan_code_edge(&out->coder, pan_edge_of(node->anchor), next);
    default:
        return refuse(out);
    }
}

static uint32_t write_node(writer *out, const grammar_node *node, uint32_t next)
{
    if (out->coder.refused || ++out->coder.work > PAN_MOST_CODING_WORK ||
        out->depth == MOST_DEPTH) {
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
    uint32_t match = pan_code_plain(&out->coder, PAN_DO_MATCH, 0, PAN_NO_INSTRUCTION);
    if (!(flags & PAN_WHOLE_FLAGS)) {
        return write_node(out, root, match);
    }
    bool line = (flags & PAN_WHOLE_LINE) != 0;
    uint32_t end = pan_code_edge(&out->coder, line ? PAN_EDGE_END : PAN_EDGE_NO_WORD_AFTER, match);
    return pan_code_edge(&out->coder, line ? PAN_EDGE_START : PAN_EDGE_NO_WORD_BEFORE,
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
    pan_reading narrow = tree->options & GRAMMAR_UTF ? PAN_READS_ASCII : PAN_READS_BYTES;
    writer out = {.coder = {.programs = programs,
                            .origin = {&programs->characters.prober, source, tree},
                            .reading = wide ? PAN_READS_UTF8 : narrow},
                  .captures = captures};
    if (programs->instructions.count == PAN_NO_INSTRUCTION) {
        pan_code_plain(&out.coder, PAN_DO_MATCH, 0, PAN_NO_INSTRUCTION);
    }
    size_t base = programs->instructions.count;
    pan_program written = {.entry = write_whole(&out, tree->root, source->flags),
                           .reading = out.coder.reading};
    written.size = (uint32_t)(programs->instructions.count - base);
    free(out.waiting.items);
    free(out.coder.text.items);
    if (!out.coder.refused && pan_check_room(&out.coder, pan_add_foresight(programs, &written))) {
        *program = written;
    } else {
        programs->instructions.count = base;
    }
    return !out.coder.failed;
}
