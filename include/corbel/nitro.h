/* AWS Nitro Enclaves attestation documents. */
#ifndef CORBEL_NITRO_H
#define CORBEL_NITRO_H

#include "reader.h"
#include "x509.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_NITRO_PCRS 32 /* the most platform configuration registers in a document */

/* A document that verified; all zeros after any failure. It points into the document or the
 * options' scratch, and must not be moved or copied. What the document lacks, or has as null, has a
 * NULL ptr. */
typedef struct {
    corbel_bytes module_id;                    /* text: the enclave's id */
    uint64_t timestamp;                        /* milliseconds since 1970 */
    corbel_bytes pcrs[CORBEL_NITRO_PCRS];      /* hashes of what runs; zeros in debug mode */
    corbel_bytes certificate;                  /* the signer's, in DER */
    corbel_bytes public_key, user_data, nonce; /* what the enclave asked to have signed */
    corbel_item payload;                       /* the whole document, as a map */
    corbel_reader reader;                      /* the reader of that item */
} corbel_nitro_document;

/* Verifies the document's certificate chain against the caller's root, which AWS publishes, and
 * then its ES384 signature. If nonce has a ptr, the document must have that nonce. The caller must
 * compare the PCRs with those of the expected image.
 *
 * Fails with CORBEL_ERR_NITRO for a malformed document, CORBEL_ERR_NONCE, or the status of the
 * certificate or signature at fault. */
corbel_status corbel_nitro_verify(const corbel_trust *trust, corbel_bytes document,
                                  corbel_bytes nonce, const corbel_verify_options *options,
                                  corbel_nitro_document *out);

#ifdef __cplusplus
}
#endif
#endif
