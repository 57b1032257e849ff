set(PAN_BUILD_SYSLOG_NG AUTO CACHE STRING
    "Build the syslog-ng module: ON, OFF, or AUTO for when syslog-ng's headers are found")
set(PAN_SYSLOG_NG_ROOT "${PROJECT_BINARY_DIR}/syslog-ng" CACHE PATH
    "Where tools/syslog-ng/fetch has unpacked syslog-ng; the system's is used otherwise")
# A module fits only the series that it is built for, and 4 has changed the interface.
set(series 3.38)

if(NOT PAN_BUILD_SYSLOG_NG OR CMAKE_CROSSCOMPILING)
  return()
endif()
find_path(SYSLOG_NG_INCLUDE_DIR syslog-ng-config.h
          HINTS "${PAN_SYSLOG_NG_ROOT}/usr/include" PATH_SUFFIXES syslog-ng)
set(version_line "")
if(SYSLOG_NG_INCLUDE_DIR)
  file(STRINGS "${SYSLOG_NG_INCLUDE_DIR}/syslog-ng-config.h" version_line
       REGEX "SYSLOG_NG_VERSION \"${series}\\.")
endif()
if(NOT version_line)
  if(NOT PAN_BUILD_SYSLOG_NG STREQUAL "AUTO")
    message(FATAL_ERROR "PAN_BUILD_SYSLOG_NG needs the headers of syslog-ng ${series}")
  endif()
  message(STATUS "PAN_BUILD_SYSLOG_NG: off, as the headers of syslog-ng ${series} are not found")
  return()
endif()
pan_find_optional(PAN_BUILD_SYSLOG_NG has_glib GLIB glib-2.0)
if(NOT has_glib)
  return()
endif()

# syslog-ng's own symbols and GLib's come from the process that loads the module.
add_library(pandemonium-parser MODULE classifier.c options.c parser.c plugin.c)
pan_configure_target(pandemonium-parser)
pan_strict_warnings(pandemonium-parser)
set_target_properties(pandemonium-parser PROPERTIES C_VISIBILITY_PRESET hidden C_EXTENSIONS ON
                      LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/syslog-ng")
target_include_directories(pandemonium-parser SYSTEM PRIVATE
                           "${SYSLOG_NG_INCLUDE_DIR}" ${GLIB_INCLUDE_DIRS})
target_link_libraries(pandemonium-parser PRIVATE pandemonium)
target_link_options(pandemonium-parser PRIVATE "LINKER:--exclude-libs,ALL")
if(PAN_INSTALL)
  install(TARGETS pandemonium-parser LIBRARY DESTINATION lib/syslog-ng/${series})
endif()
