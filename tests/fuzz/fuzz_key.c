/* A key that is parsed, encoded in any format and parsed again is the same key.
 * Inputs in CI: 10000. */
#include "lenient.h"

enum { KEYS_MAX = 512 };

typedef struct {
    const corbel_provider *provider;
    corbel_key_format format;
    bool public_part;
} conversion;

static corbel_status parse(call *c, corbel_key_list *list)
{
    static corbel_key_data keys[KEYS_MAX];
    const conversion *how = c->context;
    *list = (corbel_key_list){.keys = keys, .cap = COUNT(keys)};
    c->out.len = 0;
    corbel_status status = corbel_key_parse(how->provider, c->input, c->scratch, list, &c->error);
    REQUIRE((status == CORBEL_OK) == (list->count > 0));
    if (status == CORBEL_OK && c->input.ptr[0] >> 5 == CORBEL_TYPE_ARRAY) {
        corbel_reader reader;
        corbel_item set = corbel_read(&reader, c->input, spare_scratch());
        REQUIRE(list->count + list->passed_over == corbel_get_size(set));
    }
    return status;
}

static corbel_status converting(call *c)
{
    const conversion *how = c->context;
    corbel_key_list list;
    corbel_status status = parse(c, &list);
    for (size_t i = 0; i < list.count && how->public_part && status == CORBEL_OK; i++) {
        status = corbel_key_make_public(&list.keys[i]);
    }
    return status == CORBEL_OK ? corbel_key_encode(&list, how->format, &c->out) : status;
}

/* Writes the thumbprints of all the keys. */
static corbel_status fingerprinting(call *c)
{
    corbel_key_list list;
    corbel_status status = parse(c, &list);
    for (size_t i = 0; i < list.count && status == CORBEL_OK; i++) {
        corbel_buffer digest = room(32);
        status = corbel_key_thumbprint(corbel_mbedtls(), &list.keys[i], CORBEL_SHA256, &digest);
        append(&c->out, written(digest));
    }
    c->out.len = status == CORBEL_OK ? c->out.len : 0;
    return status;
}

static void load(corbel_bytes encoded, const corbel_provider *provider)
{
    corbel_key key;
    memset(&key, 0xaa, sizeof key);
    if (corbel_key_load(&key, provider, encoded, NULL) == CORBEL_OK) {
        REQUIRE_OK(corbel_key_allows(&key, corbel_key_alg(&key)));
        corbel_key_release(&key);
    }
    REQUIRE(!key.ops && !key.context && !key.kid.ptr && key.type == 0);
}

static corbel_status chaining(call *c)
{
    return corbel_x5chain_encode(c->input, &c->out);
}

static void list_certificates(corbel_bytes bundle)
{
    outcome chain = tightly(chaining, bundle, NULL);
    corbel_reader reader;
    corbel_bytes all[CORBEL_MAX_CERTIFICATES];
    size_t count =
        corbel_get_certificates(corbel_read(&reader, chain.output, ample_scratch()), all);
    REQUIRE((count > 0) == (chain.status == CORBEL_OK));
}

void fuzz(corbel_bytes data)
{
    conversion how = {.format = choice(4)};
    how.public_part = choice(2);
    /* Real curves take a hundred times as long. */
    how.provider = choice(32) == 1 ? corbel_mbedtls() : &lenient_provider;
    load(data, how.provider);
    list_certificates(data);

    outcome converted = tightly(converting, data, &how);
    if (converted.status != CORBEL_OK) {
        return;
    }
    outcome before = amply(fingerprinting, data, &how);
    outcome after = amply(fingerprinting, converted.output, &how);
    /* PKCS#8 keeps only the private part of an Edwards or ML-DSA key, and mbedTLS cannot derive the
     * rest. */
    if (after.status != CORBEL_ERR_NEEDS_OPENSSL && after.status != CORBEL_ERR_NEEDS_ML_DSA) {
        REQUIRE_STATUS(after.status, before.status);
        REQUIRE(same(after.output, before.output));
    }
    REQUIRE(same(amply(converting, converted.output, &how).output, converted.output));
}
