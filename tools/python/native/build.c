#include "build.h"

#include <stdlib.h>

#include "task.h"

static const char capsule_name[] = "pandemonium.engine";

PyObject *raise_status(pan_status status)
{
    if (status == PAN_ERROR_MEMORY) {
        return PyErr_NoMemory();
    }
    PyErr_SetString(status == PAN_ERROR_LIMIT ? PyExc_OverflowError : PyExc_ValueError,
                    pan_status_text(status));
    return NULL;
}

engine *engine_in(PyObject *capsule)
{
    return PyCapsule_GetPointer(capsule, capsule_name);
}

static void free_capsule(PyObject *capsule)
{
    engine_free(engine_in(capsule));
}

static PyObject *new_capsule(void)
{
    engine *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return PyErr_NoMemory();
    }
    PyObject *capsule = PyCapsule_New(made, capsule_name, free_capsule);
    if (capsule == NULL) {
        free(made);
    }
    return capsule;
}

PyObject *start_patterns(Py_ssize_t match_limit)
{
    PyObject *capsule = new_capsule();
    if (capsule == NULL) {
        return NULL;
    }
    engine *made = engine_in(capsule);
    pan_status status = pan_builder_new(&made->builder);
    if (status == PAN_OK) {
        /* Line ends are taken off in Python, so that all patterns see the same line. */
        status = pan_builder_set(made->builder, PAN_OPTION_CRLF, 0);
    }
    if (status == PAN_OK) {
        status = pan_builder_set(made->builder, PAN_OPTION_MATCH_LIMIT, (uint64_t)match_limit);
    }
    if (status != PAN_OK) {
        Py_DECREF(capsule);
        return raise_status(status);
    }
    return capsule;
}

bool finish_engine(PyObject *capsule)
{
    engine *made = engine_in(capsule);
    if (!task_run(&(task){.run = engine_build, .context = made, .needs = {capsule}})) {
        return false;
    }
    if (made->build_status != PAN_OK) {
        raise_status(made->build_status);
    }
    return made->build_status == PAN_OK;
}

/* Calls refuse(index, reason), which raises. */
static bool refused(PyObject *refuse, uint32_t index, const char *reason)
{
    Py_XDECREF(PyObject_CallFunction(refuse, "Iy", index, reason));
    return false;
}

static bool add_pattern(engine *made, uint32_t index, PyObject *item, PyObject *refuse)
{
    const char *pattern = NULL;
    Py_ssize_t length = 0;
    unsigned flags = 0;
    if (!PyArg_ParseTuple(item, "y#I", &pattern, &length, &flags)) {
        return false;
    }
    pan_error error = {0};
    pan_status status =
        pan_builder_add(made->builder, pattern, (size_t)length, index, flags, &error);
    if (status == PAN_ERROR_MEMORY) {
        return PyErr_NoMemory() != NULL;
    }
    return status == PAN_OK ||
           refused(refuse, index, *error.reason != '\0' ? error.reason : pan_status_text(status));
}

static bool add_word(engine *made, uint32_t index, PyObject *item, PyObject *refuse)
{
    const char *word = NULL;
    Py_ssize_t length = 0;
    int caseless = 0;
    if (!PyArg_ParseTuple(item, "y#p", &word, &length, &caseless)) {
        return false;
    }
    bouma2_status status = bouma2_builder_add(made->word_builder, word, (size_t)length, index,
                                              caseless ? BOUMA2_CASELESS : 0);
    if (status == BOUMA2_ERROR_MEMORY) {
        return PyErr_NoMemory() != NULL;
    }
    return status == BOUMA2_OK ||
           refused(refuse, index, length == 0 ? "empty word" : bouma2_status_text(status));
}

/* Takes over the capsule, and returns it built. */
static PyObject *add_all(PyObject *capsule, PyObject *items, PyObject *refuse,
                         bool (*add)(engine *, uint32_t, PyObject *, PyObject *))
{
    PyObject *iterator = PyObject_GetIter(items);
    PyObject *item = NULL;
    bool going = iterator != NULL;
    for (uint32_t index = 0; going && (item = PyIter_Next(iterator)) != NULL; index++) {
        going = add(engine_in(capsule), index, item, refuse) && PyErr_CheckSignals() == 0;
        Py_DECREF(item);
    }
    Py_XDECREF(iterator);
    if (!going || PyErr_Occurred() || !finish_engine(capsule)) {
        Py_CLEAR(capsule);
    }
    return capsule;
}

PyObject *build_patterns(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *items = NULL;
    PyObject *refuse = NULL;
    Py_ssize_t match_limit = 0;
    if (!PyArg_ParseTuple(args, "OOn", &items, &refuse, &match_limit)) {
        return NULL;
    }
    PyObject *capsule = start_patterns(match_limit);
    return capsule != NULL ? add_all(capsule, items, refuse, add_pattern) : NULL;
}

PyObject *build_words(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *items = NULL;
    PyObject *refuse = NULL;
    int longest = 0;
    PyObject *capsule =
        PyArg_ParseTuple(args, "OOp", &items, &refuse, &longest) ? new_capsule() : NULL;
    if (capsule == NULL) {
        return NULL;
    }
    engine *made = engine_in(capsule);
    if (bouma2_builder_new(&made->word_builder) != BOUMA2_OK) {
        Py_DECREF(capsule);
        return PyErr_NoMemory();
    }
    (void)bouma2_builder_set(made->word_builder, BOUMA2_OPTION_LEFTMOST_LONGEST, longest != 0);
    return add_all(capsule, items, refuse, add_word);
}
