/* AWS Nitro Enclaves attestation documents. */
#ifndef CORBEL_NITRO_H
#define CORBEL_NITRO_H

#include "reader.h"
#include "x509.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CORBEL_NITRO_PCRS 32 /* the most platform configuration registers in a document */

/* A document that verified; all zeros after any failure. It points into the document, and must not
 * be moved or copied. What the document lacks, or has as null, has a NULL ptr. */
typedef struct {
    corbel_bytes module_id;               /* text */
    uint64_t timestamp;                   /* milliseconds since 1970 */
    corbel_bytes pcrs[CORBEL_NITRO_PCRS]; /* in debug mode, the first ones are all zeros */
    corbel_bytes certificate, public_key, user_data, nonce;
    corbel_item payload; /* all of it */
    corbel_reader reader;
} corbel_nitro_document;

/* Verifies the chain of certificates in the payload against the caller's root, which AWS publishes,
 * and the ES384 signature by the first of them. If nonce has a ptr, the document has to have that
 * nonce. Comparing the PCRs with those of the expected image is up to the caller. */
corbel_status corbel_nitro_verify(const corbel_trust *trust, corbel_bytes document,
                                  corbel_bytes nonce, const corbel_verify_options *options,
                                  corbel_nitro_document *out);

#ifdef __cplusplus
}
#endif
#endif
