/* Keys to PKCS#8 and SPKI. */
#include "../../src/inner/bytes.h"
#include "formats.h"
#include "ml_dsa.h"

static void put_version(corbel_buffer *out, uint8_t version)
{
    corbel__der_put_number(out, corbel_bytes_of(&version, 1));
}

static void append_padded(corbel_buffer *out, size_t width, corbel_bytes number)
{
    out->len += width;
    if (out->len <= out->cap) {
        corbel__pad(out->ptr + out->len - width, width, number);
    }
}

void corbel__write_pkcs1(corbel_buffer *out, const corbel_key_data *data)
{
    size_t start = corbel__der_open(out, DER_SEQUENCE);
    if (is_private(data)) {
        put_version(out, 0);
    }
    for (const key_part *part = corbel__parts; part->name; part++) {
        if (part->type == CORBEL_KEY_RSA && (is_private(data) || !part->is_private)) {
            corbel__der_put_number(out, corbel__part_of(data, part, NULL));
        }
    }
    corbel__der_close(out, start);
}

static void put_algorithm(corbel_buffer *out, const corbel_key_data *data)
{
    size_t start = corbel__der_open(out, DER_SEQUENCE);
    if (data->type == CORBEL_KEY_RSA) {
        corbel__der_put(out, DER_OID, data->pss_only ? corbel__oid_rsa_pss : corbel__oid_rsa);
        if (!data->pss_only) {
            corbel__der_put(out, DER_NULL, corbel_bytes_of(NULL, 0));
        }
    } else if (data->type == CORBEL_KEY_AKP) {
        corbel__der_put(out, DER_OID, corbel__ml_dsa_set(data->alg)->oid);
    } else {
        if (data->type == CORBEL_KEY_EC2) {
            corbel__der_put(out, DER_OID, corbel__oid_ec);
        }
        corbel__der_put(out, DER_OID, corbel__curve_of(data)->oid);
    }
    corbel__der_close(out, start);
}

static void put_public_key(corbel_buffer *out, const corbel_key_data *data)
{
    size_t start = corbel__der_open(out, DER_BIT_STRING);
    corbel__append(out, "", 1); /* no unused bits */
    if (data->type == CORBEL_KEY_RSA) {
        corbel__write_pkcs1(out, data);
    } else if (data->type == CORBEL_KEY_OKP || data->type == CORBEL_KEY_AKP) {
        corbel__append(out, data->x.ptr, data->x.len);
    } else {
        uint8_t form = (uint8_t)(data->y.len ? POINT_UNCOMPRESSED : POINT_COMPRESSED + data->y_odd);
        corbel__append(out, &form, 1);
        append_padded(out, corbel__curve_of(data)->size, data->x);
        if (data->y.len) {
            append_padded(out, corbel__curve_of(data)->size, data->y);
        }
    }
    corbel__der_close(out, start);
}

static void put_sec1(corbel_buffer *out, const corbel_key_data *data)
{
    size_t start = corbel__der_open(out, DER_SEQUENCE);
    put_version(out, 1);
    size_t field = corbel__der_open(out, DER_OCTET_STRING);
    append_padded(out, corbel__curve_of(data)->size, data->d);
    corbel__der_close(out, field);
    field = corbel__der_open(out, DER_EXPLICIT + 1);
    put_public_key(out, data);
    corbel__der_close(out, field);
    corbel__der_close(out, start);
}

void corbel__write_der(corbel_buffer *out, const corbel_key_data *data)
{
    size_t start = corbel__der_open(out, DER_SEQUENCE);
    if (is_private(data)) {
        put_version(out, 0);
        put_algorithm(out, data);
        size_t key = corbel__der_open(out, DER_OCTET_STRING);
        if (data->type == CORBEL_KEY_RSA) {
            corbel__write_pkcs1(out, data);
        } else if (data->type == CORBEL_KEY_EC2) {
            put_sec1(out, data);
        } else if (data->type == CORBEL_KEY_AKP) {
            corbel__der_put(out, DER_IMPLICIT, data->d); /* the seed alone */
        } else {
            corbel__der_put(out, DER_OCTET_STRING, data->d);
        }
        corbel__der_close(out, key);
    } else {
        put_algorithm(out, data);
        put_public_key(out, data);
    }
    corbel__der_close(out, start);
}
