include(PanVersions)
pan_require_version(PCRE2 "${PCRE2_VERSION}")
add_subdirectory(text)

find_program(RE2C_EXECUTABLE re2c REQUIRED)
pan_require_re2c("${RE2C_EXECUTABLE}")
add_custom_command(
  OUTPUT lexer.c
  COMMAND "${RE2C_EXECUTABLE}" -W -Werror -i --no-generation-date -o lexer.c
          "${CMAKE_CURRENT_SOURCE_DIR}/lexer.re"
  DEPENDS lexer.re
  COMMENT "Generating the pattern lexer"
  VERBATIM)

pan_add_library(grammar SOURCES
  arena.c ascii_case.c ascii_sets.c class.c dialects.c guards.c measures.c mentions.c parser.c
  spelling.c vouch.c "${CMAKE_CURRENT_BINARY_DIR}/lexer.c")
target_link_libraries(grammar PUBLIC encodings)
