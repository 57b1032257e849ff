/* Puts a problem into words, and hands it to the caller's callback. */
#ifndef PAN_RULES_PROBLEM_H
#define PAN_RULES_PROBLEM_H

#include "rules/entry.h"

typedef struct {
    pan_problem_fn on_problem;
    void *context;
} pan_listener;

typedef struct {
    const char *reason;
    const pan_entry *entry; /* where it is; for a file as a whole, line 0 and no text */
    size_t offset;          /* in that entry's text */
    const pan_entry *rule;  /* that is refused for it, or NULL */
    size_t rule_index;
    const char *chain; /* or NULL */
    int system_error;
    bool is_warning;
} pan_complaint;

/* Returns PAN_ERROR_PATTERN, or PAN_OK for a warning, unless memory runs out. */
pan_status pan_complain(const pan_listener *listener, const pan_complaint *complaint);

pan_status pan_complain_of_file(const pan_listener *listener, const char *origin,
                                const char *reason, int system_error);

/* Work goes on after a problem that was reported, and ends at any other error. */
static inline bool pan_may_go_on(pan_status status)
{
    return status == PAN_OK || status == PAN_ERROR_PATTERN;
}

static inline pan_status pan_worse(pan_status so_far, pan_status next)
{
    return next == PAN_OK ? so_far : next;
}

#endif
