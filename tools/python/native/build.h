/* From lists of patterns or words to an engine, which Python holds in a capsule. */
#ifndef PAN_PYTHON_BUILD_H
#define PAN_PYTHON_BUILD_H

#include "python.h"

#include "engine.h"

/* NULL with an exception set, if `capsule` is something else. */
engine *engine_in(PyObject *capsule);

/* An engine with an empty builder of patterns. */
PyObject *start_patterns(Py_ssize_t match_limit);
bool finish_engine(PyObject *capsule);

/* Sets the exception that stands for a status, and returns NULL. */
PyObject *raise_status(pan_status status);

/* Functions of the module; _native.pyi describes them. */
PyObject *build_patterns(PyObject *module, PyObject *args);
PyObject *build_words(PyObject *module, PyObject *args);

#endif
