function(add_example name library)
  add_executable(${name} ${name}.c)
  corbel_strict(${name})
  target_link_libraries(${name} PRIVATE ${library})
endfunction()

add_example(deterministic corbel::cbor)
add_example(sign_cwt corbel::cose)
add_example(verify_cwt corbel::cose)
add_example(challenge corbel::cose)
add_example(verify_nitro corbel::cose)

add_library(device OBJECT device/accept.c device/attest.c)
corbel_strict(device)
target_link_libraries(device PRIVATE corbel::cose)

# ctest finds this test only if the top directory enables testing too.
find_package(Python3 QUIET COMPONENTS Interpreter)
if(Python3_FOUND)
  enable_testing()
  add_test(NAME examples
           COMMAND "${Python3_EXECUTABLE}" -B "${CMAKE_CURRENT_SOURCE_DIR}/test_examples.py")
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
  set_property(TEST examples PROPERTY ENVIRONMENT "CORBEL=$<TARGET_FILE:corbel>"
               "EXAMPLES=$<TARGET_FILE_DIR:sign_cwt>" "CORBEL_EMULATOR=${emulator}")
endif()
