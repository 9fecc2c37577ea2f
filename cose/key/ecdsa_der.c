/* ECDSA signatures: a DER SEQUENCE of two INTEGERs (RFC 3279, 2.2.3), or the two side by side. */
#include "corbel/sign1.h"

#include "../two_step.h"
#include "parts.h"

corbel_status corbel_ecdsa_from_der(corbel_bytes der, size_t size, corbel_buffer *out)
{
    size_t half = size / 2;
    corbel_bytes r;
    corbel_bytes s;
    out->len = 0;
    if (overlap(der.ptr, der.len, out->ptr, out->cap)) {
        return CORBEL_ERR_ARGUMENT;
    }
    if (size % 2 != 0 || !corbel__der_unwrap(der, DER_SEQUENCE, &der) ||
        !corbel__der_take_number(&der, &r) || !corbel__der_take_number(&der, &s) || der.len > 0 ||
        r.len > half || s.len > half) {
        return CORBEL_ERR_SIGNATURE_LENGTH;
    }
    out->len = size;
    if (size > out->cap) {
        return CORBEL_ERR_BUFFER;
    }
    corbel__pad(out->ptr, half, r);
    corbel__pad(out->ptr + half, half, s);
    return CORBEL_OK;
}

corbel_status corbel_ecdsa_to_der(corbel_bytes signature, corbel_buffer *out)
{
    size_t half = signature.len / 2;
    out->len = 0;
    if (overlap(signature.ptr, signature.len, out->ptr, out->cap)) {
        return CORBEL_ERR_ARGUMENT;
    }
    if (half == 0 || signature.len % 2 != 0) {
        return CORBEL_ERR_SIGNATURE_LENGTH;
    }
    size_t start = corbel__der_open(out, DER_SEQUENCE);
    corbel__der_put_number(out, corbel_bytes_of(signature.ptr, half));
    corbel__der_put_number(out, corbel_bytes_of(signature.ptr + half, half));
    corbel__der_close(out, start);
    return out->len > out->cap ? CORBEL_ERR_BUFFER : CORBEL_OK;
}

/* DER can happen to have the length of the other form, so that is tried second. */
corbel_status corbel_sign1_attach_verified(const corbel_key *key, corbel_bytes payload,
                                           corbel_bytes signature,
                                           const corbel_sign_options *options, corbel_buffer *out)
{
    uint8_t bytes[CORBEL_POINT_SIZE];
    corbel_buffer converted = {bytes, sizeof bytes, 0};
    out->len = 0;
    if (!key) {
        return CORBEL_ERR_ARGUMENT;
    }
    corbel_status status = CORBEL_ERR_SIGNATURE_LENGTH;
    if (key->type == CORBEL_KEY_EC2 &&
        corbel_ecdsa_from_der(signature, key->signature_size, &converted) == CORBEL_OK) {
        status = corbel__verify_unattached(key, payload, corbel_written(converted), options);
    }
    if (status == CORBEL_OK) {
        signature = corbel_written(converted);
    } else if (signature.len == key->signature_size) {
        status = corbel__verify_unattached(key, payload, signature, options);
    }
    return status == CORBEL_OK ? corbel_sign1_attach(key, payload, signature, options, out)
                               : status;
}
