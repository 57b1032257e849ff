/* Rules in PCRE2's syntax, through the library's reader of rule files and grok. */
#ifndef PAN_PYTHON_RULE_FILES_H
#define PAN_PYTHON_RULE_FILES_H

#include "python.h"

/* Functions of the module; _native.pyi describes them. */
PyObject *read_rules(PyObject *module, PyObject *args);
PyObject *field_number(PyObject *module, PyObject *args);

#endif
