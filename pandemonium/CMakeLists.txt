set(sources
  base/array.c base/intern.c base/utf8.c
  outline/catalog.c outline/habits.c outline/link.c outline/lower.c outline/merge.c
  outline/outline.c outline/queries.c outline/writer.c
  kernels/kernel.c
  backtracker/backtracker.c backtracker/characters.c backtracker/coder.c
  backtracker/foresight.c backtracker/write.c
  match/bitmaps.c match/confirm.c match/excerpt.c match/literal.c match/machines.c
  match/search.c match/searcher.c match/sweep.c match/valid_text.c
  plan/costs.c plan/fragments.c plan/plan.c plan/rates.c plan/routing.c
  scan/candidates.c scan/course.c scan/findings.c scan/horizon.c scan/judge.c scan/leftmost.c
  scan/modes.c scan/report.c scan/sample.c scan/scan.c scan/scanner.c scan/screening.c
  scan/second_look.c scan/tally.c scan/tuning.c
  api/builder.c api/explain.c api/match.c api/scratch.c api/set.c api/stream.c)
set(defines "PAN_VERSION_TEXT=\"${PROJECT_VERSION}\"")

# The core has asked the compiler for its target.
if(BOUMA2_TARGET_X86_64)
  list(APPEND defines PAN_X86_KERNELS)
elseif(BOUMA2_TARGET_AARCH64)
  list(APPEND defines PAN_ARM_KERNELS)
endif()

pan_add_library(pandemonium SOURCES ${sources} LINK bouma2 grammar PCRE2::8BIT DEFINES ${defines})
add_subdirectory(regex)
add_subdirectory(automaton)
add_subdirectory(rules)

# Compiles the sources that use kernels/probes.h once more, for one instruction set.
function(add_kernel name)
  set(target pandemonium_kernel_${name})
  add_library(${target} OBJECT kernels/loops.c backtracker/run.c match/walk.c)
  pan_configure_target(${target})
  pan_strict_warnings(${target})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
  target_include_directories(${target} PRIVATE "$<TARGET_PROPERTY:pandemonium,INCLUDE_DIRECTORIES>")
  target_compile_definitions(${target} PRIVATE PAN_FOR_${name})
  target_compile_options(${target} PRIVATE ${ARGN})
  target_sources(pandemonium PRIVATE $<TARGET_OBJECTS:${target}>)
  target_sources(pandemonium_shared PRIVATE $<TARGET_OBJECTS:${target}>)
endfunction()

add_kernel(PORTABLE)
if(BOUMA2_TARGET_X86_64)
  add_kernel(AVX2 -mavx2 -mbmi -mbmi2)
  add_kernel(AVX512 -mavx512f -mavx512bw -mbmi -mbmi2)
elseif(BOUMA2_TARGET_AARCH64)
  add_kernel(NEON)
endif()
