# What a build includes. As part of another project, only the libraries are built by default.

if(PROJECT_IS_TOP_LEVEL)
  set(pan_optional_default AUTO)
else()
  set(pan_optional_default OFF)
endif()

option(PAN_WITH_GLPK "Improve the motif set with GLPK, which is under the GPLv3" ON)
option(PAN_CORE_ONLY "Build only Bouma2, which needs neither PCRE2 nor re2c" OFF)
option(PAN_BUILD_TOOLS "Build the programs" ${PROJECT_IS_TOP_LEVEL})
option(PAN_INSTALL "Generate install rules" ${PROJECT_IS_TOP_LEVEL})
option(PAN_WERROR "Treat compiler warnings as errors" OFF)
set(PAN_BUILD_TESTS ${pan_optional_default} CACHE STRING
    "Build the tests: ON, OFF, or AUTO for when cmocka is installed")
set(PAN_BUILD_BENCH ${pan_optional_default} CACHE STRING
    "Build pan-bench: ON, OFF, or AUTO for when Vectorscan and RE2 are installed")

# pan_find_optional(OPTION RESULT PREFIX MODULE...): sets RESULT if the ON/OFF/AUTO option wants the
# pkg-config modules and they exist; they are then the target PkgConfig::PREFIX.
function(pan_find_optional option result prefix)
  set(${result} OFF PARENT_SCOPE)
  if(NOT ${option})
    return()
  endif()
  find_package(PkgConfig QUIET)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(${prefix} QUIET IMPORTED_TARGET ${ARGN})
  endif()
  list(JOIN ARGN ", " modules)
  if(${prefix}_FOUND)
    set(${result} ON PARENT_SCOPE)
  elseif("${${option}}" STREQUAL "AUTO")
    message(STATUS "${option}: off, as pkg-config does not find all of: ${modules}")
  else()
    message(FATAL_ERROR "${option} needs pkg-config and its modules: ${modules}")
  endif()
endfunction()
