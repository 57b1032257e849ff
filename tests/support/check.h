/* cmocka, after the headers that it needs but does not include. */
#ifndef TESTS_SUPPORT_CHECK_H
#define TESTS_SUPPORT_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

/* cmocka's asserts are not marked noreturn; this one tells the analyzer that it ends the test. */
#define require(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg("%s", #condition);                                                            \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

/* The runner returns the number of failures, and 256 of them would exit with 0. */
#define run_test_group(tests) (cmocka_run_group_tests(tests, NULL, NULL) != 0)

#endif
