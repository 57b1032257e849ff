option(PAN_FUZZ "Build the libFuzzer targets (clang, with -fsanitize=fuzzer-no-link)" OFF)
if(NOT PAN_FUZZ)
  return()
endif()

# pan_add_fuzzer(NAME RUNS n SOURCES ... [LINK ...]); ctest makes a seeded run of it.
function(pan_add_fuzzer name)
  cmake_parse_arguments(arg "" "RUNS" "SOURCES;LINK" ${ARGN})
  add_executable(${name} ${arg_SOURCES})
  pan_configure_target(${name})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests")
  target_link_libraries(${name} PRIVATE test_support ${arg_LINK})
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  add_test(NAME ${name} COMMAND ${name} -seed=1 -runs=${arg_RUNS} -len_control=0 -max_len=400
                                -verbosity=0)
  set_tests_properties(${name} PROPERTIES LABELS fuzz)
endfunction()

pan_add_fuzzer(fuzz_grammar RUNS 5000
  SOURCES fuzz_grammar.c regex_input.c ../grammar/meaning.c ../grammar/respell.c)
pan_add_fuzzer(fuzz_core RUNS 400 SOURCES fuzz_core.c LINK bouma2)
pan_add_fuzzer(fuzz_statistics RUNS 1000 SOURCES fuzz_statistics.c LINK bouma2)
pan_add_fuzzer(fuzz_library RUNS 1000
  SOURCES fuzz_library.c regex_input.c LINK proof_trials pandemonium)
if(TARGET pangrep_rules)
  pan_add_fuzzer(fuzz_rules RUNS 50000 SOURCES fuzz_rules.c LINK pangrep_rules)
endif()
