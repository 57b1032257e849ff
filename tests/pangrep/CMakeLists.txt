# pangrep is tested as users meet it: as a program, driven by Python's unittest.
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

function(add_pangrep_test name)
  add_test(NAME pangrep_${name} COMMAND Python3::Interpreter -B -m unittest test_${name}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(pangrep_${name} PROPERTIES
                       ENVIRONMENT "PANGREP=$<TARGET_FILE:pangrep>" LABELS "${ARGN}")
endfunction()

foreach(name archives cases gitignore gnu_flags gnu_syntax holes input manual parallel rules text)
  add_pangrep_test(${name})
endforeach()
add_pangrep_test(faults threaded)
add_pangrep_test(records threaded)
add_pangrep_test(threads threaded)
add_pangrep_test(scale large)
add_pangrep_test(workloads large)
set_tests_properties(pangrep_workloads PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped=")

# A real quota takes rights that a test does not have.
pan_add_test(pangrep_cores SOURCES test_cores.c LINK pangrep_rules)
