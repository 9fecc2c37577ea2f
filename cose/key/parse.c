/* Telling the formats of keys apart, and reading sets of them. */
#include "corbel/diag.h"
#include "corbel/key_set.h"

#include "../../src/inner/bytes.h"
#include "../../src/inner/decode.h"
#include "../../src/inner/text.h"
#include "../outcome.h"
#include "encrypted.h"
#include "expand.h"
#include "formats.h"
#include "notation.h"
#include "pem.h"
#include "provider.h"

typedef struct {
    const corbel_provider *provider;
    const corbel_password *password;
    corbel_buffer room;
    corbel_key_list *list;
    corbel_error *error;
} key_reader;

/* Completes a key that has been read with that status, and adds it to the list. */
static corbel_status add_key(key_reader *r, corbel_status status, corbel_key_data *data)
{
    uint8_t point[CORBEL_POINT_SIZE];
    if (status == CORBEL_OK) {
        status = corbel__check_shape(data, r->error);
    }
    if (status == CORBEL_OK) {
        status = corbel_key_complete(r->provider, data, point);
    }
    if (status == CORBEL_OK) {
        status = corbel__expand_into(r->provider, data, &r->room);
    }
    if (status != CORBEL_OK) {
        return status;
    }
    if (data->x.ptr == point) {
        size_t start = r->room.len;
        corbel__append(&r->room, point, data->x.len + data->y.len);
        if (r->room.len > r->room.cap) {
            return CORBEL_ERR_SCRATCH;
        }
        data->x.ptr = r->room.ptr + start;
        data->y.ptr = data->x.ptr + data->x.len;
    }
    if (r->list->count < r->list->cap) {
        r->list->keys[r->list->count] = *data;
    }
    r->list->count++;
    return CORBEL_OK;
}

static corbel_status add_plain_der(key_reader *r, corbel_bytes der)
{
    corbel_key_data data;
    return add_key(r, corbel__read_der(der, &data, r->error), &data);
}

static corbel_status add_encrypted(key_reader *r, const encrypted_key *key)
{
    corbel_bytes der;
    corbel_status status = corbel__decrypt_key(key, r->password, &r->room, &der);
    return status == CORBEL_OK ? add_plain_der(r, der) : status;
}

static corbel_status add_der(key_reader *r, corbel_bytes der)
{
    encrypted_key key;
    return corbel__read_encrypted_pkcs8(der, &key) ? add_encrypted(r, &key) : add_plain_der(r, der);
}

static corbel_status add_block(key_reader *r, pem_block *block)
{
    size_t start = r->room.len;
    encrypted_key key;
    bool has_dek_info = corbel__pem_is_encrypted(block);
    if (!r->password && (has_dek_info || corbel__pem_is(block, "ENCRYPTED PRIVATE KEY"))) {
        return CORBEL_ERR_KEY_ENCRYPTED;
    }
    if (has_dek_info && !corbel__take_dek_info(&block->body, &key)) {
        return corbel__key_fault(r->error, CORBEL_ERR_KEY_MALFORMED, "its PEM block",
                                 "has no DEK-Info with a cipher and an IV");
    }
    if (corbel__pem_is(block, "OPENSSH PRIVATE KEY")) {
        return corbel__key_fault(r->error, CORBEL_ERR_KEY_FORMAT, "it", "is an OpenSSH key");
    }
    if (!corbel__pem_decode(block, &r->room) || r->room.len == start) {
        return corbel__key_fault(r->error, CORBEL_ERR_KEY_MALFORMED, "its PEM block",
                                 block->body.ptr ? "is not base64" : "has no END line");
    }
    if (r->room.len > r->room.cap) {
        return CORBEL_ERR_SCRATCH;
    }
    key.ciphertext = corbel_bytes_of(r->room.ptr + start, r->room.len - start);
    return has_dek_info ? add_encrypted(r, &key) : add_der(r, key.ciphertext);
}

/* The certificates after the first are its issuers, whose keys must not pass for the signer's. */
static corbel_status read_pem(key_reader *r, corbel_bytes text)
{
    pem_block block;
    pem_block first_certificate = {0};
    while (corbel__pem_next(&text, &block)) {
        if (corbel__pem_is(&block, "KEY")) {
            corbel_status status = add_block(r, &block);
            if (status != CORBEL_OK) {
                return status;
            }
        } else if (corbel__pem_is(&block, "CERTIFICATE") && !first_certificate.label.ptr) {
            first_certificate = block;
        }
    }
    if (r->list->count > 0) {
        return CORBEL_OK;
    }
    return first_certificate.label.ptr ? add_block(r, &first_certificate) : CORBEL_ERR_KEY_FORMAT;
}

/* In text, a map is a JWK unless it has only a COSE_Key's label for its type. */
static bool is_jwk(corbel_item map)
{
    enum { COSE_KTY = 1 };
    return corbel_type_of(map) != CORBEL_TYPE_MAP || corbel_exists(corbel_find_text(map, "kty")) ||
           !corbel_exists(corbel_find(map, COSE_KTY));
}

/* The reader joins strings in the same room as everything else, so the two take turns at it. */
static corbel_status add_item(key_reader *r, corbel_item map, bool was_text)
{
    bool json = was_text && is_jwk(map);
    corbel_key_data data;
    corbel_reader *reader = map.reader;
    reader->scratch = r->room;
    corbel_status status = json ? corbel__read_jwk(map, &reader->scratch, &data, r->error)
                                : corbel__read_cose_key(map, &data, r->error);
    r->room = reader->scratch;
    return add_key(r, reader->status != CORBEL_OK ? reader->status : status, &data);
}

/* RFC 9052, 7 and RFC 7517, 5: each key of a set stands or falls on its own. */
static corbel_status read_set(key_reader *r, corbel_item set, bool was_text)
{
    corbel_status first_fault = CORBEL_OK;
    corbel_error first_error = *r->error;
    corbel_item map;
    r->list->is_set = true;
    for (corbel_iter it = corbel_iterate(set); corbel_next(&it, &map);) {
        corbel_status status = corbel_check(corbel_get_encoded(map), CORBEL_GENERAL,
                                            scratch_unused(&r->room), r->error);
        if (status == CORBEL_OK) {
            status = add_item(r, map, was_text);
        }
        if (is_inconclusive(status) || status == CORBEL_ERR_DEPTH) {
            return status; /* these are no fault of the key */
        }
        r->list->passed_over += status != CORBEL_OK;
        if (first_fault == CORBEL_OK) {
            first_fault = status;
            first_error = *r->error;
        }
    }
    *r->error = r->list->count > 0 ? (corbel_error){0} : first_error;
    if (r->list->count == 0 && first_fault == CORBEL_OK) {
        return corbel__key_fault(r->error, CORBEL_ERR_KEY_MALFORMED, "the set", "is empty");
    }
    return r->list->count > 0 ? CORBEL_OK : first_fault;
}

static corbel_status read_cbor(key_reader *r, corbel_bytes cbor, bool was_text)
{
    corbel_reader reader;
    corbel_item root = corbel_read(&reader, cbor, scratch_unused(&r->room));
    if (reader.status != CORBEL_OK) {
        *r->error = reader.error;
        return reader.status;
    }
    root = corbel_untag(root, TAG_SELF_DESCRIBED);
    bool may_be_jwks = was_text && corbel_type_of(root) == CORBEL_TYPE_MAP;
    corbel_item set = may_be_jwks ? corbel_find_text(root, "keys") : root;
    if (corbel_type_of(set) == CORBEL_TYPE_ARRAY) {
        return read_set(r, set, was_text);
    }
    corbel_status status = corbel_check(cbor, CORBEL_GENERAL, scratch_unused(&r->room), r->error);
    return status == CORBEL_OK ? add_item(r, root, was_text) : status;
}

/* JSON or diagnostic notation, which is a part of the text `whole`. */
static corbel_status read_notation(key_reader *r, corbel_bytes text, corbel_bytes whole)
{
    corbel_writer w;
    corbel_bytes cbor;
    corbel_writer_init(&w, r->room.ptr, r->room.cap, CORBEL_GENERAL);
    corbel_put_diag(&w, text, r->error);
    corbel_status status = corbel_writer_finish(&w, &cbor);
    r->room.len = cbor.len;
    if (status != CORBEL_OK && r->error->line > 0) {
        corbel__locate(whole, (size_t)(text.ptr - whole.ptr) + r->error->offset, r->error);
    }
    if (status != CORBEL_OK) {
        return status == CORBEL_ERR_BUFFER ? CORBEL_ERR_SCRATCH : status;
    }
    return read_cbor(r, cbor, true);
}

/* JSON that is no key may have PEM in one of its strings, as many services' key files do. */
static corbel_status read_text_format(key_reader *r, corbel_bytes text, corbel_bytes whole)
{
    pem_block block;
    corbel_bytes rest = text;
    bool has_pem = corbel__pem_next(&rest, &block);
    if (has_pem && text.ptr[0] != '{') {
        return read_pem(r, text);
    }
    corbel_bytes notation = corbel__find_notation(text);
    corbel_status status =
        notation.len > 0 ? read_notation(r, notation, whole) : CORBEL_ERR_KEY_FORMAT;
    if (status == CORBEL_OK) {
        corbel_bytes after = bytes_from(text, (size_t)(notation.ptr - text.ptr) + notation.len);
        return corbel__find_notation(after).len == 0
                   ? CORBEL_OK
                   : corbel__key_fault(r->error, CORBEL_ERR_KEY_SET, "it",
                                       "has more than one fenced block of them");
    }
    if (!has_pem || is_inconclusive(status)) {
        return status;
    }
    *r->error = (corbel_error){0};
    *r->list = (corbel_key_list){.keys = r->list->keys, .cap = r->list->cap};
    r->room.len = 0;
    return read_pem(r, text);
}

static corbel_status read_any_format(key_reader *r, corbel_bytes encoded)
{
    corbel_bytes whole = without_byte_order_mark(encoded);
    corbel_bytes text = without_leading_space(whole);
    if (text.len == 0) {
        return corbel__key_fault(r->error, CORBEL_ERR_KEY_FORMAT, "it", "is empty");
    }
    corbel_bytes rest = encoded;
    corbel_bytes content;
    bool is_der = corbel__der_take(&rest, DER_SEQUENCE, &content) && rest.len == 0;
    corbel_bytes cbor = corbel__without_self_description(encoded);
    if (cbor.len > 0 &&
        (major_of(cbor.ptr) == CORBEL_TYPE_MAP || major_of(cbor.ptr) == CORBEL_TYPE_ARRAY)) {
        return read_cbor(r, encoded, false);
    }
    /* The tag that DER starts with is also the digit 0. */
    bool is_damaged_der = encoded.ptr[0] == DER_SEQUENCE &&
                          !corbel__pem_next(&(corbel_bytes){text.ptr, text.len}, &(pem_block){0});
    return is_der || is_damaged_der ? add_der(r, encoded) : read_text_format(r, text, whole);
}

corbel_status corbel_key_parse(const corbel_provider *provider, corbel_bytes encoded,
                               corbel_scratch scratch, corbel_key_list *list, corbel_error *error)
{
    return corbel_key_parse_with_password(provider, encoded, NULL, scratch, list, error);
}

corbel_status corbel_key_parse_with_password(const corbel_provider *provider, corbel_bytes encoded,
                                             const corbel_password *password,
                                             corbel_scratch scratch, corbel_key_list *list,
                                             corbel_error *error)
{
    corbel_error found = {0};
    key_reader r = {provider, password, scratch_buffer(scratch), list, &found};
    list->count = 0;
    list->passed_over = 0;
    list->is_set = false;
    corbel_status status = provider ? read_any_format(&r, encoded) : CORBEL_ERR_ARGUMENT;
    if (status == CORBEL_OK) {
        return list->count > list->cap ? CORBEL_ERR_BUFFER : CORBEL_OK;
    }
    list->count = 0;
    if (status == CORBEL_ERR_SCRATCH) {
        found.needed += r.room.len + 2 * encoded.len;
    }
    if (error) {
        *error = found;
    }
    return status;
}

static corbel_status no_point(const corbel_key_data *data,
                              uint8_t *point) // NOLINT(readability-non-const-parameter)
{
    (void)data;
    (void)point;
    return CORBEL_ERR_KEY_UNSUPPORTED;
}

/* Keys on a curve that the provider lacks are read unchecked, and this one lacks every curve. */
corbel_status corbel_key_parse_lazily(corbel_bytes encoded, corbel_scratch scratch,
                                      corbel_key_list *list, corbel_error *error)
{
    static const corbel_provider without_curves = {.point = no_point};
    return corbel_key_parse(&without_curves, encoded, scratch, list, error);
}
