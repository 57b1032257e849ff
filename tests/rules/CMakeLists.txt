foreach(name reading grok builtin logstash)
  pan_add_test(rules_${name} SOURCES test_${name}.c harness.c LINK test_support pandemonium)
endforeach()
set_tests_properties(rules_logstash PROPERTIES SKIP_RETURN_CODE 77 LABELS large)
pan_add_test(rules_allocations SOURCES test_allocations.c ../proof/failing_allocator.c
             LINK test_support pandemonium)

if(TARGET log-analyzer)
  add_test(NAME log_analyzer_forms
           COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/test_log_analyzer_forms.sh"
                   $<TARGET_FILE:log-analyzer>)
endif()

# A module built with a sanitizer cannot be loaded into a program built without.
find_package(Python3 3.9 COMPONENTS Interpreter)
if(TARGET pandemonium-parser AND Python3_FOUND AND NOT CMAKE_C_FLAGS MATCHES "-fsanitize")
  get_filename_component(root "${SYSLOG_NG_INCLUDE_DIR}/../../.." ABSOLUTE)
  add_test(NAME syslog_ng
           COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/test_syslog_ng.py")
  set_property(TEST syslog_ng PROPERTY ENVIRONMENT "SYSLOG_NG_ROOT=${root}"
               "MODULE=$<TARGET_FILE:pandemonium-parser>"
               "PYTHONPATH=${PROJECT_SOURCE_DIR}/tools/syslog-ng")
endif()
