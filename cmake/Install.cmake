# What `cmake --install` lays down. An installed tree can be moved as a whole.
include(CMakePackageConfigHelpers)
include(cmake/PkgConfig.cmake)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/corbel")

install(DIRECTORY include/corbel TYPE INCLUDE)

# One export each, so that a user gets the layers whose dependencies are at hand.
foreach(name cbor cddl cose openssl)
  if(TARGET corbel_${name})
    install(TARGETS corbel_${name} EXPORT corbel-${name})
    install(EXPORT corbel-${name} NAMESPACE corbel:: DESTINATION "${package_dir}"
            FILE corbel-${name}-targets.cmake)
  endif()
endforeach()
write_basic_package_version_file(corbel-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/corbel-config.cmake cmake/CorbelMbedTLS.cmake
              "${PROJECT_BINARY_DIR}/corbel-config-version.cmake"
        DESTINATION "${package_dir}")

corbel_install_pc(corbel-cbor LIBRARY corbel-cbor DESCRIPTION "The CBOR codec of corbel")
corbel_install_pc(corbel-cddl LIBRARY corbel-cddl DESCRIPTION "The CDDL validator of corbel"
                  REQUIRES "corbel-cbor = ${PROJECT_VERSION}")
if(TARGET corbel_cose)
  corbel_install_pc(corbel LIBRARY corbel-cose DESCRIPTION "${PROJECT_DESCRIPTION}"
                    REQUIRES "corbel-cbor = ${PROJECT_VERSION}" USES corbel::mbedtls)
endif()
if(TARGET corbel_openssl)
  # Requires.private would not do for a static library: few users pass --static.
  set(requires "corbel = ${PROJECT_VERSION}")
  if(NOT BUILD_SHARED_LIBS)
    string(APPEND requires ", libcrypto >= 3")
  endif()
  corbel_install_pc(corbel-openssl LIBRARY corbel-openssl REQUIRES "${requires}"
                    DESCRIPTION "The OpenSSL provider of corbel")
endif()

if(TARGET corbel)
  if(BUILD_SHARED_LIBS)
    file(RELATIVE_PATH libraries "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
    set_property(TARGET corbel APPEND PROPERTY INSTALL_RPATH
                 "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${libraries}")
  endif()
  install(TARGETS corbel)
  install(FILES cli/corbel.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  install(FILES cli/corbel.bash RENAME corbel
          DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
endif()

if(top_level)
  include(cmake/Package.cmake)
endif()
