# The Python package, laid out in python/ of the build folder. pip builds this folder as a project of
# its own, with only the libraries besides; the tests add it to the main build.
if(NOT PROJECT_NAME)
  cmake_minimum_required(VERSION 3.21)
  project(PandemoniumPython LANGUAGES C)
  set(PAN_WITH_GLPK OFF CACHE BOOL "" FORCE)
  add_subdirectory(../.. libraries EXCLUDE_FROM_ALL)
  find_package(Threads REQUIRED)
endif()

set(package "${PROJECT_BINARY_DIR}/python/pandemonium")
add_library(python_module MODULE
  native/build.c native/engine.c native/match.c native/matcher.c native/module.c
  native/rule_files.c native/task.c native/text.c)
pan_configure_target(python_module)
pan_strict_warnings(python_module)
set_target_properties(python_module PROPERTIES
  OUTPUT_NAME _native PREFIX "" SUFFIX .abi3.so LIBRARY_OUTPUT_DIRECTORY "${package}"
  C_VISIBILITY_PRESET hidden)
target_include_directories(python_module SYSTEM PRIVATE "${PAN_PYTHON_INCLUDE_DIR}")
target_link_libraries(python_module PRIVATE pandemonium bouma2 Threads::Threads)
# The copy of the libraries inside must not meet another one in the same process.
target_link_options(python_module PRIVATE LINKER:--exclude-libs,ALL)

file(GLOB files CONFIGURE_DEPENDS pandemonium/*.py pandemonium/*.pyi pandemonium/py.typed)
file(MAKE_DIRECTORY "${package}")
foreach(file ${files})
  get_filename_component(name "${file}" NAME)
  file(CREATE_LINK "${file}" "${package}/${name}" SYMBOLIC COPY_ON_ERROR)
endforeach()
