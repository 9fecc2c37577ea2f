/* Writing and reading the values of x5chain, x5bag and x5t (RFC 9360, 2). */
#include "corbel/x509.h"

#include "../../src/inner/encode.h"
#include "../alg.h"
#include "../key/der.h"
#include "bundle.h"

/* Appends the next certificate's DER. A key may share the file with the certificates. */
static bundle_part append_next(corbel_bytes *rest, corbel_buffer *out)
{
    bundle_part part;
    do {
        part = corbel__bundle_next(rest, "CERTIFICATE", out);
    } while (part == BUNDLE_OTHER_BLOCK);
    return part;
}

static corbel_status measure_certificates(corbel_bytes rest, size_t sizes[CORBEL_MAX_CERTIFICATES],
                                          size_t *count)
{
    for (*count = 0;; (*count)++) {
        corbel_buffer counter = {0};
        bundle_part part = append_next(&rest, &counter);
        if (part != BUNDLE_OBJECT) {
            return part == BUNDLE_END && *count > 0 ? CORBEL_OK : CORBEL_ERR_CERT_MALFORMED;
        }
        if (*count == CORBEL_MAX_CERTIFICATES) {
            return CORBEL_ERR_CERT_COUNT;
        }
        sizes[*count] = counter.len;
    }
}

corbel_status corbel_x5chain_encode(corbel_bytes certificates, corbel_buffer *out)
{
    size_t sizes[CORBEL_MAX_CERTIFICATES];
    size_t count;
    out->len = 0;
    corbel_status status = measure_certificates(certificates, sizes, &count);
    if (status != CORBEL_OK) {
        return status;
    }
    if (count > 1) {
        append_head(out, CORBEL_TYPE_ARRAY, count);
    }
    for (size_t i = 0; i < count; i++) {
        append_head(out, CORBEL_TYPE_BYTES, sizes[i]);
        size_t start = out->len;
        append_next(&certificates, out);
        corbel_bytes public_key;
        if (out->len <= out->cap &&
            !corbel__der_certificate_key(bytes_from(corbel_written(*out), start), &public_key)) {
            out->len = 0;
            return CORBEL_ERR_CERT_MALFORMED;
        }
    }
    return out->len > out->cap ? CORBEL_ERR_BUFFER : CORBEL_OK;
}

corbel_status corbel_x5t_encode(const corbel_provider *provider, corbel_alg hash,
                                corbel_bytes certificate_der, corbel_buffer *out)
{
    uint8_t bytes[DIGEST_MAX];
    corbel_buffer digest = {bytes, sizeof bytes, 0};
    corbel_status status = corbel_hash(provider, hash, certificate_der, &digest);
    out->len = 0;
    if (status != CORBEL_OK) {
        return status;
    }
    append_head(out, CORBEL_TYPE_ARRAY, 2);
    append_head(out, CORBEL_TYPE_NINT, corbel_int_value(hash).argument);
    append_head(out, CORBEL_TYPE_BYTES, digest.len);
    corbel__append(out, bytes, digest.len);
    return out->len > out->cap ? CORBEL_ERR_BUFFER : CORBEL_OK;
}

size_t corbel_get_certificates(corbel_item value, corbel_bytes out[CORBEL_MAX_CERTIFICATES])
{
    size_t count = 0;
    if (corbel_type_of(value) != CORBEL_TYPE_ARRAY) {
        out[count++] = corbel_get_bytes(value);
    } else if (corbel_get_size(value) > CORBEL_MAX_CERTIFICATES) {
        corbel_reject(value, CORBEL_ERR_CERT_COUNT);
    } else {
        corbel_item element;
        for (corbel_iter it = corbel_iterate(value); corbel_next(&it, &element);) {
            out[count++] = corbel_get_bytes(element);
        }
    }
    return corbel_exists(value) ? count : 0;
}
