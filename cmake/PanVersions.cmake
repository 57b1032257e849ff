# The least versions of what a build needs. Including this file checks the compiler.
include_guard()

# Earlier releases allow \K in lookarounds, where it can put the start of a match after its end.
set(PAN_LEAST_PCRE2 10.38 CACHE INTERNAL "")
# Release 2 cannot generate the lexer.
set(PAN_LEAST_re2c 3.0 CACHE INTERNAL "")
# The oldest of each in Debian 12.
set(PAN_LEAST_GNU 11 CACHE INTERNAL "")
set(PAN_LEAST_Clang 13 CACHE INTERNAL "")

function(pan_require_version name version)
  if(DEFINED PAN_LEAST_${name} AND NOT version VERSION_GREATER_EQUAL PAN_LEAST_${name})
    message(FATAL_ERROR "${name} ${PAN_LEAST_${name}} or later is needed, but this is '${version}'")
  endif()
endfunction()

function(pan_require_re2c program)
  execute_process(COMMAND "${program}" --version OUTPUT_VARIABLE version)
  string(REGEX MATCH " [0-9.]+" version "${version}")
  string(STRIP "${version}" version)
  pan_require_version(re2c "${version}")
endfunction()

pan_require_version("${CMAKE_C_COMPILER_ID}" "${CMAKE_C_COMPILER_VERSION}")
