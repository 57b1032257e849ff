/* A Pandemonium set or a Bouma2 matcher, behind one way to ask for hits. Nothing here calls Python,
 * so engine_build and query_run may run without the GIL. The GIL is the lock for all the rest. */
#ifndef PAN_PYTHON_ENGINE_H
#define PAN_PYTHON_ENGINE_H

#include <bouma2.h>
#include <pandemonium.h>
#include <stdatomic.h>
#include <stdbool.h>

typedef struct query query;

/* It has the members of one library only; the builder lasts until engine_build. */
typedef struct {
    pan_builder *builder;
    pan_set *set;
    bouma2_builder *word_builder;
    bouma2_matcher *words;
    pan_status build_status;
    query *idle; /* as many as have ever run at once, each with what its scratch has learnt */
} engine;

typedef struct {
    size_t subject; /* its index; by line, the line's, from 0 */
    size_t rule;
    pan_span line;                   /* by line: where it is in the subject */
    pan_span whole;                  /* the match, in the modes that have spans */
    size_t first_group, group_count; /* in the query's `groups` */
} hit;

/* One call's input, output and scratch. */
struct query {
    engine *engine;
    query *next_idle;
    pan_scratch *scratch;
    bouma2_scratch *word_scratch;
    uint64_t *word_seen_in; /* for each word, the last subject that had it, by `serial` */
    uint64_t serial;

    pan_mode mode;
    bool by_line; /* the one subject is a block of lines; only with PAN_MODE_CLASSIFY */
    const void **subjects;
    size_t *lengths;
    size_t subject_count, subject_room;
    atomic_bool cancelled;

    /* By subject. Within one: by rule, or in the modes with many matches by start and then rule. */
    hit *hits;
    size_t hit_count, hit_room;
    pan_span *groups;
    size_t group_count, group_room;
    pan_status status;
    /* With PAN_ERROR_GAVE_UP. The hits are then those that came before. */
    hit gave_up;
    char reason[128];
};

/* Takes an engine; sets its build_status. */
void engine_build(void *context);
void engine_free(engine *owner);

/* A query without subjects, for the caller alone until query_close. NULL if memory is short. */
query *query_open(engine *owner, pan_mode mode, size_t subject_room);
/* Both take a query. */
void query_run(void *context);
void query_close(void *context);

static inline void query_add_subject(query *asked, const void *bytes, size_t length)
{
    asked->subjects[asked->subject_count] = bytes;
    asked->lengths[asked->subject_count++] = length;
}

#endif
