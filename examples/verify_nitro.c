/* Verifies an AWS Nitro Enclaves attestation document against the root certificate that AWS
 * publishes, and prints PCR0, the hash of the enclave's image. A service would go on to compare
 * that, and the document's nonce, with what it expects. */
#include <time.h>

#include <corbel/corbel.h>

#include "example.h"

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

    corbel_nitro_document verified;
    corbel_bytes any_nonce = {0};
    check(corbel_nitro_verify(&trust, document, any_nonce, NULL, &verified), "document");
    corbel_bytes pcr0 = verified.pcrs[0];
    printf("PCR0 ");
    for (size_t i = 0; i < pcr0.len; i++) {
        printf("%02x", pcr0.ptr[i]);
    }
    printf("\n");
    return EXIT_SUCCESS;
}
