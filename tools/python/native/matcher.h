/* The base class of Set and Words: the calls that match, from texts to Python's answers. */
#ifndef PAN_PYTHON_MATCHER_H
#define PAN_PYTHON_MATCHER_H

#include "python.h"

PyObject *matcher_type_new(void);

#endif
