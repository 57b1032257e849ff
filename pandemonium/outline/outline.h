/*
 * An outline is a pattern reduced to a regular expression over bytes. It occurs in every subject
 * that the pattern matches; an exact outline occurs in no others. All queries read outlines.
 *
 * It is a tree, by `value` and `sibling`, and also a graph, by `next`, which can be followed from
 * any node towards either end.
 *
 * In UTF-8 mode an outline is right for usual text: that without strays or rare cases (those
 * longer in bytes than the usual one, as U+212A is for k). Unusual records get a second look.
 */
#ifndef PAN_OUTLINE_OUTLINE_H
#define PAN_OUTLINE_OUTLINE_H

#include "base/byte_set.h"
#include "base/intern.h"
#include "base/utf8.h"

#define PAN_NO_NODE 0U /* ends a list; in the graph, reaching it is a match */
#define PAN_UNBOUNDED UINT32_MAX
#define PAN_ANY_SLACK UINT8_MAX
#define PAN_MAX_TEXT 63U  /* one shift of a bitmap steps over a text */
#define PAN_MAX_DEPTH 24U /* of lists within lists; each level costs a sweep two bitmaps */

typedef enum {
    PAN_NODE_TEXT,   /* `min` bytes at offset `value`, then the bits that each ignores */
    PAN_NODE_RUN,    /* from `min` to `max` members of class number `value` */
    PAN_NODE_EDGE,   /* the pan_edge `value` holds here */
    PAN_NODE_CHOICE, /* one of the branches listed from `value`: `min` to `max` bytes */
    PAN_NODE_LOOP,   /* the branch `value`, any number of times */
    PAN_NODE_LOOK,   /* the branch `value` occurs next to here; the graph passes it by */
    PAN_NODE_BRANCH  /* the list from `value`; `next` enters it from either end */
} pan_node_kind;

typedef enum {
    PAN_EDGE_START,
    PAN_EDGE_END,
    PAN_EDGE_FINAL_NEWLINE,
    PAN_EDGE_LINE_START,
    PAN_EDGE_LINE_END,
    PAN_EDGE_BOUNDARY,
    PAN_EDGE_NO_BOUNDARY,
    PAN_EDGE_NO_WORD_BEFORE,
    PAN_EDGE_NO_WORD_AFTER
} pan_edge;

/* Node 0, and each edge alone in its narrow and its wide form. */
#define PAN_RESERVED_NODES (1U + 2U * (PAN_EDGE_NO_WORD_AFTER + 1U))

typedef enum {
    PAN_FORWARD,
    PAN_BACKWARD
} pan_direction;

typedef struct {
    uint8_t kind;       /* a pan_node_kind */
    bool wide : 1;      /* a run or word edge that is known for ASCII only: beyond it, ask PCRE2 */
    bool behind : 1;    /* of a look */
    bool optional : 1;  /* it can match nothing, wherever it stands */
    uint8_t slack[2];   /* going this way, a run that leads to a match falls at most this short */
    uint16_t follow[2]; /* with slack, the class of the byte beyond the run, if there is a byte */
    uint32_t value;
    uint32_t min;
    uint32_t max; /* of a text: its number in the pool */
    uint32_t sibling;
    uint32_t next[2];
} pan_node;

/* A set of characters. A wide one lists only its ASCII members, and how the others may begin. */
typedef struct {
    pan_byte_set set;
    uint64_t leads; /* bit b - 0xC0: some member may start with the byte b; 0 unless it is wide */
} pan_members;

typedef struct {
    pan_nibbles nibbles;
    pan_byte_set set;
    pan_byte_set loose; /* every byte that may be part of a member */
    pan_nibbles loose_nibbles;
    uint64_t leads;
    uint32_t size;
} pan_class;

typedef struct {
    uint32_t rare, usual;
} pan_rare_case;

/* The outlines of all patterns of a set. Equal texts and classes are stored once. */
typedef struct {
    PAN_ARRAY(pan_node) nodes;
    PAN_ARRAY(pan_class) classes;
    pan_pool texts, class_keys;
    PAN_ARRAY(pan_rare_case) rare_cases;
    bool strays_matter; /* some outline names a character that a stray can stand for */
} pan_outlines;

#define PAN_WORD_CLASS 0U
#define PAN_ANY_CLASS 1U

/* Readies a zeroed store; it may be called again. Like the next three, false if memory runs out. */
bool pan_outlines_open(pan_outlines *outlines);

bool pan_add_node(pan_outlines *outlines, pan_node node, uint32_t *index);
bool pan_add_class(pan_outlines *outlines, const pan_members *members, uint32_t *number);
bool pan_add_rare_case(pan_outlines *outlines, pan_rare_case rare_case);

/* A ready-made node that tests one edge and then accepts. */
uint32_t pan_lone_edge(pan_edge edge, bool wide);

/* Bounds in bytes; `max` may be PAN_UNBOUNDED. */
typedef struct {
    uint32_t min, max;
} pan_extent;

size_t pan_outlines_bytes(const pan_outlines *outlines);
void pan_outlines_release(pan_outlines *outlines);

static inline const uint8_t *pan_text_of(const pan_outlines *outlines, const pan_node *node)
{
    return outlines->texts.bytes.items + node->value;
}

/* Whether the outline matches just the same with the node left out, or cut to its minimum. */
static inline bool pan_is_outermost(const pan_node *node)
{
    return node->next[PAN_FORWARD] == PAN_NO_NODE || node->next[PAN_BACKWARD] == PAN_NO_NODE;
}

/* Whether the node plays no part in saying yes or no. */
static inline bool pan_is_idle(const pan_node *node)
{
    return node->kind == PAN_NODE_LOOK || (node->optional && pan_is_outermost(node));
}

static inline uint16_t pan_follow_class(uint32_t class)
{
    return (uint16_t)(class <= UINT16_MAX ? class : PAN_ANY_CLASS);
}

static inline uint32_t pan_saturate(uint64_t length)
{
    return length < PAN_UNBOUNDED ? (uint32_t)length : PAN_UNBOUNDED;
}

static inline pan_extent pan_node_extent(const pan_node *node)
{
    switch (node->kind) {
    case PAN_NODE_TEXT:
        return (pan_extent){node->min, node->min};
    case PAN_NODE_RUN:
    case PAN_NODE_CHOICE:
        return (pan_extent){node->min,
                            pan_saturate((uint64_t)node->max * (node->wide ? PAN_UTF8_MAX : 1))};
    default:
        return (pan_extent){0, node->kind == PAN_NODE_LOOP ? PAN_UNBOUNDED : 0};
    }
}

#endif
