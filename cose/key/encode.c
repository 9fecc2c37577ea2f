/* Keys and sets out, and their thumbprints. */
#include "../alg.h"
#include "formats.h"
#include "pem.h"

corbel_status corbel_key_make_public(corbel_key_data *data)
{
    if (data->type == CORBEL_KEY_SYMMETRIC) {
        return CORBEL_ERR_KEY_SECRET;
    }
    corbel_status status = corbel__check_whole(data);
    if (status != CORBEL_OK) {
        return status;
    }
    if (is_private(data) && data->key_ops & CORBEL_OP_SIGN) {
        data->key_ops = (data->key_ops & ~(unsigned)CORBEL_OP_SIGN) | CORBEL_OP_VERIFY;
    }
    for (const key_part *part = corbel__parts; part->name; part++) {
        if (part->is_private) {
            *part_in(data, part) = corbel_bytes_of(NULL, 0);
        }
    }
    return CORBEL_OK;
}

static void encode_cose(const corbel_key_list *list, bool set, corbel_buffer *out)
{
    corbel_writer w;
    corbel_writer_init(&w, out->ptr, out->cap, CORBEL_PREFERRED_PLUS);
    if (set) {
        corbel_begin_array(&w);
    }
    for (size_t i = 0; i < list->count; i++) {
        corbel__write_cose_key(&w, &list->keys[i], false);
    }
    if (set) {
        corbel_end(&w);
    }
    corbel_bytes written;
    corbel_writer_finish(&w, &written);
    out->len = written.len;
}

static void encode_jwk(const corbel_key_list *list, bool set, corbel_buffer *out)
{
    printer text = print_to(out);
    corbel__print(&text, set ? "{\"keys\":[" : "");
    for (size_t i = 0; i < list->count; i++) {
        corbel__print(&text, i > 0 ? "," : "");
        corbel__write_jwk(&text, &list->keys[i]);
    }
    corbel__print(&text, set ? "]}\n" : "\n");
}

static void encode_der(const corbel_key_list *list, bool pem, corbel_buffer *out)
{
    for (size_t i = 0; i < list->count; i++) {
        size_t start = out->len;
        corbel__write_der(out, &list->keys[i]);
        if (pem) {
            corbel__pem_wrap(out, start, is_private(&list->keys[i]) ? "PRIVATE KEY" : "PUBLIC KEY");
        }
    }
}

corbel_status corbel_key_encode(const corbel_key_list *list, corbel_key_format format,
                                corbel_buffer *out)
{
    out->len = 0;
    if (list->count == 0 || format > CORBEL_FORMAT_JWK ||
        (format == CORBEL_FORMAT_DER && list->count > 1)) {
        return CORBEL_ERR_ARGUMENT;
    }
    for (size_t i = 0; i < list->count; i++) {
        corbel_status status = lacks_primes(&list->keys[i]) ? CORBEL_ERR_KEY_PRIMES
                                                            : corbel__check_whole(&list->keys[i]);
        if (format <= CORBEL_FORMAT_DER && list->keys[i].type == CORBEL_KEY_SYMMETRIC) {
            return CORBEL_ERR_KEY_SECRET;
        }
        /* PKCS#8 holds an OKP or AKP private key without its public half. */
        bool lacks_public_half =
            status == CORBEL_ERR_NEEDS_OPENSSL || status == CORBEL_ERR_NEEDS_ML_DSA;
        if (status != CORBEL_OK && (!lacks_public_half || format > CORBEL_FORMAT_DER)) {
            return status;
        }
    }
    bool set = list->is_set || list->count > 1;
    if (format == CORBEL_FORMAT_COSE) {
        encode_cose(list, set, out);
    } else if (format == CORBEL_FORMAT_JWK) {
        encode_jwk(list, set, out);
    } else {
        encode_der(list, format == CORBEL_FORMAT_PEM, out);
    }
    if (out->len <= out->cap) {
        return CORBEL_OK;
    }
    corbel_wipe(out->ptr, out->cap);
    return CORBEL_ERR_BUFFER;
}

corbel_status corbel_key_thumbprint(const corbel_provider *provider, const corbel_key_data *data,
                                    corbel_alg hash, corbel_buffer *out)
{
    uint8_t bare[CORBEL_ML_DSA_PUBLIC_SIZE + 64]; /* more than any RSA key that RFC 8230 asks for */
    corbel_writer w;
    corbel_bytes encoded;
    out->len = 0;
    corbel_status status = corbel__check_whole(data);
    if (status != CORBEL_OK) {
        return status;
    }
    corbel_writer_init(&w, bare, sizeof bare, CORBEL_PREFERRED_PLUS);
    corbel__write_cose_key(&w, data, true);
    status = corbel_writer_finish(&w, &encoded) == CORBEL_OK
                 ? corbel_hash(provider, hash, encoded, out)
                 : CORBEL_ERR_KEY_UNSUPPORTED;
    corbel_wipe(bare, sizeof bare);
    return status;
}

corbel_status corbel_key_thumbprint_uri(const corbel_provider *provider,
                                        const corbel_key_data *data, corbel_alg hash,
                                        corbel_buffer *out)
{
    uint8_t bytes[DIGEST_MAX];
    corbel_buffer digest = {bytes, sizeof bytes, 0};
    printer text = print_to(out);
    text.status = corbel_key_thumbprint(provider, data, hash, &digest);
    corbel__print(&text, "urn:ietf:params:oauth:ckt:sha-");
    corbel__print_integer(&text, 8 * digest.len, false);
    corbel__print(&text, ":");
    corbel__print_base64(&text, corbel_bytes_of(bytes, digest.len), true);
    return corbel__print_finish(&text);
}
