#include "rule_files.h"

#include <pandemonium_rules.h>

#include "build.h"

static void on_problem(void *problems, const pan_problem *problem)
{
    if (!PyErr_Occurred()) {
        Py_ssize_t rule = problem->rule == PAN_NO_RULE ? -1 : (Py_ssize_t)problem->rule;
        (void)append_new(problems, Py_BuildValue("yyyniN", problem->message, problem->excerpt,
                                                 problem->origin, rule, problem->system_error,
                                                 PyBool_FromLong(problem->is_warning)));
    }
}

/* A bad rule is among the problems, and the reading goes on so that all are found. */
static bool can_go_on(pan_status status)
{
    if (status != PAN_OK && status != PAN_ERROR_PATTERN && !PyErr_Occurred()) {
        raise_status(status);
    }
    return !PyErr_Occurred() && PyErr_CheckSignals() == 0;
}

static bool read_path(pan_rules *rules, PyObject *item)
{
    int form = 0;
    const char *path = NULL;
    if (!PyArg_ParseTuple(item, "iy", &form, &path)) {
        return false;
    }
    return can_go_on(pan_rules_read_path(rules, (pan_form)form, 0, path));
}

static bool append_rule(pan_rules *rules, PyObject *item)
{
    const char *origin = NULL;
    const char *pattern = NULL;
    Py_ssize_t length = 0;
    if (!PyArg_ParseTuple(item, "yy#", &origin, &pattern, &length)) {
        return false;
    }
    return can_go_on(pan_rules_append(rules, 0, origin, 1, (pan_chars){"", 0},
                                      (pan_chars){pattern, (size_t)length}, 0));
}

static bool for_each(pan_rules *rules, PyObject *list, bool (*take)(pan_rules *, PyObject *))
{
    for (Py_ssize_t i = 0; i < PyList_Size(list); i++) {
        if (!take(rules, PyList_GetItem(list, i))) {
            return false;
        }
    }
    return true;
}

static PyObject *describe_groups(const pan_set *set, const pan_fields *fields, size_t rule)
{
    PyObject *groups = PyList_New(0);
    size_t count = fields != NULL ? pan_group_count(set, rule) : 0;
    for (size_t group = 1; groups != NULL && group <= count; group++) {
        const pan_field *field = pan_field_of_group(fields, rule, group);
        if (append_new(groups, Py_BuildValue("yi", field != NULL ? field->name : "",
                                             field != NULL ? (int)field->type : 0)) != 0) {
            Py_CLEAR(groups);
        }
    }
    return groups;
}

static PyObject *bytes_of(pan_chars chars)
{
    return PyBytes_FromStringAndSize(chars.bytes, (Py_ssize_t)chars.length);
}

/* Without a set, the rules have no groups. */
static PyObject *describe_rules(const pan_rules *rules, const pan_set *set)
{
    pan_fields *fields = NULL;
    if (set != NULL && !can_go_on(pan_fields_new(rules, set, &fields))) {
        pan_fields_free(fields);
        return NULL;
    }
    PyObject *all = PyList_New(0);
    for (size_t i = 0; all != NULL && i < pan_rules_count(rules); i++) {
        PyObject *one = Py_BuildValue("NNNIN", bytes_of(pan_rule_name(rules, i)),
                                      bytes_of(pan_rule_written(rules, i)),
                                      bytes_of(pan_rule_pattern(rules, i)),
                                      pan_rule_flags(rules, i), describe_groups(set, fields, i));
        if (append_new(all, one) != 0) {
            Py_CLEAR(all);
        }
    }
    pan_fields_free(fields);
    return all;
}

static PyObject *build_rules(pan_rules *rules, PyObject *capsule, unsigned flags)
{
    engine *made = engine_in(capsule);
    pan_status status = pan_rules_add_all(rules, made->builder, flags);
    if (!can_go_on(status) || (status == PAN_OK && !finish_engine(capsule))) {
        return NULL;
    }
    return Py_BuildValue("ON", status == PAN_OK ? capsule : Py_None,
                         describe_rules(rules, made->set));
}

PyObject *read_rules(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *paths = NULL;
    PyObject *patterns = NULL;
    PyObject *problems = NULL;
    unsigned flags = 0;
    Py_ssize_t match_limit = 0;
    if (!PyArg_ParseTuple(args, "O!O!InO!", &PyList_Type, &paths, &PyList_Type, &patterns, &flags,
                          &match_limit, &PyList_Type, &problems)) {
        return NULL;
    }
    PyObject *capsule = start_patterns(match_limit);
    PyObject *result = NULL;
    pan_rules *rules = NULL;
    if (capsule != NULL && can_go_on(pan_rules_new(&rules))) {
        pan_rules_on_problem(rules, on_problem, problems);
        if (for_each(rules, paths, read_path) && for_each(rules, patterns, append_rule) &&
            can_go_on(pan_rules_expand(rules))) {
            result = build_rules(rules, capsule, flags);
        }
    }
    pan_rules_free(rules);
    Py_XDECREF(capsule);
    return result;
}

PyObject *field_number(PyObject *Py_UNUSED(module), PyObject *args)
{
    int type = 0;
    const char *captured = NULL;
    Py_ssize_t length = 0;
    if (!PyArg_ParseTuple(args, "iy#", &type, &captured, &length)) {
        return NULL;
    }
    char *number = PyMem_Malloc((size_t)length + PAN_NUMBER_EXTRA);
    if (number == NULL) {
        return PyErr_NoMemory();
    }
    size_t written =
        pan_field_number((pan_field_type)type, (pan_chars){captured, (size_t)length}, number);
    PyObject *result = bytes_of((pan_chars){number, written});
    PyMem_Free(number);
    return result;
}
