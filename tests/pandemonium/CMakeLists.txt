if(NOT TARGET pandemonium)
  return()
endif()

foreach(name api calls planner backtracker regular tuning bitmaps characters)
  pan_add_test(pandemonium_${name} SOURCES test_${name}.c harness.c LINK pandemonium test_support
               INCLUDE "$<TARGET_PROPERTY:pandemonium,INCLUDE_DIRECTORIES>")
endforeach()
pan_add_test(pandemonium_threads SOURCES test_threads.c harness.c
             LINK pandemonium Threads::Threads LABELS threaded)
