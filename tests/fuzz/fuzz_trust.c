/* Bundles of anchors and CRLs, and certificates from a message, with either provider.
 * Inputs in CI: 3000. */
#include "fuzz.h"

static void require_printable(const char *text, size_t cap)
{
    REQUIRE(memchr(text, 0, cap));
    for (; *text; text++) {
        REQUIRE((uint8_t)*text >= ' ' && *text != 0x7f);
    }
}

static void check_fault(const corbel_x509_fault *fault)
{
    require_printable(fault->name, sizeof fault->name);
    require_printable(fault->detail, sizeof fault->detail);
}

static void check_note(void *context, const corbel_trust_note *note)
{
    REQUIRE(note->fault.status != CORBEL_OK && note->fault.reason);
    check_fault(&note->fault);
    ++*(size_t *)context;
}

static corbel_bytes der_of(corbel_bytes pem)
{
    corbel_buffer cbor = room(pem.len);
    corbel_reader reader;
    REQUIRE_OK(corbel_x5chain_encode(pem, &cbor));
    return corbel_get_bytes(corbel_read(&reader, written(cbor), CORBEL_NO_SCRATCH));
}

/* The data stands for one of the three inputs, and the other two are sound. */
void fuzz(corbel_bytes data)
{
    enum { ANCHORS, CRLS, SIGNER };
    corbel_bytes inputs[] = {data_file("issuer.crt"), data_file("cousin-revoked.crl"),
                             der_of(data_file("leaf.crt"))};
    corbel_bytes genuine = inputs[SIGNER];
    inputs[choice(COUNT(inputs))] = data;

    size_t notes = 0;
    corbel_trust_store *store;
    corbel_trust_options options = {.anchors = &inputs[ANCHORS],
                                    .anchor_bundles = 1,
                                    .crls = &inputs[CRLS],
                                    .crl_bundles = 1,
                                    .provider = choice(2) ? corbel_openssl() : corbel_mbedtls(),
                                    .note = check_note,
                                    .context = &notes};
    if (corbel_trust_store_new(&store, &options) != CORBEL_OK) {
        REQUIRE(!store && notes > 0);
        return;
    }
    corbel_x509_fault fault;
    corbel_trust trust = {.store = store, .now = YEAR_2030, .subject = "leaf", .fault = &fault};
    corbel_status status = corbel_x509_validate(&trust, &inputs[SIGNER], 1);
    corbel_trust_store_free(store);
    check_fault(&fault);
    REQUIRE(status != CORBEL_OK || same(inputs[SIGNER], genuine));
}
