/* usage: follow_proof inclusion|consistency TREE_SIZE POSITION START [HASH]...
 * Prints the root to which a bare proof leads, or why there is none. Hashes are in hex. */
#include <stdio.h>
#include <stdlib.h>

#include "corbel/receipt.h"

/* In place, since the bytes are shorter than their digits. */
static corbel_bytes from_hex(char *digits)
{
    size_t len = strlen(digits) / 2;
    for (size_t i = 0; i < len; i++) {
        char pair[] = {digits[2 * i], digits[2 * i + 1], 0};
        digits[i] = (char)strtoul(pair, NULL, 16);
    }
    return corbel_bytes_of(digits, len);
}

int main(int argc, char **argv)
{
    enum { FIRST_HASH = 5 };
    corbel_bytes path[CORBEL_MAX_PROOF_HASHES];
    if (argc < FIRST_HASH || argc > FIRST_HASH + CORBEL_MAX_PROOF_HASHES) {
        return 2;
    }
    corbel_merkle_proof proof = {strtoull(argv[2], NULL, 10), strtoull(argv[3], NULL, 10), path, 0};
    for (int i = FIRST_HASH; i < argc; i++) {
        path[proof.path_count++] = from_hex(argv[i]);
    }
    uint8_t root[CORBEL_TREE_HASH_SIZE];
    corbel_status status =
        strcmp(argv[1], "inclusion") == 0
            ? corbel_merkle_inclusion(corbel_mbedtls(), &proof, from_hex(argv[4]), root)
            : corbel_merkle_consistency(corbel_mbedtls(), &proof, from_hex(argv[4]), root);
    if (status != CORBEL_OK) {
        puts(corbel_status_name(status));
        return 0;
    }
    for (size_t i = 0; i < sizeof root; i++) {
        printf("%02x", root[i]);
    }
    return 0;
}
