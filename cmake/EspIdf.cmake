# The checkout as a component of ESP-IDF.
corbel_sources(sources cbor psa mbedtls)
idf_component_register(SRCS ${sources} INCLUDE_DIRS "${COMPONENT_DIR}/include" REQUIRES mbedtls)
