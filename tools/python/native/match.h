/* pandemonium.Match. It makes no object until one is asked for. What is seldom asked for is left to
 * the Python class Rule. */
#ifndef PAN_PYTHON_MATCH_H
#define PAN_PYTHON_MATCH_H

#include "python.h"

#include "engine.h"
#include "text.h"

/* What a match needs of the Set or Words that made it. */
typedef struct {
    PyObject ob_base;
    PyObject *names; /* a tuple with each rule's name; None if rules go by index */
    /* A tuple with a dict for each rule, from a name to the tuple of its groups; None for words. */
    PyObject *named_groups;
} rule_table;

PyObject *rule_name(const rule_table *rules, size_t rule);

/* Makes the type, once. Returns a borrowed reference. */
PyObject *match_type_new(void);

/* `string` is the part of `view` that starts at found->line.start. */
PyObject *match_new(rule_table *rules, PyObject *string, text *view, const query *asked,
                    const hit *found);

#endif
