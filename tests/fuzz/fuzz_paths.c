/* Certificates and CRLs with good signatures: mbedTLS and OpenSSL come to one verdict, unless one
 * of them says that the refusal is its own. A store's cache changes no verdict.
 *
 * A changed certificate would fail at its signature, so the input holds only the parts to be
 * signed, and they are signed here. It is [anchors, certificates, CRLs], each an array. DER is
 * spelt in CBOR, so that mutations keep its lengths right: [tag, content...] is an element, and a
 * string stands for itself.
 * Inputs in CI: 4000. */
#include <openssl/err.h>

#include "fuzz.h"

enum { LIST_MAX = 4, DEPTH_MAX = 12, DER_MAX = 8192, RSA_SIZE = 256 };
enum { DER_BIT_STRING = 0x03, DER_SEQUENCE = 0x30 };

typedef struct {
    corbel_bytes objects[LIST_MAX];
    size_t count;
} list;

typedef struct {
    corbel_status status;
    bool is_providers_own;
} verdict;

/* Puts a tag and a length before what was written from start on. */
static void wrap(corbel_buffer *out, size_t start, uint8_t tag)
{
    corbel_bytes content = copy_of(corbel_bytes_of(out->ptr + start, out->len - start));
    uint8_t length[] = {(uint8_t)(content.len >> 8), (uint8_t)content.len};
    size_t width = content.len > UINT8_MAX ? 2 : 1;
    out->len = start;
    append(out, corbel_bytes_of(&tag, 1));
    if (content.len > INT8_MAX) {
        append(out, corbel_bytes_of(&(uint8_t){(uint8_t)(0x80 | width)}, 1));
    }
    append(out, corbel_bytes_of(length + sizeof length - width, width));
    append(out, content);
}

static void put_der(corbel_buffer *out, corbel_item item, unsigned depth)
{
    if (corbel_type_of(item) == CORBEL_TYPE_BYTES) {
        append(out, corbel_get_bytes(item));
    } else if (corbel_type_of(item) == CORBEL_TYPE_ARRAY && depth < DEPTH_MAX) {
        size_t start = out->len;
        size_t count = corbel_get_size(item);
        for (size_t i = 1; i < count; i++) {
            put_der(out, corbel_at(item, i), depth + 1);
        }
        wrap(out, start, (uint8_t)corbel_get_uint(corbel_at(item, 0)));
    }
}

static const corbel_key *issuing_key(void)
{
    static corbel_key key;
    if (!key.ops) {
        REQUIRE_OK(corbel_key_load(&key, corbel_openssl(), data_file("rsa.pem"), NULL));
    }
    return &key;
}

static corbel_bytes signed_object(corbel_item to_be_signed)
{
    static const uint8_t sha256_with_rsa[] = {0x30, 0x0d, 0x06, 0x09, 0x2a, 0x86, 0x48, 0x86,
                                              0xf7, 0x0d, 0x01, 0x01, 0x0b, 0x05, 0x00};
    corbel_buffer out = room(DER_MAX);
    put_der(&out, to_be_signed, 0);

    uint64_t state[CORBEL_SIGNATURE_STATE_SIZE / 8];
    uint8_t bits[1 + RSA_SIZE] = {0};
    const corbel_key *key = issuing_key();
    corbel_operation op = {key, corbel_alg_find(CORBEL_RS256), state, {0}, true};
    REQUIRE_OK(key->ops->begin(&op));
    REQUIRE_OK(key->ops->update(&op, out.ptr, out.len));
    REQUIRE_OK(key->ops->sign(&op, bits + 1, RSA_SIZE));
    key->ops->end(&op);

    append(&out, corbel_bytes_of(sha256_with_rsa, sizeof sha256_with_rsa));
    size_t signature = out.len;
    append(&out, corbel_bytes_of(bits, sizeof bits));
    wrap(&out, signature, DER_BIT_STRING);
    wrap(&out, 0, DER_SEQUENCE);
    return copy_of(written(out));
}

static list signed_list(corbel_item array)
{
    list all = {0};
    for (size_t size = corbel_get_size(array); all.count < size && all.count < LIST_MAX;) {
        all.objects[all.count] = signed_object(corbel_at(array, all.count));
        all.count++;
    }
    return all;
}

static verdict judge(corbel_trust_options options, corbel_trust trust, const list *certificates)
{
    corbel_trust_store *store;
    corbel_status status = corbel_trust_store_new(&store, &options);
    if (status != CORBEL_OK) {
        return (verdict){status, true}; /* it may have been unable to read the anchors */
    }
    corbel_x509_fault fault = {0};
    trust.store = store;
    trust.fault = &fault;
    status = corbel_x509_validate(&trust, certificates->objects, certificates->count);
    REQUIRE_STATUS(corbel_x509_validate(&trust, certificates->objects, certificates->count),
                   status);
    corbel_trust_store_free(store);
    bool names_openssl = fault.reason && strstr(fault.reason, "OpenSSL");
    return (verdict){status, status == CORBEL_ERR_CERT_UNSUPPORTED || names_openssl};
}

void fuzz(corbel_bytes data)
{
    corbel_reader reader;
    corbel_item pki = corbel_read(&reader, data, ample_scratch());
    list anchors = signed_list(corbel_at(pki, 0));
    list certificates = signed_list(corbel_at(pki, 1));
    list crls = signed_list(corbel_at(pki, 2));
    if (reader.status != CORBEL_OK) {
        return;
    }
    corbel_trust trust = {.now = YEAR_2030};
    if (choice(2)) {
        trust.subject = "leaf";
        trust.eku = "1.3.6.1.5.5.7.3.3";
    }
    corbel_trust_options options = {.anchors = anchors.objects,
                                    .anchor_bundles = anchors.count,
                                    .crls = crls.objects,
                                    .crl_bundles = crls.count};
    verdict mbedtls = judge(options, trust, &certificates);
    options.provider = corbel_openssl();
    verdict openssl = judge(options, trust, &certificates);
    if (!mbedtls.is_providers_own && !openssl.is_providers_own) {
        REQUIRE((mbedtls.status == CORBEL_OK) == (openssl.status == CORBEL_OK));
    }
    REQUIRE(ERR_peek_error() == 0);
}
