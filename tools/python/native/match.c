#include "match.h"

typedef struct {
    Py_ssize_t start, end; /* both -1 for a group that took no part */
} span;

/* Not tracked by the collector, which would walk a batch's matches again and again. */
typedef struct {
    PyVarObject ob_base; /* its size counts the spans */
    rule_table *rules;
    size_t rule;
    PyObject *string;
    span spans[];
} match;

static PyTypeObject *match_type;

PyObject *rule_name(const rule_table *rules, size_t rule)
{
    return rules->names == Py_None ? PyLong_FromSize_t(rule)
                                   : Py_XNewRef(PyTuple_GetItem(rules->names, (Py_ssize_t)rule));
}

PyObject *match_new(rule_table *rules, PyObject *string, text *view, const query *asked,
                    const hit *found)
{
    match *self = PyObject_NewVar(match, match_type, (Py_ssize_t)found->group_count + 1);
    if (self == NULL) {
        return NULL;
    }
    self->rules = (rule_table *)Py_NewRef((PyObject *)rules);
    self->rule = found->rule;
    self->string = Py_NewRef(string);
    size_t line = found->line.start;
    Py_ssize_t origin = line > 0 ? text_offset(view, line) : 0;
    for (size_t i = 0; i <= found->group_count; i++) {
        pan_span bytes = i == 0 ? found->whole : asked->groups[found->first_group + i - 1];
        self->spans[i] = (span){-1, -1};
        if (bytes.start != PAN_UNSET) {
            self->spans[i].start = text_offset(view, line + bytes.start) - origin;
            self->spans[i].end = text_offset(view, line + bytes.end) - origin;
        }
    }
    return (PyObject *)self;
}

static void match_free(match *self)
{
    Py_DECREF(self->rules);
    Py_DECREF(self->string);
    PyObject_Free(self);
    Py_DECREF(match_type);
}

/* Borrowed; NULL for a word. */
static PyObject *named_groups(const match *self)
{
    PyObject *all = self->rules->named_groups;
    return all == Py_None ? NULL : PyTuple_GetItem(all, (Py_ssize_t)self->rule);
}

static Py_ssize_t checked_group(const match *self, Py_ssize_t group)
{
    if (group >= 0 && group < self->ob_base.ob_size) {
        return group;
    }
    if (!PyErr_Occurred()) {
        PyErr_SetString(PyExc_IndexError, "no such group");
    }
    return -1;
}

/* Of the groups that share a name, the first that took part; else the last. */
static Py_ssize_t group_among(const match *self, PyObject *groups)
{
    Py_ssize_t group = -1;
    for (Py_ssize_t i = 0, count = PyTuple_Size(groups); i < count; i++) {
        group = checked_group(self, PyLong_AsSsize_t(PyTuple_GetItem(groups, i)));
        if (group < 0 || self->spans[group].start >= 0) {
            break;
        }
    }
    return checked_group(self, group);
}

/* -1 with an exception set, if `key` is no group's number or name. */
static Py_ssize_t find_group(const match *self, PyObject *key)
{
    if (PyIndex_Check(key)) {
        return checked_group(self, PyNumber_AsSsize_t(key, NULL));
    }
    PyObject *names = named_groups(self);
    PyObject *groups = names != NULL ? PyDict_GetItemWithError(names, key) : NULL;
    return groups != NULL ? group_among(self, groups) : checked_group(self, -1);
}

static PyObject *group_text(const match *self, Py_ssize_t group, PyObject *absent)
{
    if (group < 0) {
        return NULL;
    }
    span at = self->spans[group];
    return at.start < 0 ? Py_NewRef(absent) : text_slice(self->string, at.start, at.end);
}

static PyObject *match_item(match *self, PyObject *key)
{
    return group_text(self, find_group(self, key), Py_None);
}

/* Takes over `item`. If that is NULL, the tuple is dropped and becomes NULL too. */
static void fill(PyObject **tuple, Py_ssize_t index, PyObject *item)
{
    if (item == NULL || PyTuple_SetItem(*tuple, index, item) != 0) {
        Py_CLEAR(*tuple);
    }
}

static PyObject *match_group(match *self, PyObject *const *keys, Py_ssize_t count)
{
    if (count <= 1) {
        return count == 0 ? group_text(self, 0, Py_None) : match_item(self, keys[0]);
    }
    PyObject *texts = PyTuple_New(count);
    for (Py_ssize_t i = 0; texts != NULL && i < count; i++) {
        fill(&texts, i, match_item(self, keys[i]));
    }
    return texts;
}

static bool parse_default(PyObject *args, PyObject *keywords, PyObject **absent)
{
    static char *names[] = {"default", NULL};
    *absent = Py_None;
    return PyArg_ParseTupleAndKeywords(args, keywords, "|O", names, absent) != 0;
}

static PyObject *match_groups(match *self, PyObject *args, PyObject *keywords)
{
    PyObject *absent = NULL;
    Py_ssize_t count = self->ob_base.ob_size - 1;
    PyObject *texts = parse_default(args, keywords, &absent) ? PyTuple_New(count) : NULL;
    for (Py_ssize_t i = 0; texts != NULL && i < count; i++) {
        fill(&texts, i, group_text(self, i + 1, absent));
    }
    return texts;
}

static PyObject *match_groupdict(match *self, PyObject *args, PyObject *keywords)
{
    PyObject *absent = NULL;
    PyObject *texts = parse_default(args, keywords, &absent) ? PyDict_New() : NULL;
    PyObject *names = named_groups(self);
    PyObject *name = NULL;
    PyObject *groups = NULL;
    Py_ssize_t at = 0;
    while (texts != NULL && names != NULL && PyDict_Next(names, &at, &name, &groups)) {
        PyObject *value = group_text(self, group_among(self, groups), absent);
        if (value == NULL || PyDict_SetItem(texts, name, value) != 0) {
            Py_CLEAR(texts);
        }
        Py_XDECREF(value);
    }
    return texts;
}

static const span *find_span(const match *self, PyObject *const *keys, Py_ssize_t count)
{
    if (count > 1) {
        PyErr_Format(PyExc_TypeError, "expected at most 1 argument, got %zd", count);
        return NULL;
    }
    Py_ssize_t group = count == 0 ? 0 : find_group(self, keys[0]);
    return group >= 0 ? &self->spans[group] : NULL;
}

static PyObject *span_pair(const span *at)
{
    return at != NULL ? Py_BuildValue("nn", at->start, at->end) : NULL;
}

static PyObject *match_span(match *self, PyObject *const *keys, Py_ssize_t count)
{
    return span_pair(find_span(self, keys, count));
}

static PyObject *match_start(match *self, PyObject *const *keys, Py_ssize_t count)
{
    const span *at = find_span(self, keys, count);
    return at != NULL ? PyLong_FromSsize_t(at->start) : NULL;
}

static PyObject *match_end(match *self, PyObject *const *keys, Py_ssize_t count)
{
    const span *at = find_span(self, keys, count);
    return at != NULL ? PyLong_FromSsize_t(at->end) : NULL;
}

static PyObject *match_regs(match *self, void *Py_UNUSED(closure))
{
    PyObject *pairs = PyTuple_New(self->ob_base.ob_size);
    for (Py_ssize_t i = 0; pairs != NULL && i < self->ob_base.ob_size; i++) {
        fill(&pairs, i, span_pair(&self->spans[i]));
    }
    return pairs;
}

static PyObject *match_rule(match *self, void *Py_UNUSED(closure))
{
    return rule_name(self->rules, self->rule);
}

static PyObject *match_string(match *self, void *Py_UNUSED(closure))
{
    return Py_NewRef(self->string);
}

static PyObject *match_pos(match *Py_UNUSED(self), void *Py_UNUSED(closure))
{
    return PyLong_FromLong(0);
}

static PyObject *match_endpos(match *self, void *Py_UNUSED(closure))
{
    Py_ssize_t length = PyObject_Length(self->string);
    return length >= 0 ? PyLong_FromSsize_t(length) : NULL;
}

static PyObject *match_re(match *self, void *Py_UNUSED(closure))
{
    return PyObject_CallMethod((PyObject *)self->rules, "_rule", "n", (Py_ssize_t)self->rule);
}

/* self.re.method(self), or with `argument` after that. */
static PyObject *ask_rule(match *self, const char *method, PyObject *argument)
{
    PyObject *rule = match_re(self, NULL);
    if (rule == NULL) {
        return NULL;
    }
    PyObject *answer = PyObject_CallMethod(rule, method, argument ? "(OO)" : "(O)", self, argument);
    Py_DECREF(rule);
    return answer;
}

static PyObject *match_from_rule(match *self, void *method)
{
    return ask_rule(self, method, NULL);
}

static PyObject *match_expand(match *self, PyObject *template)
{
    return ask_rule(self, "_expand", template);
}

static PyObject *match_fields(match *self, PyObject *Py_UNUSED(nothing))
{
    return ask_rule(self, "_fields", NULL);
}

static PyObject *match_repr(match *self)
{
    return ask_rule(self, "_describe", NULL);
}

static PyObject *match_itself(match *self, PyObject *Py_UNUSED(memo))
{
    return Py_NewRef((PyObject *)self);
}

static PyMethodDef methods[] = {
    {"group", METHOD(match_group), METH_FASTCALL, "The text of groups, by number or name."},
    {"groups", METHOD(match_groups), METH_VARARGS | METH_KEYWORDS, "The text of every group."},
    {"groupdict", METHOD(match_groupdict), METH_VARARGS | METH_KEYWORDS,
     "The text of every named group."},
    {"fields", METHOD(match_fields), METH_NOARGS,
     "The named groups that took part, with grok's typed fields as numbers."},
    {"span", METHOD(match_span), METH_FASTCALL, "The start and end of a group."},
    {"start", METHOD(match_start), METH_FASTCALL, "Where a group starts."},
    {"end", METHOD(match_end), METH_FASTCALL, "Where a group ends."},
    {"expand", METHOD(match_expand), METH_O, "A template with the groups filled in."},
    {"__copy__", METHOD(match_itself), METH_NOARGS, NULL},
    {"__deepcopy__", METHOD(match_itself), METH_O, NULL},
    {"__class_getitem__", Py_GenericAlias, METH_O | METH_CLASS, NULL},
    {0}};

static PyGetSetDef attributes[] = {
    {"rule", (getter)match_rule, NULL, "The name or index of the rule that matched.", NULL},
    {"re", (getter)match_re, NULL, "That rule, with its pattern.", NULL},
    {"string", (getter)match_string, NULL, "The text that was searched.", NULL},
    {"regs", (getter)match_regs, NULL, "The span of the match, and of every group.", NULL},
    {"pos", (getter)match_pos, NULL, "Where the search began: 0.", NULL},
    {"endpos", (getter)match_endpos, NULL, "The length of the text.", NULL},
    {"lastindex", (getter)match_from_rule, NULL, "The group that ended last.", "_lastindex"},
    {"lastgroup", (getter)match_from_rule, NULL, "The name of that group.", "_lastgroup"},
    {0}};

PyObject *match_type_new(void)
{
    PyType_Slot slots[] = {{Py_tp_doc, "As re.Match, with the rule that matched."},
                           {Py_tp_dealloc, SLOT_FUNCTION(match_free)},
                           {Py_tp_repr, SLOT_FUNCTION(match_repr)},
                           {Py_mp_subscript, SLOT_FUNCTION(match_item)},
                           {Py_tp_methods, methods},
                           {Py_tp_getset, attributes},
                           {0}};
    PyType_Spec spec = {"pandemonium.Match", sizeof(match), sizeof(span),
                        Py_TPFLAGS_DISALLOW_INSTANTIATION | Py_TPFLAGS_IMMUTABLETYPE, slots};
    if (match_type == NULL) {
        match_type = (PyTypeObject *)PyType_FromSpec(&spec);
    }
    return (PyObject *)match_type;
}
