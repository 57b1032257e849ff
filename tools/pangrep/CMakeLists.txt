# The readers of rule text stand alone, so that they can be fuzzed.
add_library(pangrep_rules STATIC base/buffer.c rules/posix.c rules/rule_list.c)
pan_configure_target(pangrep_rules)
pan_strict_warnings(pangrep_rules)
target_include_directories(pangrep_rules PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}"
                                         PRIVATE "${PROJECT_SOURCE_DIR}/pandemonium/include")
target_link_libraries(pangrep_rules PUBLIC encodings)

find_package(ZLIB REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(BZip2 REQUIRED)
find_package(Iconv REQUIRED)
find_path(ZSTD_INCLUDE_DIR zstd.h REQUIRED)
find_library(ZSTD_LIBRARY zstd REQUIRED)

pan_add_program(pangrep
  SOURCES
    main.c
    base/colors.c base/console.c base/heap.c base/pool.c
    input/codecs.c input/decode.c input/decompress.c input/file.c input/processes.c input/reader.c
    input/source.c input/traversal.c input/view.c
    cli/completions.c cli/manual.c cli/option_table.c cli/options.c
    match/arrange.c match/census.c match/compile.c match/context.c match/load.c match/matcher.c
    match/sample.c match/scan.c
    output/failures.c output/json.c output/order.c output/render.c output/renderer.c
    output/as_json.c output/as_text.c
    search/pipeline.c search/reports.c search/run.c
  LINK
    pangrep_rules pandemonium Threads::Threads
    ZLIB::ZLIB LibLZMA::LibLZMA BZip2::BZip2 "${ZSTD_LIBRARY}" Iconv::Iconv)
target_include_directories(pangrep SYSTEM PRIVATE "${ZSTD_INCLUDE_DIR}")

set(man_page "${CMAKE_CURRENT_BINARY_DIR}/pangrep.1")
set(bash_script "${CMAKE_CURRENT_BINARY_DIR}/pangrep.bash")
set(zsh_script "${CMAKE_CURRENT_BINARY_DIR}/pangrep.zsh")
add_custom_command(OUTPUT "${man_page}" "${bash_script}" "${zsh_script}"
  COMMAND pangrep --generate man > "${man_page}"
  COMMAND pangrep --generate bash > "${bash_script}"
  COMMAND pangrep --generate zsh > "${zsh_script}"
  DEPENDS pangrep
  COMMENT "Generating pangrep's man page and completions")
add_custom_target(pangrep_manual ALL DEPENDS "${man_page}" "${bash_script}" "${zsh_script}")
pan_install_program(pangrep MAN "${man_page}" BASH "${bash_script}" ZSH "${zsh_script}")
