add_library(tool_common STATIC files.c words.c)
pan_configure_target(tool_common)
pan_strict_warnings(tool_common)
target_include_directories(tool_common PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
