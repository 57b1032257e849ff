add_library(bouma2_harness STATIC harness.c random_case.c)
pan_configure_target(bouma2_harness)
target_include_directories(bouma2_harness PUBLIC
                           "${PROJECT_SOURCE_DIR}/tests" "${PROJECT_SOURCE_DIR}/bouma2")
target_link_libraries(bouma2_harness PUBLIC bouma2 PkgConfig::CMOCKA)
if(BOUMA2_TARGET_X86_64)
  target_sources(bouma2_harness PRIVATE emulated_vbmi.c)
  set_property(SOURCE emulated_vbmi.c PROPERTY COMPILE_OPTIONS
               -mbmi -mbmi2 -mpopcnt -mavx512f -mavx512bw -mavx512vl -O1)
endif()

foreach(topic api floods kernels paper short stats terms)
  pan_add_test(bouma2_${topic} SOURCES test_${topic}.c LINK bouma2_harness)
endforeach()
pan_add_test(bouma2_pieces SOURCES test_pieces.c LINK bouma2_harness Threads::Threads
             LABELS threaded)
pan_add_test(bouma2_large SOURCES test_large.c LINK bouma2_harness LABELS large)
if(PAN_WITH_GLPK)
  pan_add_test(bouma2_cover SOURCES test_cover.c LINK bouma2_harness GLPK::GLPK DEFINES WITH_GLPK
               LABELS threaded)
else()
  pan_add_test(bouma2_cover SOURCES test_cover.c LINK bouma2_harness)
endif()
