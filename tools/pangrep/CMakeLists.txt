# The parts that read untrusted bytes stand alone, so that they can be fuzzed.
add_library(pangrep_rules STATIC
  base/buffer.c base/cores.c rules/posix.c
  input/file.c input/holes.c input/source.c
  text/ansi.c text/decode.c text/labels.c text/lone_cr.c text/signs.c text/text.c text/utf16.c)
pan_configure_target(pangrep_rules)
pan_strict_warnings(pangrep_rules)
target_include_directories(pangrep_rules PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
find_package(Iconv REQUIRED)
target_link_libraries(pangrep_rules PUBLIC encodings PRIVATE Iconv::Iconv)

find_package(ZLIB REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(BZip2 REQUIRED)
find_path(ZSTD_INCLUDE_DIR zstd.h REQUIRED)
find_library(ZSTD_LIBRARY zstd REQUIRED)
find_path(LZ4_INCLUDE_DIR lz4frame.h REQUIRED)
find_library(LZ4_LIBRARY lz4 REQUIRED)
find_package(LibArchive 3.2 REQUIRED) # for its headers; see unpack/libarchive.h

pan_add_program(pangrep
  SOURCES
    main.c
    base/colors.c base/console.c base/heap.c base/pool.c
    rules/mentions.c
    input/reader.c input/view.c
    unpack/archive.c unpack/codecs.c unpack/decompress.c unpack/formats.c unpack/libarchive.c
    unpack/unpack.c unpack/zip_end.c
    git/config.c git/files.c git/globs.c git/ignore.c git/index.c
    tree/processes.c tree/traversal.c
    cli/completions.c cli/manual.c cli/option_table.c cli/options.c
    match/advice.c match/arrange.c match/block.c match/census.c match/compile.c match/context.c
    match/edges.c match/load.c match/matcher.c match/query.c match/records.c match/rule_set.c
    match/sample.c match/scan.c
    output/as_json.c output/as_text.c output/failures.c output/json.c output/order.c
    output/render.c output/renderer.c
    search/feed.c search/parts.c search/pipeline.c search/reading.c search/reports.c search/run.c
    search/sparse.c
  LINK
    pangrep_rules pandemonium Threads::Threads ${CMAKE_DL_LIBS}
    ZLIB::ZLIB LibLZMA::LibLZMA BZip2::BZip2 "${ZSTD_LIBRARY}" "${LZ4_LIBRARY}"
  DEFINES LIBARCHIVE_SONAME="libarchive.so.13") # that of every release from 3.1
target_include_directories(pangrep SYSTEM PRIVATE
  "${ZSTD_INCLUDE_DIR}" "${LZ4_INCLUDE_DIR}" ${LibArchive_INCLUDE_DIRS})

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
