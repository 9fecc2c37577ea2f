/* One key to and from each format. The writers take a key that is whole. */
#ifndef CORBEL_COSE_KEY_FORMATS_H
#define CORBEL_COSE_KEY_FORMATS_H

#include "corbel/reader.h"
#include "corbel/writer.h"

#include "../../src/inner/text.h"
#include "parts.h"

extern const corbel_bytes corbel__oid_ec, corbel__oid_rsa, corbel__oid_rsa_pss;

/* The algorithm whose hash the parameters of RSASSA-PSS name (RFC 4055, 3.1), or CORBEL_ALG_NONE.
 */
corbel_alg corbel__pss_alg(corbel_bytes in);

corbel_status corbel__read_der(corbel_bytes der, corbel_key_data *data, corbel_error *error);
/* PKCS#8 or SPKI. The latter also takes a compressed point. */
void corbel__write_der(corbel_buffer *out, const corbel_key_data *data);
void corbel__write_pkcs1(corbel_buffer *out, const corbel_key_data *data);

/* The item is in a reader that has checked it. A JWK is JSON turned into CBOR; what its base64
 * spells is appended to room. */
corbel_status corbel__read_cose_key(corbel_item map, corbel_key_data *data, corbel_error *error);
corbel_status corbel__read_jwk(corbel_item map, corbel_buffer *room, corbel_key_data *data,
                               corbel_error *error);

/* With `bare`, only what a thumbprint covers. */
void corbel__write_cose_key(corbel_writer *w, const corbel_key_data *data, bool bare);
void corbel__write_jwk(printer *out, const corbel_key_data *data);

/* An array of key_ops, by number or by name, as bits. */
bool corbel__read_key_ops(corbel_item ops, corbel_key_data *data);

#endif
