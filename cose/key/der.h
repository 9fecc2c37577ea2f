/* The little of DER (X.690) that keys and certificates need. */
#ifndef CORBEL_COSE_KEY_DER_H
#define CORBEL_COSE_KEY_DER_H

#include "../../src/inner/bytes.h"

enum {
    DER_INTEGER = 0x02,
    DER_BIT_STRING = 0x03,
    DER_OCTET_STRING = 0x04,
    DER_NULL = 0x05,
    DER_OID = 0x06,
    DER_SEQUENCE = 0x30,
    DER_IMPLICIT = 0x80, /* plus the number of the field */
    DER_EXPLICIT = 0xa0
};

/* Takes the next element off `in` if it is whole and has that tag; else changes nothing. */
bool corbel__der_take(corbel_bytes *in, unsigned tag, corbel_bytes *content);
/* The same, giving the element with its tag and length. */
bool corbel__der_take_whole(corbel_bytes *in, unsigned tag, corbel_bytes *element);
/* An INTEGER, read as unsigned and without leading zeros. */
bool corbel__der_take_number(corbel_bytes *in, corbel_bytes *number);
/* A BIT STRING of whole bytes, under that tag. */
bool corbel__der_take_bits(corbel_bytes *in, unsigned tag, corbel_bytes *bytes);

/* Appending, to a buffer that counts when it is full. An element is opened, filled and closed. */
size_t corbel__der_open(corbel_buffer *out, unsigned tag);
void corbel__der_close(corbel_buffer *out, size_t start);
void corbel__der_put(corbel_buffer *out, unsigned tag, corbel_bytes content);
void corbel__der_put_number(corbel_buffer *out, corbel_bytes number);

/* The parts of a certificate that are looked at here, each a whole element. */
typedef struct {
    corbel_bytes tbs, issuer, subject, public_key;
} certificate;

bool corbel__der_certificate(corbel_bytes der, certificate *parts);

#endif
