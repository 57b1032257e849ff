cmake_minimum_required(VERSION 3.20)
project(Pandemonium VERSION 0.1.0 LANGUAGES C)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(PanTargets)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

option(PAN_WITH_GLPK "Improve the motif set with GLPK (GPLv3)" ON)
option(PAN_WERROR "Treat compiler warnings as errors" OFF)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(PCRE2 REQUIRED IMPORTED_TARGET libpcre2-8)
add_library(PCRE2::8BIT ALIAS PkgConfig::PCRE2)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
if(PAN_WITH_GLPK)
  find_package(GLPK REQUIRED)
endif()

enable_testing()
foreach(room bouma2 grammar pandemonium tools/common tools/bouma2 tools/pan-bench tools/pangrep
             tools/log-analyzer tests/bouma2 tests/grammar tests/pandemonium tests/proof
             tests/pangrep tests/tools tests/fuzz)
  if(EXISTS "${PROJECT_SOURCE_DIR}/${room}/CMakeLists.txt")
    add_subdirectory(${room})
  endif()
endforeach()
