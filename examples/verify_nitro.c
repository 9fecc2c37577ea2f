/* Verifies an AWS Nitro Enclaves attestation document against the root certificate that AWS
 * publishes, and prints PCR0, the hash of the enclave's image. A service would go on to compare
 * that, and the document's nonce, with what it expects. */
#include <time.h>

#include <corbel/corbel.h>

#include "example.h"

/* The certificates are in the payload, so they have to be read before it can be verified. */
static void load_signer(corbel_key *key, corbel_bytes document, const corbel_trust *trust)
{
    corbel_unverified unverified;
    check(corbel_peek(document, 0, NULL, &unverified), "document");
    corbel_reader reader;
    corbel_item payload = corbel_read(&reader, unverified.unverified_payload, CORBEL_NO_SCRATCH);

    corbel_bytes chain[1 + CORBEL_MAX_CERTIFICATES];
    chain[0] = corbel_get_bytes(corbel_find_text(payload, "certificate"));
    size_t count = 1 + corbel_get_certificates(corbel_find_text(payload, "cabundle"), chain + 1);
    check(reader.status, "payload");
    check(corbel_x509_validate(trust, chain, count), "certificates");

    corbel_key_options only_es384 = {.alg = CORBEL_ES384};
    check(corbel_key_load(key, corbel_mbedtls(), chain[0], &only_es384), "signer's key");
}

int main(int argc, char **argv)
{
    if (argc != 3 && argc != 4) {
        fputs("usage: verify_nitro ROOT_CERTIFICATE DOCUMENT [UNIX_TIME]\n", stderr);
        return 2;
    }
    static uint8_t root_file[4096];
    static uint8_t document_file[32768];
    corbel_trust trust = {
        .anchors = read_file(argv[1], root_file, sizeof root_file),
        .now = argc == 4 ? strtoll(argv[3], NULL, 10) : time(NULL),
    };
    corbel_bytes document = read_file(argv[2], document_file, sizeof document_file);

    corbel_key key;
    corbel_verified verified;
    load_signer(&key, document, &trust);
    check(corbel_sign1_verify(&key, document, NULL, &verified), "document");
    corbel_key_release(&key);

    corbel_reader reader;
    corbel_item payload = corbel_read(&reader, verified.payload, CORBEL_NO_SCRATCH);
    corbel_bytes pcr0 = corbel_get_bytes(corbel_find(corbel_find_text(payload, "pcrs"), 0));
    check(reader.status, "pcrs");
    printf("PCR0 ");
    for (size_t i = 0; i < pcr0.len; i++) {
        printf("%02x", pcr0.ptr[i]);
    }
    printf("\n");
    return EXIT_SUCCESS;
}
