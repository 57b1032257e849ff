add_library(encodings INTERFACE)
target_include_directories(encodings INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}")
