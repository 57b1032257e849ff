# The Python package, with the module that this build makes. Only the packaging test builds again.
if(CMAKE_CROSSCOMPILING OR CMAKE_C_FLAGS MATCHES "-fsanitize")
  return()
endif()

# The system's Python comes before the one on PATH: Debian's pandas and Dask are for it alone.
find_program(PAN_PYTHON python3 HINTS /usr/bin DOC "The Python that tests the Python package")
execute_process(
  COMMAND "${PAN_PYTHON}" -c
          "import sys, sysconfig; sys.version_info >= (3, 11) and print(sysconfig.get_path('include'))"
  OUTPUT_VARIABLE PAN_PYTHON_INCLUDE_DIR OUTPUT_STRIP_TRAILING_WHITESPACE)
if(NOT EXISTS "${PAN_PYTHON_INCLUDE_DIR}/Python.h")
  message(STATUS "No Python 3.11 or later with its headers: the Python package goes untested")
  return()
endif()
add_subdirectory("${PROJECT_SOURCE_DIR}/tools/python" "${PROJECT_BINARY_DIR}/tools/python")

function(add_python_test name)
  add_test(NAME python_${name} COMMAND "${PAN_PYTHON}" -B -m unittest test_${name}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(python_${name} PROPERTIES
    ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;DOWNLOADS=${CMAKE_CURRENT_BINARY_DIR}"
    FAIL_REGULAR_EXPRESSION "FAILED" SKIP_REGULAR_EXPRESSION "OK \\(skipped")
endfunction()

foreach(name api dask fail2ban files meaning packaging re_tests rule_files threads uap words)
  add_python_test(${name})
endforeach()
