if(NOT TARGET pandemonium)
  return()
endif()

set(inside "$<TARGET_PROPERTY:pandemonium,INCLUDE_DIRECTORIES>")
foreach(name against_pcre2 longest limits)
  pan_add_test(automaton_${name} SOURCES test_${name}.c harness.c INCLUDE "${inside}"
               LINK proof_trials pandemonium)
endforeach()
pan_add_test(automaton_allocations SOURCES test_allocations.c harness.c ../proof/failing_allocator.c
             INCLUDE "${inside}" LINK proof_trials pandemonium)
