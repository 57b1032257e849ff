pan_find_optional(PAN_BUILD_BENCH build_bench PEERS libhs re2)
if(NOT build_bench)
  return()
endif()

enable_language(CXX) # for RE2
pan_add_program(pan-bench
  SOURCES main.c batch.c cache.c confirmer.c engine.c job.c meeting.c own_sets.c peer_patterns.c
          probe_growth.c probe_rules.c probe_stalls.c race.c report.c runner.c tally.c truth.c
          vectorscan_database.c workload.c
          with_aho_corasick.c with_bouma2.c with_filtered_re2.cc with_pandemonium.c
          with_pcre2_loop.c with_re2_set.cc with_vectorscan.c
  LINK tool_common bouma2 pandemonium PCRE2::8BIT PkgConfig::PEERS m)
set_target_properties(pan-bench PROPERTIES CXX_STANDARD 17)
