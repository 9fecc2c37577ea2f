# cmake --build build --target bench
find_library(LIBCBOR_LIBRARY cbor)
if(NOT LIBCBOR_LIBRARY)
  add_custom_target(bench COMMAND ${CMAKE_COMMAND} -E echo "The benchmarks need libcbor-dev."
                          COMMAND ${CMAKE_COMMAND} -E false)
  return()
endif()

add_executable(corbel_bench EXCLUDE_FROM_ALL bench.c codec.c scaling.c schemas.c signatures.c)
target_link_libraries(corbel_bench PRIVATE corbel::cose corbel::cddl ${LIBCBOR_LIBRARY})
if(TARGET corbel::openssl)
  target_sources(corbel_bench PRIVATE openssl.c)
  target_link_libraries(corbel_bench PRIVATE corbel::openssl OpenSSL::Crypto)
  target_compile_definitions(corbel_bench PRIVATE CORBEL_WITH_OPENSSL)
endif()

add_executable(corbel_own_work EXCLUDE_FROM_ALL own_work.c)
target_link_libraries(corbel_own_work PRIVATE corbel::cose)
foreach(name hash_setup hash_update hash_finish hash_abort sign_hash verify_hash)
  target_link_options(corbel_own_work PRIVATE "LINKER:--wrap=psa_${name}")
endforeach()

add_executable(corbel_claims_work EXCLUDE_FROM_ALL claims.c)
target_link_libraries(corbel_claims_work PRIVATE corbel::cose)

add_custom_target(bench USES_TERMINAL DEPENDS corbel_bench corbel_own_work corbel_claims_work corbel
  COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/run"
          $<TARGET_FILE:corbel_bench> $<TARGET_FILE:corbel_own_work>
          $<TARGET_FILE:corbel_claims_work> $<TARGET_FILE:corbel>)
