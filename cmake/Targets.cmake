# How the libraries and programs are put together.

# The number in the soname. It goes up with the first change to a public struct after a release.
set(CORBEL_ABI 2)

function(corbel_strict target)
  set_target_properties(${target} PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF)
  if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wconversion -Wpedantic -Wshadow -Wvla -Wstrict-prototypes -Wmissing-prototypes
      -ffunction-sections -fdata-sections $<$<BOOL:${CORBEL_WERROR}>:-Werror>)
  endif()
endfunction()

# Makes corbel::NAME. A shared library exports only the names in cmake/NAME.symbols, so the layers
# above it take the private helpers that they need from a static twin, corbel_NAME_private.
function(corbel_library name)
  set(target corbel_${name})
  add_library(${target} ${ARGN})
  add_library(corbel::${name} ALIAS ${target})
  corbel_strict(${target})
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME corbel-${name} EXPORT_NAME ${name}
    VERSION ${CORBEL_ABI}.${PROJECT_VERSION_MINOR}.${PROJECT_VERSION_PATCH} SOVERSION ${CORBEL_ABI})
  if(NOT BUILD_SHARED_LIBS)
    return()
  endif()

  add_library(${target}_private STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:${target}>)
  set_target_properties(${target}_private PROPERTIES LINKER_LANGUAGE C)
  set(list "${PROJECT_SOURCE_DIR}/cmake/${name}.symbols")
  set(script "${PROJECT_BINARY_DIR}/${name}.exports")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${list}")
  file(STRINGS "${list}" symbols)
  if(APPLE)
    list(TRANSFORM symbols PREPEND "_")
    list(JOIN symbols "\n" symbols)
    file(GENERATE OUTPUT "${script}" CONTENT "${symbols}\n")
    target_link_options(${target} PRIVATE "LINKER:-exported_symbols_list,${script}")
  else()
    file(GENERATE OUTPUT "${script}"
         CONTENT "CORBEL_${CORBEL_ABI} { global: ${symbols}; local: *; };\n")
    target_link_options(${target} PRIVATE "LINKER:--version-script=${script}" "LINKER:--gc-sections")
    set_property(TARGET ${target} APPEND PROPERTY INSTALL_RPATH "$ORIGIN")
  endif()
  set_target_properties(${target} PROPERTIES LINK_DEPENDS "${script}")
endfunction()

# Links a target of this project to one of its layers, private helpers included.
function(corbel_link target name)
  target_link_libraries(${target} PUBLIC corbel_${name})
  if(BUILD_SHARED_LIBS)
    target_link_libraries(${target} PRIVATE corbel_cbor)
    if(NOT name STREQUAL "cbor")
      target_link_libraries(${target} PRIVATE corbel_cose_private corbel::mbedtls)
    endif()
    target_link_libraries(${target} PRIVATE corbel_cbor_private)
  endif()
endfunction()

# A static mbedTLS would be copied into the shared library, with a key store of its own, where the
# program's key ids would name other keys or none.
function(corbel_require_shared_mbedtls)
  get_property(libraries TARGET corbel::mbedtls PROPERTY INTERFACE_LINK_LIBRARIES)
  foreach(library ${libraries})
    if(TARGET "${library}")
      get_property(type TARGET ${library} PROPERTY TYPE)
    endif()
    if(type STREQUAL "STATIC_LIBRARY" OR library MATCHES "\\.a$")
      message(FATAL_ERROR "A shared corbel needs a shared mbedTLS, but ${library} is static. Turn "
                          "BUILD_SHARED_LIBS off, or build mbedTLS with USE_SHARED_MBEDTLS_LIBRARY.")
    endif()
  endforeach()
endfunction()
