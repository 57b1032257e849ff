#include "text.h"

static bool view_bytes(text *view, PyObject *bytes)
{
    char *start = NULL;
    Py_ssize_t length = 0;
    if (PyBytes_AsStringAndSize(bytes, &start, &length) != 0) {
        return false;
    }
    view->bytes = start;
    view->length = (size_t)length;
    return true;
}

bool text_of_str(text *view, PyObject *str, PyObject *encoder, bool folds)
{
    /* ASCII is read in place. Other text keeps its UTF-8, which later calls use again. */
    Py_ssize_t length = 0;
    const char *bytes = PyUnicode_AsUTF8AndSize(str, &length);
    if (bytes == NULL) {
        if (!PyErr_ExceptionMatches(PyExc_UnicodeEncodeError)) {
            return false;
        }
        PyErr_Clear();
    }
    *view = (text){
        bytes, (size_t)length, bytes == NULL || length != PyUnicode_GetLength(str), NULL, 0, 0};
    if (bytes != NULL && !(folds && view->is_wide)) {
        return true;
    }
    view->holder = PyObject_CallMethod(encoder, "_encode", "(O)", str);
    if (view->holder != NULL && !view_bytes(view, view->holder)) {
        Py_CLEAR(view->holder);
    }
    return view->holder != NULL;
}

bool text_of_buffer(text *view, PyObject *object)
{
    *view = (text){0};
    if (PyBytes_Check(object)) {
        return view_bytes(view, object);
    }
    /* While a memoryview lives, the object cannot be resized or closed. */
    Py_buffer buffer;
    view->holder = PyMemoryView_FromObject(object);
    if (view->holder == NULL || PyObject_GetBuffer(view->holder, &buffer, PyBUF_SIMPLE) != 0) {
        Py_CLEAR(view->holder);
        return false;
    }
    view->bytes = buffer.buf;
    view->length = (size_t)buffer.len;
    PyBuffer_Release(&buffer);
    return true;
}

static size_t count_characters(const char *bytes, size_t length)
{
    size_t count = 0;
    for (size_t i = 0; i < length; i++) {
        count += ((unsigned char)bytes[i] & 0xC0U) != 0x80U;
    }
    return count;
}

Py_ssize_t text_offset(text *view, size_t byte)
{
    if (!view->is_wide) {
        return (Py_ssize_t)byte;
    }
    if (byte >= view->byte) {
        view->character += count_characters(view->bytes + view->byte, byte - view->byte);
    } else {
        view->character -= count_characters(view->bytes + byte, view->byte - byte);
    }
    view->byte = byte;
    return (Py_ssize_t)view->character;
}

PyObject *text_slice(PyObject *object, Py_ssize_t start, Py_ssize_t end)
{
    if (is_str(object)) {
        return PyUnicode_Substring(object, start, end);
    }
    Py_buffer buffer;
    if (PyObject_GetBuffer(object, &buffer, PyBUF_SIMPLE) != 0) {
        return NULL;
    }
    /* A bytearray may have shrunk since the match. */
    end = end < buffer.len ? end : buffer.len;
    start = start < end ? start : end;
    PyObject *slice = PyBytes_FromStringAndSize((const char *)buffer.buf + start, end - start);
    PyBuffer_Release(&buffer);
    return slice;
}
