# The manual, and `cpack`, which makes one .deb of all that is installed.

set(doc_folder "${CMAKE_INSTALL_DATADIR}/doc/pandemonium")
install(FILES README.md DESTINATION "${doc_folder}")
install(DIRECTORY docs DESTINATION "${doc_folder}")
install(FILES LICENSE DESTINATION "${doc_folder}" RENAME copyright)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME pandemonium)
set(CPACK_PACKAGE_CONTACT "The Pandemonium authors")
set(CPACK_PACKAGE_DESCRIPTION
    "pangrep is a grep for rule files, which says which rule matched. The package also holds
libpandemonium, the library under it, and Bouma2, its multi-literal matcher.")
if(PAN_WITH_GLPK)
  string(APPEND CPACK_PACKAGE_DESCRIPTION
         "\nThis build links GLPK, and so may be passed on only under the GPLv3.")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS libglpk-dev)
endif()
if(NOT PAN_CORE_ONLY)
  # pandemonium.pc names PCRE2's, and pkg-config reads that even for a shared link.
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libpcre2-dev)
endif()
if(TARGET pangrep)
  # It is loaded at run time, so the search for linked libraries does not find it.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libarchive13 | libarchive13t64")
endif()
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/DebianLayout.cmake")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION utils)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
include(CPack)
