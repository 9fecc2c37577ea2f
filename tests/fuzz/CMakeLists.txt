# The libFuzzer targets: a project of its own, since everything in it needs clang's instrumentation.
cmake_minimum_required(VERSION 3.18)
project(corbel_fuzz LANGUAGES C)

set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
# The depth of the stack differs from run to run, so as a signal it would spoil a fixed seed.
add_compile_options(-O1 -gline-tables-only ${sanitizers}
                    -fsanitize=fuzzer-no-link -fno-sanitize-coverage=stack-depth)
add_link_options(${sanitizers} -fsanitize=fuzzer)

get_filename_component(top ../.. ABSOLUTE)
find_package(OpenSSL 3 REQUIRED COMPONENTS Crypto)
add_subdirectory("${top}" corbel)

# Only the product's branches are to guide the search.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -fno-sanitize=fuzzer-no-link)
add_library(harness OBJECT fuzz.c json.c lenient.c mutate.c)
target_compile_definitions(harness PRIVATE TEST_DATA="${top}/tests/data")
target_link_libraries(harness PUBLIC corbel::cose corbel::cddl corbel::openssl OpenSSL::Crypto)

file(GLOB sources CONFIGURE_DEPENDS fuzz_*.c)
foreach(source ${sources})
  get_filename_component(name "${source}" NAME_WE)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE harness)
endforeach()

# The parts of the tool that read what others wrote.
find_package(ZLIB REQUIRED)
file(GLOB spellings CONFIGURE_DEPENDS "${top}/cli/io/spelling/*.c")
add_library(tool STATIC ${spellings} "${top}/cli/io/spelling.c" "${top}/cli/io/posix.c"
  "${top}/cli/io/terminal.c" "${top}/cli/memory.c" "${top}/cli/report.c" "${top}/cli/request.c")
target_compile_definitions(tool PRIVATE CORBEL_WITH_ZLIB)
target_compile_options(tool PRIVATE -fsanitize=fuzzer-no-link -fno-sanitize-coverage=stack-depth)
target_link_libraries(tool PUBLIC corbel::cose ZLIB::ZLIB)
target_link_libraries(fuzz_spelling PRIVATE tool)
target_link_libraries(fuzz_fleet PRIVATE tool)
