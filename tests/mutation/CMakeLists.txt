# The cmocka tests, on the copy of the library in which run.py has put every check behind a switch.
cmake_minimum_required(VERSION 3.18)
project(corbel_mutation LANGUAGES C)

find_package(OpenSSL 3 REQUIRED COMPONENTS Crypto)
add_subdirectory("${CMAKE_BINARY_DIR}/source" corbel)
# A dropped check of a bound may show only as a bad access. One that leaves a variable unset is
# to do the same on every run.
foreach(library corbel_cbor corbel_cose corbel_openssl)
  target_compile_options(${library} PRIVATE
    -w -fsanitize=address -ftrivial-auto-var-init=pattern -include "${PROJECT_SOURCE_DIR}/switch.h")
endforeach()

add_library(switch OBJECT switch.c)
target_compile_options(switch PRIVATE -O2)
link_libraries($<TARGET_OBJECTS:switch>)
add_link_options(-fsanitize=address LINKER:--wrap=_cmocka_run_group_tests)
enable_testing()
add_subdirectory(.. tests)
