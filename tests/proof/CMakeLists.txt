pan_add_test(proof_pcre2_facts SOURCES test_pcre2_facts.c LINK test_support)
if(NOT TARGET pandemonium)
  return()
endif()

# Compares whichever libpandemonium a test links with plain PCRE2.
add_library(proof_trials STATIC expected.c oracle.c shrink.c trial.c trial_kinds.c)
pan_configure_target(proof_trials)
target_link_libraries(proof_trials PUBLIC test_support)

foreach(name cases exhaustive random)
  pan_add_test(proof_${name} SOURCES test_${name}.c LINK proof_trials pandemonium)
endforeach()
