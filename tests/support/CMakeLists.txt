# What the tests of the grammar, the proof and the fuzzers share.
if(PAN_CORE_ONLY)
  return()
endif()

add_library(test_support STATIC
  fence.c hard_cases.c pattern_case.c pcre2_suite.c random_pattern.c random_subject.c text.c)
pan_configure_target(test_support)
target_include_directories(test_support PUBLIC "${PROJECT_SOURCE_DIR}/tests"
                                               "${PROJECT_SOURCE_DIR}/pandemonium/include")
target_link_libraries(test_support PUBLIC grammar PCRE2::8BIT)

set(PAN_REFERENCE_DIR "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH
    "Optional rule sets and cases for extra checks")
target_compile_definitions(test_support PUBLIC REFERENCE_DIR="${PAN_REFERENCE_DIR}")

# pan_skip_without_references(TEST...): for programs whose tests all need that folder. cmocka exits
# with 0 when it skips, so ctest goes by their note.
function(pan_skip_without_references)
  set_tests_properties(${ARGN} PROPERTIES SKIP_REGULAR_EXPRESSION "skipped: there is no ")
endfunction()
