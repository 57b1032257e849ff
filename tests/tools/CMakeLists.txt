find_package(Python3 COMPONENTS Interpreter)
if(NOT Python3_FOUND)
  message(STATUS "No Python 3: bouma2 and pan-bench go untested")
  return()
endif()

function(add_program_test name target)
  if(TARGET ${target})
    add_test(NAME ${name}
             COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py")
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "PROGRAM=$<TARGET_FILE:${target}>")
  endif()
endfunction()

add_program_test(bouma2_cli bouma2-cli)
add_program_test(pan_bench pan-bench)
