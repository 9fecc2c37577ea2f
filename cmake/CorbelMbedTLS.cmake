# Defines corbel::mbedtls, if mbedTLS can be had: from a parent project's targets, from the CMake
# package of 3.x and 4.x, or as plain files, which is all that Debian's 2.28 installs.
#
# The headers and both libraries come from one place, as those of different versions crash together.
# The X.509 library is optional; without it the target defines CORBEL_WITHOUT_MBEDX509.

# Sets `libraries` to the first of those that is a target.
macro(corbel_first_target)
  foreach(candidate ${ARGN})
    if(NOT libraries AND TARGET ${candidate})
      set(libraries ${candidate})
    endif()
  endforeach()
endmacro()

# Sets `includes` and `libraries` to plain files under the prefix that has the headers.
macro(corbel_find_mbedtls_files)
  find_path(CORBEL_MBEDTLS_INCLUDE_DIR psa/crypto.h)
  if(CORBEL_MBEDTLS_INCLUDE_DIR)
    get_filename_component(prefix "${CORBEL_MBEDTLS_INCLUDE_DIR}" DIRECTORY)
    find_library(CORBEL_MBEDCRYPTO_LIBRARY NAMES mbedcrypto tfpsacrypto PATHS "${prefix}"
                 PATH_SUFFIXES "lib/${CMAKE_LIBRARY_ARCHITECTURE}" lib64 lib library
                 NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
  endif()
  if(CORBEL_MBEDTLS_INCLUDE_DIR AND CORBEL_MBEDCRYPTO_LIBRARY)
    get_filename_component(directory "${CORBEL_MBEDCRYPTO_LIBRARY}" DIRECTORY)
    find_library(CORBEL_MBEDX509_LIBRARY mbedx509 PATHS "${directory}"
                 NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
    set(includes "${CORBEL_MBEDTLS_INCLUDE_DIR}")
    if(CORBEL_MBEDX509_LIBRARY)
      set(libraries "${CORBEL_MBEDX509_LIBRARY}")
    endif()
    list(APPEND libraries "${CORBEL_MBEDCRYPTO_LIBRARY}")
  endif()
endmacro()

# A package is taken only from the prefix whose headers come first, if any are found. Otherwise the
# system's package would win over a prefix that was named but has only plain files.
macro(corbel_find_mbedtls_package)
  find_path(CORBEL_MBEDTLS_INCLUDE_DIR psa/crypto.h)
  if(CORBEL_MBEDTLS_INCLUDE_DIR AND NOT MbedTLS_DIR AND NOT MbedTLS_ROOT)
    get_filename_component(prefix "${CORBEL_MBEDTLS_INCLUDE_DIR}" DIRECTORY)
    find_package(MbedTLS CONFIG QUIET PATHS "${prefix}" NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
  else()
    find_package(MbedTLS CONFIG QUIET)
  endif()
endmacro()

function(corbel_find_mbedtls)
  if(TARGET corbel::mbedtls)
    return()
  endif()
  set(libraries)
  set(includes)
  set(packaged MbedTLS::mbedx509 MbedTLS::mbedcrypto MbedTLS::tfpsacrypto)
  corbel_first_target(mbedx509 mbedcrypto tfpsacrypto ${packaged})
  if(NOT libraries)
    corbel_find_mbedtls_package()
    corbel_first_target(${packaged})
  endif()
  if(NOT libraries)
    corbel_find_mbedtls_files()
  endif()
  if(NOT libraries)
    return()
  endif()

  add_library(corbel::mbedtls INTERFACE IMPORTED)
  set_target_properties(corbel::mbedtls PROPERTIES
    INTERFACE_LINK_LIBRARIES "${libraries}" INTERFACE_INCLUDE_DIRECTORIES "${includes}")
  if(NOT libraries MATCHES "mbedx509[^/]*(;|$)")
    message(STATUS "This mbedTLS has no X.509 library, so only OpenSSL can validate certificates.")
    set_property(TARGET corbel::mbedtls PROPERTY INTERFACE_COMPILE_DEFINITIONS CORBEL_WITHOUT_MBEDX509)
  endif()
endfunction()

corbel_find_mbedtls()
