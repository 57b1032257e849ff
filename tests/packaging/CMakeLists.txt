foreach(library ${PAN_PUBLIC_LIBRARIES})
  if(TARGET ${library}_shared)
    # A list for each public header.
    file(GLOB lists CONFIGURE_DEPENDS "${library}*.symbols")
    add_test(NAME ${library}_exports_only_its_interface
             COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/check-exports" "${CMAKE_NM}"
                     $<TARGET_FILE:${library}_shared> ${lists})
  endif()
endforeach()
