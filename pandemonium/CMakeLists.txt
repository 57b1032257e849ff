set(sources
  base/array.c base/intern.c base/utf8.c
  outline/link.c outline/lower.c outline/outline.c outline/queries.c outline/writer.c
  kernels/kernel.c kernels/portable.c
  match/block.c match/literal.c match/sweep.c
  plan/fragments.c plan/rates.c plan/routing.c
  scan/confirm.c scan/findings.c scan/hits.c scan/report.c scan/scan.c
  scan/scratch.c scan/second_look.c scan/spans.c scan/stream.c scan/tuning.c
  api/builder.c api/explain.c api/merge.c set.c)
set(defines "PAN_VERSION_TEXT=\"${PROJECT_VERSION}\"")

# The core has asked the compiler for its target.
if(BOUMA2_TARGET_X86_64)
  list(APPEND sources kernels/avx2.c kernels/avx512.c)
  list(APPEND defines PAN_X86_KERNELS)
  set_source_files_properties(kernels/avx2.c PROPERTIES COMPILE_OPTIONS "-mavx2;-mbmi;-mbmi2")
  set_source_files_properties(kernels/avx512.c PROPERTIES
                              COMPILE_OPTIONS "-mavx512f;-mavx512bw;-mbmi;-mbmi2")
elseif(BOUMA2_TARGET_AARCH64)
  list(APPEND sources kernels/neon.c)
  list(APPEND defines PAN_ARM_KERNELS)
endif()

pan_add_library(pandemonium SOURCES ${sources} LINK bouma2 grammar PCRE2::8BIT DEFINES ${defines})
add_subdirectory(regex)
add_subdirectory(automaton)
add_subdirectory(rules)
