/* Long work that answers Ctrl-C. Neither library can be stopped from outside, so the work runs on a
 * thread of its own while the caller waits and looks for signals. If a handler raises, the caller
 * leaves at once, and the abandoned work ends in the background. */
#ifndef PAN_PYTHON_TASK_H
#define PAN_PYTHON_TASK_H

#include "python.h"

#include <stdatomic.h>
#include <stdbool.h>

typedef struct {
    void (*run)(void *context); /* without the GIL */
    void *context;
    /* The rest matters only for a task that is abandoned. */
    atomic_bool *cancelled;         /* set to ask `run` to end early; may be NULL */
    void (*release)(void *context); /* with the GIL, some time after `run` ends; may be NULL */
    PyObject *needs[2];             /* kept alive until then; either may be NULL */
} task;

/* False, with an exception set, if the task was abandoned: its context is then not the caller's. */
bool task_run(const task *work);

#endif
