# The three kinds of target in the project.

function(pan_configure_target target)
  set_target_properties(${target} PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF)
  target_compile_definitions(${target} PRIVATE _GNU_SOURCE _FILE_OFFSET_BITS=64)
endfunction()

function(pan_strict_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wundef -Wvla
    $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes -Wmissing-prototypes>
    $<$<BOOL:${PAN_WERROR}>:-Werror>)
endfunction()

# The libraries that are installed. The grammar is internal, and goes inside libpandemonium.
set(PAN_PUBLIC_LIBRARIES bouma2 pandemonium)
# Changes only with a break of the binary interface, which the project promises not to make.
set(PAN_SOVERSION 0)

# The shared twin of a static library, linked from the same objects.
function(pan_add_shared_library name)
  set(shared ${name}_shared)
  add_library(${shared} SHARED $<TARGET_OBJECTS:${name}>)
  set_target_properties(${shared} PROPERTIES OUTPUT_NAME ${name} LINKER_LANGUAGE C
                        VERSION ${PROJECT_VERSION} SOVERSION ${PAN_SOVERSION})
  target_include_directories(${shared} PUBLIC
                             "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
  foreach(dependency ${ARGN})
    if(dependency IN_LIST PAN_PUBLIC_LIBRARIES)
      string(APPEND dependency _shared)
    endif()
    target_link_libraries(${shared} PRIVATE ${dependency})
  endforeach()
endfunction()

# The names that the installed CMake package has too, for projects that add this one as a folder.
function(pan_add_aliases name)
  add_library(${name}::${name}_static ALIAS ${name})
  if(BUILD_SHARED_LIBS)
    add_library(${name}::${name} ALIAS ${name}_shared)
  else()
    add_library(${name}::${name} ALIAS ${name})
  endif()
endfunction()

# pan_add_library(NAME SOURCES ... [LINK ...] [DEFINES ...]); its outward header is in include/.
# The target NAME is static, so that programs start fast and tests reach internal functions.
function(pan_add_library name)
  cmake_parse_arguments(arg "" "" "SOURCES;LINK;DEFINES" ${ARGN})
  add_library(${name} STATIC ${arg_SOURCES})
  pan_configure_target(${name})
  pan_strict_warnings(${name})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
  target_include_directories(${name}
    PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
    PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
  target_compile_definitions(${name} PRIVATE ${arg_DEFINES})
  foreach(dependency ${arg_LINK})
    if(dependency STREQUAL "grammar")
      target_sources(${name} PRIVATE $<TARGET_OBJECTS:grammar>)
      set(dependency $<BUILD_INTERFACE:grammar>)
    endif()
    target_link_libraries(${name} PRIVATE ${dependency})
  endforeach()
  if(name IN_LIST PAN_PUBLIC_LIBRARIES)
    pan_add_shared_library(${name} ${arg_LINK})
    pan_add_aliases(${name})
    pan_install_library(${name} ${arg_LINK})
  endif()
endfunction()

# pan_add_program(TARGET SOURCES ... [LINK ...] [DEFINES ...] [OUTPUT_NAME name])
function(pan_add_program target)
  cmake_parse_arguments(arg "" "OUTPUT_NAME" "SOURCES;LINK;DEFINES" ${ARGN})
  add_executable(${target} ${arg_SOURCES})
  pan_configure_target(${target})
  pan_strict_warnings(${target})
  target_compile_definitions(${target} PRIVATE ${arg_DEFINES})
  target_link_libraries(${target} PRIVATE ${arg_LINK})
  if(arg_OUTPUT_NAME)
    set_target_properties(${target} PROPERTIES OUTPUT_NAME ${arg_OUTPUT_NAME})
  endif()
endfunction()

# pan_add_test(NAME SOURCES ... [LINK ...] [DEFINES ...] [INCLUDE ...] [LABELS ...]): a cmocka test.
function(pan_add_test name)
  cmake_parse_arguments(arg "" "" "SOURCES;LINK;DEFINES;INCLUDE;LABELS" ${ARGN})
  add_executable(${name} ${arg_SOURCES})
  pan_configure_target(${name})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests")
  target_include_directories(${name} PRIVATE "${PROJECT_SOURCE_DIR}/tests" ${arg_INCLUDE})
  target_compile_definitions(${name} PRIVATE ${arg_DEFINES})
  target_link_libraries(${name} PRIVATE PkgConfig::CMOCKA ${arg_LINK})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS "${arg_LABELS}")
endfunction()
