/* A str or a bytes-like object as the libraries read it, and the way back to its own offsets. */
#ifndef PAN_PYTHON_TEXT_H
#define PAN_PYTHON_TEXT_H

#include "python.h"

#include <stdbool.h>

typedef struct {
    const char *bytes;
    size_t length;
    bool is_wide;     /* a str with a character of several bytes */
    PyObject *holder; /* NULL, or a reference that keeps `bytes` valid, for the caller to drop */
    size_t byte, character; /* the last offset that was converted */
} text;

static inline bool is_str(PyObject *object)
{
    return PyUnicode_CheckExact(object) || PyUnicode_Check(object);
}

/* Where a str has surrogates, or with `folds` anything beyond ASCII, its bytes are those of
 * encoder._encode(str), which must keep one character for each. */
bool text_of_str(text *view, PyObject *str, PyObject *encoder, bool folds);
bool text_of_buffer(text *view, PyObject *object);

/* The object's own offset for one in `bytes`. It costs the distance from the last one. */
Py_ssize_t text_offset(text *view, size_t byte);

/* object[start:end], as a str or as bytes. */
PyObject *text_slice(PyObject *object, Py_ssize_t start, Py_ssize_t end);

#endif
