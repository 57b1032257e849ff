/* Appends bytes, characters and runs to an outline. Neighbouring bytes gather into texts. After
 * memory has run out, every call does nothing. */
#ifndef PAN_OUTLINE_WRITER_H
#define PAN_OUTLINE_WRITER_H

#include "outline/outline.h"
#include "regex/folds.h"

typedef struct {
    uint32_t first, last;
    pan_extent extent;
    bool required; /* some node of it is not optional */
} pan_list;

typedef struct {
    pan_outlines *outlines;
    pan_folds *folds;
    pan_list list; /* the one being written */
    uint8_t bytes[PAN_MAX_TEXT], ignored[PAN_MAX_TEXT];
    uint32_t pending; /* of those, not yet in a node */
    unsigned depth;
    bool utf, ucp;
    bool mixes_case; /* some part of the pattern may be caseless */
    bool exact;
    bool wide;                           /* has a wide node */
    bool meets_strays, meets_rare_cases; /* which can hide a match from the outline */
    bool failed;
} pan_writer;

void pan_write_run(pan_writer *writer, const pan_members *members, uint32_t min, uint32_t max);
void pan_write_edge(pan_writer *writer, pan_edge edge);
void pan_write_character(pan_writer *writer, uint32_t character, bool caseless);

/* Notes the rare cases of an ASCII letter that is matched without case in UTF mode. */
void pan_note_caseless(pan_writer *writer, unsigned letter);

/* A choice, loop or look in the making: open it, write and end each branch, and close it. */
typedef struct {
    pan_list outer, branches;
    pan_extent extent;
    bool optional;
} pan_fork;

pan_fork pan_open_fork(pan_writer *writer);
void pan_end_branch(pan_writer *writer, pan_fork *fork);
void pan_close_fork(pan_writer *writer, const pan_fork *fork, pan_node node);

/* Ends the current list, and returns it. */
pan_list pan_end_list(pan_writer *writer);

#endif
