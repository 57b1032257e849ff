# Compares whichever libpandemonium a test links with plain PCRE2.
add_library(proof_trials STATIC
  bench.c expected.c facts.c narrowing.c oracle.c shrink.c trial.c trial_kinds.c)
pan_configure_target(proof_trials)
target_link_libraries(proof_trials PUBLIC test_support)

foreach(name cases exhaustive random)
  pan_add_test(proof_${name} SOURCES test_${name}.c LINK proof_trials pandemonium)
endforeach()
add_test(NAME proof_largest_cases COMMAND proof_cases many_patterns_match_many_tiny_lines)
add_test(NAME proof_pcre2_suite COMMAND proof_cases pcre2_suite_alone)
add_test(NAME proof_pcre2_suite_as_one_set COMMAND proof_cases pcre2_suite_together)
set_tests_properties(proof_largest_cases proof_pcre2_suite_as_one_set PROPERTIES LABELS large)
pan_add_test(proof_workloads SOURCES test_workloads.c LINK proof_trials pandemonium LABELS large)
pan_skip_without_references(proof_pcre2_suite proof_pcre2_suite_as_one_set proof_workloads)
foreach(name dialects too_large)
  pan_add_test(proof_${name} SOURCES test_${name}.c LINK test_support pandemonium)
endforeach()
pan_add_test(proof_regex SOURCES test_regex.c LINK test_support pandemonium
             INCLUDE "$<TARGET_PROPERTY:pandemonium,INCLUDE_DIRECTORIES>")
pan_add_test(proof_pcre2_facts SOURCES test_pcre2_facts.c LINK test_support)

# The file with the unsound rule is linked ahead of the library, and so replaces the sound one.
set(planner "${PROJECT_SOURCE_DIR}/pandemonium")
pan_add_test(proof_unsound_rule SOURCES test_unsound_rule.c "${planner}/outline/lower.c"
             DEFINES PAN_UNSOUND_RULE
             INCLUDE "$<TARGET_PROPERTY:pandemonium,INCLUDE_DIRECTORIES>"
             LINK proof_trials pandemonium)

pan_add_test(proof_core_allocations SOURCES test_core_allocations.c failing_allocator.c
             LINK test_support bouma2)
pan_add_test(proof_library_allocations SOURCES test_library_allocations.c failing_allocator.c
             LINK test_support pandemonium)
pan_add_test(proof_limits SOURCES test_limits.c LINK test_support pandemonium LABELS large)

if(TARGET log-analyzer)
  add_test(NAME log_analyzer
           COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/test_log_analyzer.sh" $<TARGET_FILE:log-analyzer>
                   "${PROJECT_SOURCE_DIR}/tools/log-analyzer/example.rules")
  set_tests_properties(log_analyzer PROPERTIES LABELS threaded)
endif()
