# find_package(corbel [COMPONENTS cbor cddl cose openssl]) defines a target corbel::NAME for each layer
# that was installed and whose dependencies are found.
include("${CMAKE_CURRENT_LIST_DIR}/corbel-cbor-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/corbel-cddl-targets.cmake")

if(EXISTS "${CMAKE_CURRENT_LIST_DIR}/corbel-cose-targets.cmake")
  include("${CMAKE_CURRENT_LIST_DIR}/CorbelMbedTLS.cmake")
  if(TARGET corbel::mbedtls)
    include("${CMAKE_CURRENT_LIST_DIR}/corbel-cose-targets.cmake")
  endif()
endif()

if(TARGET corbel::cose AND EXISTS "${CMAKE_CURRENT_LIST_DIR}/corbel-openssl-targets.cmake")
  find_package(OpenSSL 3 QUIET COMPONENTS Crypto)
  if(OPENSSL_FOUND)
    include("${CMAKE_CURRENT_LIST_DIR}/corbel-openssl-targets.cmake")
  endif()
endif()

foreach(corbel_component ${corbel_FIND_COMPONENTS})
  set(corbel_${corbel_component}_FOUND FALSE)
  if(TARGET corbel::${corbel_component})
    set(corbel_${corbel_component}_FOUND TRUE)
  elseif(corbel_FIND_REQUIRED_${corbel_component})
    set(corbel_FOUND FALSE)
    string(CONCAT corbel_NOT_FOUND_MESSAGE
      "corbel::${corbel_component} was not installed, or a library that it needs was not found: "
      "cose needs mbedTLS, and openssl needs OpenSSL 3 as well.")
  endif()
endforeach()
