#include "pki.h"

#include <stdio.h>
#include <stdlib.h>

#define OR(value, otherwise) ((value) ? (value) : (otherwise))

const char *tlv(unsigned tag, const char *pattern, ...)
{
    va_list values;
    va_start(values, pattern);
    const char *content = format_list(pattern, values);
    va_end(values);
    size_t len = strlen(content) / 2;
    if (len < 128) {
        return format("%02x%02zx%s", tag, len, content);
    }
    return format(len < 256 ? "%02x81%02zx%s" : "%02x82%04zx%s", tag, len, content);
}

const char *text_tlv(unsigned tag, const char *text)
{
    return tlv(tag, "%s", hex_of(corbel_string(text)));
}

const char *name_der(const char *name)
{
    return *name == '#'
               ? name + 1
               : tlv(0x30, "%s", tlv(0x31, "%s", tlv(0x30, "0603550403%s", text_tlv(0x0c, name))));
}

const char *extension(const char *oid, bool critical, const char *value)
{
    return tlv(0x30, "%s%s%s", tlv(0x06, "%s", oid), critical ? "0101ff" : "",
               tlv(0x04, "%s", value));
}

static bool is_scalar(const char *name)
{
    return *name >= '0' && *name <= '9';
}

static corbel_bytes scalar_of(const char *name)
{
    return hex(format("%04lx", strtoul(name, NULL, 10)));
}

static bool is_pss(const char *name)
{
    return strncmp(name, "pss", 3) == 0;
}

static const char *file_of(const char *name)
{
    return is_pss(name) ? "rsa" : name;
}

const corbel_key *pki_key(const char *name)
{
    static struct {
        const char *name;
        corbel_key *key;
    } known[128];
    size_t i = 0;
    while (known[i].name && strcmp(known[i].name, name) != 0) {
        i++;
    }
    if (!known[i].name && is_scalar(name)) {
        known[i].key = new_key();
        assert_ok(corbel_key_from_scalar(known[i].key, provider(), CORBEL_CURVE_P256,
                                         scalar_of(name), CORBEL_ALG_NONE));
    } else if (!known[i].name) {
        known[i].key = test_key(file_of(name), CORBEL_ALG_NONE);
    }
    known[i].name = name;
    return known[i].key;
}

static const char *public_key_of(const char *name)
{
    if (!is_scalar(name)) {
        return hex_of(der_of(format("%s.pub.pem", file_of(name))));
    }
    corbel_key_data data = {
        .type = CORBEL_KEY_EC2, .curve = CORBEL_CURVE_P256, .d = scalar_of(name)};
    uint8_t point[CORBEL_POINT_SIZE];
    corbel_buffer out = room(100);
    assert_ok(corbel_key_complete(provider(), &data, point));
    assert_ok(corbel_key_make_public(&data));
    assert_ok(
        corbel_key_encode(&(corbel_key_list){.keys = &data, .count = 1}, CORBEL_FORMAT_DER, &out));
    return hex_of(written(out));
}

/* The key "rsa" signs with PKCS#1 v1.5. "pss" is the same key, signing with PSS and SHA-384.
 * So is "pss-wrong-salt", but it states a salt of 32 bytes where it has 48. */
static const char *algorithm_of(const char *key)
{
    if (is_pss(key)) {
        return format("304106092a864886f70d01010a3034a00f300d06096086480165030402020500a11c301a0609"
                      "2a864886f70d010108300d06096086480165030402020500a2030201%s",
                      strcmp(key, "pss") == 0 ? "30" : "20");
    }
    if (strcmp(key, "ed25519") == 0) {
        return "300506032b6570";
    }
    return strcmp(key, "rsa") == 0 ? "300d06092a864886f70d01010b0500" : "300a06082a8648ce3d040302";
}

static const char *integer_of(const uint8_t *at, size_t len)
{
    for (; len > 1 && *at == 0; len--) {
        at++;
    }
    return tlv(0x02, "%s%s", *at >= 0x80 ? "00" : "", hex_of(corbel_bytes_of(at, len)));
}

static const char *signed_object(const char *to_be_signed, const char *key_name)
{
    const corbel_key *key = pki_key(key_name);
    corbel_alg alg = strcmp(key_name, "rsa") == 0 ? CORBEL_RS256 : corbel_key_alg(key);
    alg = is_pss(key_name) ? CORBEL_PS384 : alg;
    uint64_t state[CORBEL_MAC_STATE_SIZE / 8];
    corbel_operation op = {key, corbel_alg_find(key->type == CORBEL_KEY_EC2 ? CORBEL_ES256 : alg),
                           state, room(4096), true};
    corbel_bytes input = hex(to_be_signed);
    uint8_t raw[256];
    size_t size = key->signature_size;
    assert_ok(key->ops->begin(&op));
    assert_ok(key->ops->update(&op, input.ptr, input.len));
    assert_ok(key->ops->sign(&op, raw, size));
    key->ops->end(&op);
    const char *signature =
        key->type == CORBEL_KEY_EC2
            ? tlv(0x30, "%s%s", integer_of(raw, size / 2), integer_of(raw + size / 2, size / 2))
            : hex_of(corbel_bytes_of(raw, size));
    return tlv(0x30, "%s%s%s", to_be_signed, algorithm_of(key_name), tlv(0x03, "00%s", signature));
}

static const char *time_of(const char *year)
{
    return strcmp(year, "2050") < 0 ? text_tlv(0x17, format("%s0101000000Z", year + 2))
                                    : text_tlv(0x18, format("%s0101000000Z", year));
}

static const char *authority_key_of(const party *issuer)
{
    return issuer->has_key_ids
               ? extension("551d23", false, tlv(0x30, "%s", text_tlv(0x80, issuer->key)))
               : "";
}

const char *certificate_of(const party *p)
{
    const party *issuer = OR(p->issuer, p);
    const char *extensions =
        format("%s%s%s%s%s",
               p->ca && !(p->extensions && strstr(p->extensions, "0603551d13"))
                   ? extension("551d13", true, "30030101ff")
                   : "",
               extension("551d0f", true, tlv(0x03, "%s", OR(p->usage, p->ca ? "0106" : "0780"))),
               p->has_key_ids ? extension("551d0e", false, text_tlv(0x04, p->key)) : "",
               authority_key_of(issuer), OR(p->extensions, ""));
    const char *fields =
        format("%s%s%s%s%s%s", tlv(0x02, "%s", OR(p->serial, "01")), algorithm_of(issuer->key),
               name_der(issuer->name),
               tlv(0x30, "%s%s", time_of(OR(p->from, "2020")), time_of(OR(p->to, "2040"))),
               name_der(p->name), OR(p->public_key, public_key_of(p->key)));
    const char *to_be_signed = p->is_version_1 ? tlv(0x30, "%s", fields)
                                               : tlv(0x30, "a003020102%s%s", fields,
                                                     tlv(0xa3, "%s", tlv(0x30, "%s", extensions)));
    return signed_object(to_be_signed, OR(p->signing_key, issuer->key));
}

const char *crl_of(crl_spec spec)
{
    const char *entries = "";
    if (spec.revoked) {
        const char *more = spec.entry_extensions ? tlv(0x30, "%s", spec.entry_extensions) : "";
        entries = tlv(0x30, "%s%s", tlv(0x30, "02027777%s", time_of("2021")),
                      tlv(0x30, "%s%s%s", tlv(0x02, "%s", spec.revoked), time_of("2021"), more));
    }
    const char *extensions = format("%s%s", authority_key_of(spec.issuer), OR(spec.extensions, ""));
    const char *to_be_signed = tlv(
        0x30, "020101%s%s%s%s%s%s", algorithm_of(spec.issuer->key), name_der(spec.issuer->name),
        time_of(OR(spec.from, "2029")), spec.to && !*spec.to ? "" : time_of(OR(spec.to, "2031")),
        entries, *extensions ? tlv(0xa0, "%s", tlv(0x30, "%s", extensions)) : "");
    return signed_object(to_be_signed, OR(spec.signing_key, spec.issuer->key));
}

const char *pem_of(const char *label, const char *der)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    corbel_bytes bytes = hex(format("%s00", der));
    size_t count = (8 * (bytes.len - 1) + 5) / 6;
    char *text = exact_memory(count + 1);
    for (size_t i = 0; i < count; i++) {
        unsigned pair = bytes.ptr[6 * i / 8] << 8 | bytes.ptr[6 * i / 8 + 1];
        text[i] = digits[pair >> (10 - 6 * i % 8) & 63];
    }
    return format("-----BEGIN %s-----\n%s\n-----END %s-----\n", label, text, label);
}

corbel_bytes bundle_of(const char *hex_or_pem)
{
    return strstr(hex_or_pem, "-----") ? corbel_string(hex_or_pem) : hex(hex_or_pem);
}

static corbel_trust_store *last_store;

static void free_store(void)
{
    corbel_trust_store_free(last_store);
}

const corbel_trust_store *store_of(const char *anchors, const char *crls)
{
    corbel_bytes bundles[] = {bundle_of(anchors), bundle_of(OR(crls, ""))};
    corbel_trust_options options = {.anchors = &bundles[0],
                                    .anchor_bundles = 1,
                                    .crls = &bundles[1],
                                    .crl_bundles = crls != NULL,
                                    .provider = provider()};
    static bool is_registered;
    is_registered = is_registered || atexit(free_store) == 0;
    free_store();
    assert_ok(corbel_trust_store_new(&last_store, &options));
    return last_store;
}

const char *sentence_of(const corbel_x509_fault *fault)
{
    return format("%s %s%s%s%s", fault->name, OR(fault->reason, ""), *fault->detail ? " " : "",
                  fault->detail, fault->has_date ? format(" %lld", (long long)fault->date) : "");
}
