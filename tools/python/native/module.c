/* pandemonium._native, which _native.pyi describes. */
#include "python.h"

#include <pandemonium_rules.h>

#include "build.h"
#include "match.h"
#include "matcher.h"
#include "rule_files.h"

/* clang-format off */
#define CONSTANT(name) {#name, PAN_##name}
/* clang-format on */

static const struct {
    const char *name;
    long value;
} constants[] = {CONSTANT(CASELESS),      CONSTANT(MULTILINE),  CONSTANT(DOTALL),
                 CONSTANT(EXTENDED),      CONSTANT(UTF8),       CONSTANT(UCP),
                 CONSTANT(ASCII_CASE),    CONSTANT(MODE_FIRST), CONSTANT(MODE_WHICH),
                 CONSTANT(MODE_CLASSIFY), CONSTANT(FORM_LIST),  CONSTANT(FORM_NAMED),
                 CONSTANT(FORM_COLUMNS),  CONSTANT(FORM_GROK),  CONSTANT(FIELD_INT)};

static PyMethodDef functions[] = {{"build_patterns", build_patterns, METH_VARARGS, NULL},
                                  {"build_words", build_words, METH_VARARGS, NULL},
                                  {"read_rules", read_rules, METH_VARARGS, NULL},
                                  {"field_number", field_number, METH_VARARGS, NULL},
                                  {0}};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "pandemonium._native",
                                 .m_size = -1, .m_methods = functions};

static bool fill_module(PyObject *module)
{
    for (size_t i = 0; i < sizeof constants / sizeof *constants; i++) {
        if (PyModule_AddIntConstant(module, constants[i].name, constants[i].value) != 0) {
            return false;
        }
    }
    PyObject *matcher_type = matcher_type_new();
    bool filled = PyModule_AddObjectRef(module, "Matcher", matcher_type) == 0 &&
                  PyModule_AddObjectRef(module, "Match", match_type_new()) == 0 &&
                  PyModule_AddStringConstant(module, "VERSION", pan_version()) == 0;
    Py_XDECREF(matcher_type);
    return filled;
}

PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void)
{
    PyObject *module = PyModule_Create(&definition);
    if (module != NULL && !fill_module(module)) {
        Py_CLEAR(module);
    }
    return module;
}
