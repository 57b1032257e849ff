# Install rules. Whatever is installed finds the rest by relative paths, so that the prefix may be
# chosen at install time, or the tree moved later.

include(CMakePackageConfigHelpers)

# Sets the variables of the pkg-config and CMake package templates from a library's link list.
macro(pan_describe_dependencies)
  set(pc_requires "")
  set(pc_libs "")
  set(own_packages "")
  set(static_packages "")
  foreach(dependency ${ARGN})
    if("${dependency}" IN_LIST PAN_PUBLIC_LIBRARIES)
      string(APPEND pc_requires " ${dependency}")
      list(APPEND own_packages ${dependency})
    elseif(dependency STREQUAL "PCRE2::8BIT")
      string(APPEND pc_requires " libpcre2-8")
      list(APPEND static_packages PCRE2)
    elseif(dependency STREQUAL "GLPK::GLPK")
      # GLPK does not say what its archive needs; these are all that it can be built with.
      foreach(library glpk gmp amd colamd suitesparseconfig z ltdl m)
        find_library(PAN_STATIC_${library} ${library})
        mark_as_advanced(PAN_STATIC_${library})
        if(PAN_STATIC_${library})
          string(APPEND pc_libs " -l${library}")
        endif()
      endforeach()
      list(APPEND static_packages GLPK)
    elseif(dependency STREQUAL "Threads::Threads")
      string(APPEND pc_libs " -pthread")
      list(APPEND static_packages Threads)
    elseif(NOT TARGET ${dependency})
      string(APPEND pc_libs " -l${dependency}")
    endif()
  endforeach()
endmacro()

function(pan_install_pkg_config name)
  set(bouma2_description "Finds every occurrence of many words in one pass")
  set(pandemonium_description "Matches thousands of PCRE2 patterns in one pass")
  set(description "${${name}_description}")
  file(RELATIVE_PATH to_headers "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig"
       "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
  configure_file("${PROJECT_SOURCE_DIR}/cmake/library.pc.in" ${name}.pc @ONLY)
  install(FILES "${CMAKE_CURRENT_BINARY_DIR}/${name}.pc"
          DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endfunction()

function(pan_install_cmake_package name)
  set(destination "${CMAKE_INSTALL_LIBDIR}/cmake/${name}")
  configure_file("${PROJECT_SOURCE_DIR}/cmake/library-config.cmake.in" ${name}-config.cmake @ONLY)
  write_basic_package_version_file(${name}-config-version.cmake COMPATIBILITY AnyNewerVersion)
  install(FILES "${CMAKE_CURRENT_BINARY_DIR}/${name}-config.cmake"
                "${CMAKE_CURRENT_BINARY_DIR}/${name}-config-version.cmake"
          DESTINATION "${destination}")
  foreach(package ${static_packages})
    install(FILES "${PROJECT_SOURCE_DIR}/cmake/Find${package}.cmake" DESTINATION "${destination}"
            OPTIONAL)
  endforeach()
  install(EXPORT ${name}-targets NAMESPACE ${name}:: DESTINATION "${destination}")
endfunction()

# pan_install_library(NAME LINK...)
function(pan_install_library name)
  if(NOT PAN_INSTALL)
    return()
  endif()
  set_target_properties(${name} PROPERTIES EXPORT_NAME ${name}_static)
  set_target_properties(${name}_shared PROPERTIES EXPORT_NAME ${name} INSTALL_RPATH "$ORIGIN")
  install(TARGETS ${name} ${name}_shared EXPORT ${name}-targets
          INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
  install(DIRECTORY include/ TYPE INCLUDE)
  pan_describe_dependencies(${ARGN})
  pan_install_pkg_config(${name})
  pan_install_cmake_package(${name})
endfunction()

# pan_install_program(TARGET MAN name.1 BASH file ZSH file); the files may be built ones.
function(pan_install_program target)
  if(NOT PAN_INSTALL)
    return()
  endif()
  cmake_parse_arguments(arg "" "MAN;BASH;ZSH" "" ${ARGN})
  get_filename_component(name "${arg_MAN}" NAME_WE)
  install(TARGETS ${target})
  install(FILES "${arg_MAN}" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  install(FILES "${arg_BASH}" RENAME ${name}
          DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
  install(FILES "${arg_ZSH}" RENAME _${name}
          DESTINATION "${CMAKE_INSTALL_DATADIR}/zsh/site-functions")
endfunction()
