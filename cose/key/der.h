/* The little of DER (X.690) that keys and certificates need. */
#ifndef CORBEL_COSE_KEY_DER_H
#define CORBEL_COSE_KEY_DER_H

#include "../../src/inner/bytes.h"

enum {
    DER_BOOLEAN = 0x01,
    DER_INTEGER = 0x02,
    DER_BIT_STRING = 0x03,
    DER_OCTET_STRING = 0x04,
    DER_NULL = 0x05,
    DER_OID = 0x06,
    DER_ENUMERATED = 0x0a,
    DER_UTC_TIME = 0x17,
    DER_GENERALIZED_TIME = 0x18,
    DER_SEQUENCE = 0x30,
    DER_SET = 0x31,
    DER_IMPLICIT = 0x80, /* plus the number of the field */
    DER_EXPLICIT = 0xa0
};

/* Takes the next element off `in` if it is whole and has that tag; else changes nothing. */
bool corbel__der_take(corbel_bytes *in, unsigned tag, corbel_bytes *content);
/* The same, giving the element with its tag and length. */
bool corbel__der_take_whole(corbel_bytes *in, unsigned tag, corbel_bytes *element);
/* The content of the next element, whatever its tag. */
bool corbel__der_take_any(corbel_bytes *in, unsigned *tag, corbel_bytes *content);
/* The content of the one element that is all of `der`. */
bool corbel__der_unwrap(corbel_bytes der, unsigned tag, corbel_bytes *content);
/* An INTEGER, read as unsigned and without leading zeros. */
bool corbel__der_take_number(corbel_bytes *in, corbel_bytes *number);
/* A BIT STRING of whole bytes, under that tag. */
bool corbel__der_take_bits(corbel_bytes *in, unsigned tag, corbel_bytes *bytes);

/* Appending, to a buffer that counts when it is full. An element is opened, filled and closed. */
size_t corbel__der_open(corbel_buffer *out, unsigned tag);
void corbel__der_close(corbel_buffer *out, size_t start);
void corbel__der_put(corbel_buffer *out, unsigned tag, corbel_bytes content);
void corbel__der_put_number(corbel_buffer *out, corbel_bytes number);

/* The form that certificates and CRLs share (RFC 5280, 4.1 and 5.1). Each part is a whole element.
 */
typedef struct {
    corbel_bytes to_be_signed, algorithm, signature;
} signed_object;

bool corbel__der_signed_object(corbel_bytes der, signed_object *object);
/* The SubjectPublicKeyInfo of a certificate. Returns false if der is no certificate. */
bool corbel__der_certificate_key(corbel_bytes der, corbel_bytes *public_key);

#endif
