set(sources
  bytes.c gate.c names.c words.c
  compile/arrange.c compile/build.c compile/builder.c compile/contour.c compile/cover.c compile/cover_greedy.c
  compile/cover_reduce.c compile/mappings.c compile/model.c compile/motif_map.c compile/scoring.c compile/shapes.c compile/sieve.c compile/terms.c compile/tier.c
  compile/traces.c compile/trie.c
  inspect/draw.c inspect/info.c
  kernels/dispatch.c kernels/prune.c kernels/runs.c
  scan/automaton.c scan/harvest.c scan/leftmost.c scan/report.c scan/resolve.c scan/scan.c scan/scratch.c
  scan/selector.c scan/stream.c scan/two_phase.c scan/watch.c
  stats/builtin.c stats/stats.c stats/stats_file.c)

# The same conditions as in kernels/dispatch.c, asked of the compiler.
include(CheckSymbolExists)
check_symbol_exists(__x86_64__ "" BOUMA2_TARGET_X86_64)
check_symbol_exists(__AARCH64EL__ "" BOUMA2_TARGET_AARCH64)
set(kernels kernels/portable.c)
if(BOUMA2_TARGET_X86_64)
  list(APPEND kernels kernels/avx2.c kernels/avx512bw.c kernels/avx512_vbmi.c)
  set(avx2 -mavx2 -mbmi -mbmi2 -mpopcnt -mtune=skylake)
  set_property(SOURCE kernels/avx2.c PROPERTY COMPILE_OPTIONS ${avx2})
  set(avx512 ${avx2} -mavx512f -mavx512bw -mavx512vl)
  set_property(SOURCE kernels/avx512bw.c PROPERTY COMPILE_OPTIONS ${avx512})
  set_property(SOURCE kernels/avx512_vbmi.c PROPERTY COMPILE_OPTIONS
               ${avx512} -mavx512vbmi -mavx512vbmi2 -mgfni)
elseif(BOUMA2_TARGET_AARCH64)
  list(APPEND kernels kernels/neon.c)
endif()
# The kernels' scalar loops are scalar on purpose: vectorised, they turn into gathers.
set_property(SOURCE ${kernels} APPEND PROPERTY COMPILE_OPTIONS
             -fno-tree-vectorize -fno-tree-slp-vectorize)

if(PAN_WITH_GLPK)
  list(APPEND sources compile/cover_glpk.c)
  set(solver GLPK::GLPK Threads::Threads)
else()
  list(APPEND sources compile/cover_without_glpk.c)
  set(solver)
endif()

pan_add_library(bouma2 SOURCES ${sources} ${kernels} LINK ${solver}
                DEFINES "BOUMA2_VERSION_TEXT=\"${PROJECT_VERSION}\"")
