#include "matcher.h"

#include "build.h"
#include "match.h"
#include "task.h"

/* The weight of a call is its bytes, and some more for each subject. */
enum {
    SUBJECT_WEIGHT = 128,
    FREES_GIL = 2048,          /* below this, handing the GIL over costs more than the call */
    INTERRUPTIBLE = 16 * 1024, /* and below this, starting a thread does */
    HITS_BETWEEN_SIGNAL_CHECKS = 4096
};

typedef struct {
    rule_table rules;
    PyObject *capsule;
    engine *engine; /* NULL until it is loaded; then never changed, as other threads may use it */
    int takes_str, takes_bytes, folds;
} matcher;

static PyObject *matcher_load(matcher *self, PyObject *args)
{
    PyObject *capsule = NULL;
    PyObject *names = NULL;
    PyObject *named_groups = NULL;
    if (self->engine != NULL) {
        PyErr_SetString(PyExc_TypeError, "the rules cannot be changed");
        return NULL;
    }
    if (!PyArg_ParseTuple(args, "OOOppp", &capsule, &names, &named_groups, &self->takes_str,
                          &self->takes_bytes, &self->folds) ||
        (self->engine = engine_in(capsule)) == NULL) {
        return NULL;
    }
    self->capsule = Py_NewRef(capsule);
    self->rules.names = Py_NewRef(names);
    self->rules.named_groups = Py_NewRef(named_groups);
    return Py_NewRef(Py_None);
}

static void matcher_free(matcher *self)
{
    PyTypeObject *type = Py_TYPE((PyObject *)self);
    Py_XDECREF(self->capsule);
    Py_XDECREF(self->rules.names);
    Py_XDECREF(self->rules.named_groups);
    (__extension__(freefunc) PyType_GetSlot(type, Py_tp_free))(self);
    Py_DECREF(type);
}

/* ---- Asking ---- */

static query *open_query(matcher *self, pan_mode mode, size_t subject_room)
{
    if (self->engine == NULL) {
        PyErr_SetString(PyExc_TypeError, "__init__ has not been called");
        return NULL;
    }
    query *asked = query_open(self->engine, mode, subject_room);
    if (asked == NULL) {
        PyErr_NoMemory();
    }
    return asked;
}

/* NumPy's numbers, NaN among them, have buffers too. */
static bool is_bytes_like(PyObject *object)
{
    return PyObject_CheckBuffer(object) && (PySequence_Check(object) || !PyNumber_Check(object));
}

/* `index` is that of an item in a batch, or -1. Only such an item may be a missing value, which
 * gives false without an exception. */
static bool view_text(matcher *self, text *view, PyObject *object, Py_ssize_t index)
{
    if (is_str(object)) {
        if (self->takes_str) {
            return text_of_str(view, object, (PyObject *)self, self->folds);
        }
    } else if (self->takes_bytes && is_bytes_like(object)) {
        return text_of_buffer(view, object);
    }
    Py_XDECREF(PyObject_CallMethod((PyObject *)self, "_refuse_text", "On", object, index));
    return false;
}

/* False if it was interrupted: the query is then no longer the caller's. */
static bool run(matcher *self, query *asked, size_t weight, PyObject *needs)
{
    if (weight >= INTERRUPTIBLE) {
        return task_run(
            &(task){query_run, asked, &asked->cancelled, query_close, {self->capsule, needs}});
    }
    PyThreadState *state = weight >= FREES_GIL ? PyEval_SaveThread() : NULL;
    query_run(asked);
    if (state != NULL) {
        PyEval_RestoreThread(state);
    }
    return true;
}

/* Raises what went wrong, if anything did. `place` is the index or line of the subject, or -1. */
static bool succeeded(matcher *self, const query *asked, Py_ssize_t place)
{
    if (asked->status == PAN_ERROR_GAVE_UP) {
        Py_XDECREF(PyObject_CallMethod((PyObject *)self, "_give_up", "nsn",
                                       (Py_ssize_t)asked->gave_up.rule, asked->reason, place));
    } else if (asked->status != PAN_OK) {
        raise_status(asked->status);
    }
    return asked->status == PAN_OK;
}

static bool is_interrupted(size_t hits_done)
{
    return (hits_done + 1) % HITS_BETWEEN_SIGNAL_CHECKS == 0 && PyErr_CheckSignals() != 0;
}

/* The answer for one subject, from its hits [first, end). */
static PyObject *answer(matcher *self, const query *asked, size_t first, size_t end,
                        PyObject *object, text *view)
{
    if (asked->mode == PAN_MODE_FIRST || asked->mode == PAN_MODE_CLASSIFY) {
        if (first == end) {
            return Py_NewRef(Py_None);
        }
        const hit *found = &asked->hits[first];
        return asked->mode == PAN_MODE_FIRST ? rule_name(&self->rules, found->rule)
                                             : match_new(&self->rules, object, view, asked, found);
    }
    PyObject *list = PyList_New(0);
    for (size_t i = first; list != NULL && i < end; i++) {
        const hit *found = &asked->hits[i];
        PyObject *item = asked->mode == PAN_MODE_WHICH
                             ? rule_name(&self->rules, found->rule)
                             : match_new(&self->rules, object, view, asked, found);
        if (append_new(list, item) != 0 || is_interrupted(i)) {
            Py_CLEAR(list);
        }
    }
    return list;
}

/* ---- One text ---- */

/* After success the caller closes the query, and drops the view's holder. */
static query *ask_one(matcher *self, PyObject *object, text *view, pan_mode mode, bool by_line)
{
    query *asked = open_query(self, mode, 1);
    if (asked == NULL) {
        return NULL;
    }
    if (!view_text(self, view, object, -1)) {
        query_close(asked);
        return NULL;
    }
    asked->by_line = by_line;
    query_add_subject(asked, view->bytes, view->length);
    if (!run(self, asked, view->length, view->holder != NULL ? view->holder : object)) {
        Py_XDECREF(view->holder);
        return NULL;
    }
    return asked;
}

static PyObject *answer_one(matcher *self, PyObject *object, pan_mode mode)
{
    text view;
    query *asked = ask_one(self, object, &view, mode, false);
    if (asked == NULL) {
        return NULL;
    }
    PyObject *result =
        succeeded(self, asked, -1) ? answer(self, asked, 0, asked->hit_count, object, &view) : NULL;
    query_close(asked);
    Py_XDECREF(view.holder);
    return result;
}

static PyObject *matcher_search(matcher *self, PyObject *object)
{
    return answer_one(self, object, PAN_MODE_CLASSIFY);
}

static PyObject *matcher_which(matcher *self, PyObject *object)
{
    return answer_one(self, object, PAN_MODE_WHICH);
}

static PyObject *matcher_every_match(matcher *self, PyObject *object)
{
    return answer_one(self, object, PAN_MODE_ALL);
}

static PyObject *matcher_longest_matches(matcher *self, PyObject *object)
{
    return answer_one(self, object, PAN_MODE_LEFTMOST_LONGEST);
}

/* ---- A block of lines ---- */

static PyObject *numbered_match(matcher *self, PyObject *block, text *view, const query *asked,
                                const hit *found, Py_ssize_t first_line)
{
    Py_ssize_t start = text_offset(view, found->line.start);
    PyObject *line = text_slice(block, start, text_offset(view, found->line.end));
    if (line == NULL) {
        return NULL;
    }
    PyObject *pair = Py_BuildValue("nN", first_line + (Py_ssize_t)found->subject,
                                   match_new(&self->rules, line, view, asked, found));
    Py_DECREF(line);
    return pair;
}

static PyObject *matcher_scan_block(matcher *self, PyObject *args)
{
    PyObject *block = NULL;
    Py_ssize_t first_line = 0;
    PyObject *pairs = NULL;
    if (!PyArg_ParseTuple(args, "OnO!", &block, &first_line, &PyList_Type, &pairs)) {
        return NULL;
    }
    text view;
    query *asked = ask_one(self, block, &view, PAN_MODE_CLASSIFY, true);
    if (asked == NULL) {
        return NULL;
    }
    bool going = true;
    for (size_t i = 0; going && i < asked->hit_count; i++) {
        PyObject *pair = numbered_match(self, block, &view, asked, &asked->hits[i], first_line);
        going = append_new(pairs, pair) == 0 && !is_interrupted(i);
    }
    going = going && succeeded(self, asked, first_line + (Py_ssize_t)asked->gave_up.subject);
    query_close(asked);
    Py_XDECREF(view.holder);
    return going ? Py_NewRef(Py_None) : NULL;
}

/* ---- A batch ---- */

typedef struct {
    PyObject *object; /* borrowed */
    Py_ssize_t index;
    text view; /* its holder is borrowed */
} batch_subject;

typedef struct {
    PyObject *items; /* a tuple */
    Py_ssize_t first_index;
    batch_subject *subjects; /* the items that are not missing values */
    PyObject *needs;         /* a list that keeps their bytes valid */
    size_t weight;
} batch;

static bool add_subjects(matcher *self, batch *all, query *asked)
{
    for (Py_ssize_t i = 0, count = PyTuple_Size(all->items); i < count; i++) {
        batch_subject *next = &all->subjects[asked->subject_count];
        next->object = PyTuple_GetItem(all->items, i);
        next->index = i;
        if (view_text(self, &next->view, next->object, all->first_index + i)) {
            if (next->view.holder != NULL && append_new(all->needs, next->view.holder) != 0) {
                return false;
            }
            query_add_subject(asked, next->view.bytes, next->view.length);
            all->weight += next->view.length + SUBJECT_WEIGHT;
        } else if (PyErr_Occurred()) {
            return false;
        }
    }
    return true;
}

static PyObject *answer_batch(matcher *self, batch *all, const query *asked)
{
    Py_ssize_t place = -1;
    if (asked->status == PAN_ERROR_GAVE_UP) {
        place = all->first_index + all->subjects[asked->gave_up.subject].index;
    }
    PyObject *answers = succeeded(self, asked, place) ? PyList_New(0) : NULL;
    size_t subject = 0;
    size_t end = 0;
    for (Py_ssize_t i = 0, count = PyTuple_Size(all->items); answers != NULL && i < count; i++) {
        batch_subject *next = &all->subjects[subject];
        size_t first = end;
        if (subject < asked->subject_count && next->index == i) {
            while (end < asked->hit_count && asked->hits[end].subject == subject) {
                end++;
            }
            subject++;
        }
        if (append_new(answers, answer(self, asked, first, end, next->object, &next->view)) != 0) {
            Py_CLEAR(answers);
        }
    }
    return answers;
}

static PyObject *ask_batch(matcher *self, batch *all, pan_mode mode)
{
    query *asked = open_query(self, mode, (size_t)PyTuple_Size(all->items));
    if (asked == NULL) {
        return NULL;
    }
    PyObject *answers = NULL;
    if (add_subjects(self, all, asked)) {
        if (!run(self, asked, all->weight, all->needs)) {
            return NULL;
        }
        answers = answer_batch(self, all, asked);
    }
    query_close(asked);
    return answers;
}

static PyObject *matcher_batch(matcher *self, PyObject *args)
{
    batch all = {0};
    int mode = 0;
    if (!PyArg_ParseTuple(args, "O!ni", &PyTuple_Type, &all.items, &all.first_index, &mode) ||
        (all.needs = Py_BuildValue("[O]", all.items)) == NULL) {
        return NULL;
    }
    all.subjects = PyMem_Calloc((size_t)PyTuple_Size(all.items), sizeof *all.subjects);
    PyObject *answers =
        all.subjects != NULL ? ask_batch(self, &all, (pan_mode)mode) : PyErr_NoMemory();
    PyMem_Free(all.subjects);
    Py_DECREF(all.needs);
    return answers;
}

static PyMethodDef methods[] = {
    {"search", METHOD(matcher_search), METH_O,
     "search($self, text, /)\n--\n\nThe first match of the first rule that matches, or None."},
    {"which", METHOD(matcher_which), METH_O,
     "which($self, text, /)\n--\n\nThe name or index of each rule that matches, in order."},
    {"_load", METHOD(matcher_load), METH_VARARGS, NULL},
    {"_every_match", METHOD(matcher_every_match), METH_O, NULL},
    {"_longest_matches", METHOD(matcher_longest_matches), METH_O, NULL},
    {"_scan_block", METHOD(matcher_scan_block), METH_VARARGS, NULL},
    {"_batch", METHOD(matcher_batch), METH_VARARGS, NULL},
    {0}};

PyObject *matcher_type_new(void)
{
    PyType_Slot slots[] = {
        {Py_tp_dealloc, SLOT_FUNCTION(matcher_free)}, {Py_tp_methods, methods}, {0}};
    PyType_Spec spec = {"pandemonium._native.Matcher", sizeof(matcher), 0, Py_TPFLAGS_BASETYPE,
                        slots};
    return PyType_FromSpec(&spec);
}
