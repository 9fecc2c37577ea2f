# The target `package` makes a .deb, and `package_source` a source archive.
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "corbel" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "The corbel command, and the C libraries with their headers.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ${BUILD_SHARED_LIBS})
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
if(TARGET corbel_cose)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS libmbedtls-dev)
endif()
if(TARGET corbel_openssl)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libssl-dev)
endif()

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME corbel-${PROJECT_VERSION})
# These patterns meet absolute paths, and the checkout may itself lie in a directory named build.
foreach(tree SOURCE BINARY)
  string(REGEX REPLACE "[][().*+?^$|]" "\\\\\\0" ${tree}_pattern "${PROJECT_${tree}_DIR}")
endforeach()
set(CPACK_SOURCE_IGNORE_FILES
    "^${SOURCE_pattern}/(\\.git(/|$)|build[^/]*/|(.*/)?(__pycache__|node_modules)/)"
    "^${BINARY_pattern}/")

include(CPack)
