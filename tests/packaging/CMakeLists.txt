foreach(library ${PAN_PUBLIC_LIBRARIES})
  if(TARGET ${library}_shared)
    add_test(NAME ${library}_exports_only_its_interface
             COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/check-exports" "${CMAKE_NM}"
                     $<TARGET_FILE:${library}_shared>
                     "${CMAKE_CURRENT_SOURCE_DIR}/${library}.symbols")
  endif()
endforeach()
