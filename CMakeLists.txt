cmake_minimum_required(VERSION 3.18)
include("${CMAKE_CURRENT_LIST_DIR}/cmake/Sources.cmake")

# These SDKs compile a library with the application's own configuration of mbedTLS.
if(CMAKE_BUILD_EARLY_EXPANSION OR (ESP_PLATFORM AND COMPONENT_DIR STREQUAL CMAKE_CURRENT_LIST_DIR))
  include("${CMAKE_CURRENT_LIST_DIR}/cmake/EspIdf.cmake")
  return()
elseif(TARGET pico_base_headers)
  include(cmake/Pico.cmake)
  return()
endif()

project(corbel VERSION 1.1.0 LANGUAGES C
        DESCRIPTION "COSE messages, CWT and EAT tokens, and deterministic CBOR")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(CORBEL_COSE "Build corbel::cose, which needs mbedTLS" ON)
option(CORBEL_OPENSSL "Build corbel::openssl if OpenSSL 3 is found" ON)
option(CORBEL_TOOL "Build the corbel command and the examples" ${top_level})
option(CORBEL_INSTALL "Add the rules for installing and packaging" ${top_level})
option(CORBEL_WERROR "Make warnings in the libraries, the tool and the examples errors" OFF)

if(top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "The type of build" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Targets.cmake)

corbel_sources(cbor_sources cbor)
corbel_library(cbor ${cbor_sources})

corbel_sources(cddl_sources cddl)
corbel_library(cddl ${cddl_sources})
corbel_link(corbel_cddl cbor)

if(CORBEL_COSE)
  include(cmake/CorbelMbedTLS.cmake)
  if(NOT TARGET corbel::mbedtls)
    message(WARNING "mbedTLS was not found, so only the codec, corbel::cbor, will be built. "
                    "Install it (libmbedtls-dev), or point CMAKE_PREFIX_PATH at it.")
  endif()
endif()

if(CORBEL_COSE AND TARGET corbel::mbedtls)
  corbel_sources(cose_sources psa mbedtls)
  corbel_sources(openssl_sources openssl)
  corbel_library(cose ${cose_sources})
  corbel_link(corbel_cose cbor)
  target_link_libraries(corbel_cose PUBLIC corbel::mbedtls)
  if(BUILD_SHARED_LIBS)
    corbel_require_shared_mbedtls()
  endif()

  if(CORBEL_OPENSSL)
    find_package(OpenSSL 3 QUIET COMPONENTS Crypto)
  endif()
  if(CORBEL_OPENSSL AND OPENSSL_FOUND)
    corbel_library(openssl ${openssl_sources})
    corbel_link(corbel_openssl cose)
    target_link_libraries(corbel_openssl PRIVATE OpenSSL::Crypto)
  endif()

  if(CORBEL_TOOL)
    add_subdirectory(cli)
    add_subdirectory(examples)
  endif()
endif()

if(CORBEL_INSTALL)
  include(cmake/Install.cmake)
endif()

if(top_level)
  option(BUILD_TESTING "Build the tests, which need cmocka" ON)
  if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()
