/* Python's stable ABI, as of 3.11: the first that has the buffer protocol. Include this first. */
#ifndef PAN_PYTHON_H
#define PAN_PYTHON_H

#define Py_LIMITED_API 0x030B0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>

/* Slots hold functions as void *, which POSIX allows and ISO C does not. */
#define SLOT_FUNCTION(function) (__extension__(void *)(function))
/* A method whose flags give it another signature than PyCFunction's. */
#define METHOD(function) ((PyCFunction)(void (*)(void))(function))

/* Appends `item` and gives up the reference to it. NULL, from a call that failed, fails too. */
static inline int append_new(PyObject *list, PyObject *item)
{
    int result = item != NULL ? PyList_Append(list, item) : -1;
    Py_XDECREF(item);
    return result;
}

#endif
