# corbel::cbor and corbel::cose under the Pico SDK. Like the SDK's own libraries they are lists of
# sources, compiled as part of the program, since only that knows where its mbedtls_config.h is.
corbel_sources(cbor_sources cbor)
add_library(corbel_cbor INTERFACE)
add_library(corbel::cbor ALIAS corbel_cbor)
target_sources(corbel_cbor INTERFACE ${cbor_sources})
target_include_directories(corbel_cbor INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}/include")

if(NOT TARGET pico_mbedtls)
  message(WARNING "This Pico SDK has no mbedTLS, so only the codec, corbel::cbor, will be built. "
                  "Run 'git submodule update --init lib/mbedtls' in the SDK.")
  return()
endif()
corbel_sources(cose_sources psa mbedtls)
add_library(corbel_cose INTERFACE)
add_library(corbel::cose ALIAS corbel_cose)
target_sources(corbel_cose INTERFACE ${cose_sources})
target_link_libraries(corbel_cose INTERFACE corbel_cbor pico_mbedtls)

# The SDK's list of mbedTLS's files lacks some that the PSA API of 3.6 needs.
get_target_property(listed pico_mbedtls_crypto INTERFACE_SOURCES)
foreach(name psa_crypto_driver_wrappers_no_static psa_crypto_ffdh psa_crypto_pake psa_util)
  set(file "${PICO_MBEDTLS_PATH}/library/${name}.c")
  if(EXISTS "${file}" AND NOT listed MATCHES "/${name}\\.c")
    target_sources(corbel_cose INTERFACE "${file}")
  endif()
endforeach()
