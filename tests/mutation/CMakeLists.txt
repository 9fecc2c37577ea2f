# The cmocka tests, on the copy of the library in which run.py has put every check behind a switch.
cmake_minimum_required(VERSION 3.18)
project(corbel_mutation LANGUAGES C)

add_compile_options(-pipe)
find_package(OpenSSL 3 REQUIRED COMPONENTS Crypto)
add_subdirectory("${CMAKE_BINARY_DIR}/source" corbel)
# A dropped check of a bound may show only as a bad access. One that leaves a variable unset is
# to do the same on every run.
foreach(library corbel_cbor corbel_cose corbel_openssl)
  target_compile_options(${library} PRIVATE
    -w -fsanitize=address -ftrivial-auto-var-init=pattern -include "${PROJECT_SOURCE_DIR}/switch.h")
endforeach()

# Compiling is most of a sample's time. What can be amalgamated is compiled several files at once.
set_target_properties(corbel_cbor corbel_cose PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16)
get_target_property(apart corbel_cose SOURCES)
list(FILTER apart INCLUDE REGEX "/cose/(cert|crypto/mbedtls|evidence/nitro)/")
set_source_files_properties(${apart} TARGET_DIRECTORY corbel_cose
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_library(switch OBJECT switch.c)
target_compile_options(switch PRIVATE -O2)
link_libraries($<TARGET_OBJECTS:switch>)
add_link_options(-fuse-ld=gold -fsanitize=address LINKER:--wrap=_cmocka_run_group_tests)
enable_testing()
add_subdirectory(.. tests)
