# A user's project, with one program for each of corbel's layers. It takes corbel from
# CORBEL_REPOSITORY if that is set, or else as an installed package.
cmake_minimum_required(VERSION 3.18)
project(consumers LANGUAGES C)

set(LAYERS cbor cddl cose openssl CACHE STRING "The layers to use")
option(OWN_MBEDTLS "Offer corbel a target for mbedTLS, as a project that builds it would" OFF)

if(OWN_MBEDTLS)
  add_library(mbedx509 INTERFACE)
  target_link_libraries(mbedx509 INTERFACE -lmbedx509 -lmbedcrypto)
  target_compile_definitions(mbedx509 INTERFACE PARENTS_MBEDTLS)
endif()

if(CORBEL_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(corbel GIT_REPOSITORY "${CORBEL_REPOSITORY}" GIT_TAG main)
  FetchContent_MakeAvailable(corbel)
else()
  find_package(corbel 1.0 REQUIRED COMPONENTS ${LAYERS})
endif()

enable_testing()
foreach(layer ${LAYERS})
  add_executable(use_${layer} ${layer}.c)
  target_link_libraries(use_${layer} PRIVATE corbel::${layer})
  add_test(NAME use_${layer} COMMAND use_${layer})
endforeach()
