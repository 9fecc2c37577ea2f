/* The header parameters of RFC 9360. */
#include "corbel/x509.h"

#include "../../src/inner/bytes.h"
#include "../../src/inner/decode.h"
#include "../alg.h"
#include "../key/formats.h"
#include "../key/pem.h"
#include "../key/provider.h"

corbel_status corbel_x5chain_encode(corbel_bytes certificates, corbel_buffer *out)
{
    size_t sizes[CORBEL_MAX_CERTIFICATES];
    size_t count = 0;
    bundle objects = {.rest = certificates};
    corbel_buffer counter = {0};
    corbel_status status;
    out->len = 0;
    while ((status = corbel__bundle_next(&objects, "CERTIFICATE", &counter)) == CORBEL_OK) {
        if (count == COUNT_OF(sizes)) {
            return CORBEL_ERR_CERT_COUNT;
        }
        sizes[count++] = counter.len;
        counter.len = 0;
    }
    if (status != CORBEL_ERR_NOT_FOUND || count == 0) {
        return CORBEL_ERR_CERT_MALFORMED;
    }
    if (count > 1) {
        append_head(out, CORBEL_TYPE_ARRAY, count);
    }
    objects = (bundle){.rest = certificates};
    for (size_t i = 0; i < count; i++) {
        certificate parts;
        append_head(out, CORBEL_TYPE_BYTES, sizes[i]);
        corbel__bundle_next(&objects, "CERTIFICATE", out);
        if (out->len <= out->cap &&
            !corbel__der_certificate(corbel_bytes_of(out->ptr + out->len - sizes[i], sizes[i]),
                                     &parts)) {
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

/* What a signer's headers say of its certificate. The chain comes first, then the bag. */
typedef struct {
    corbel_bytes certificates[2 * CORBEL_MAX_CERTIFICATES];
    size_t chain_count, count;
    bool chain_protected, bag_protected, thumbprint_protected;
    corbel_alg hash; /* of x5t, if there is one to check */
    corbel_bytes thumbprint;
} evidence;

static corbel_item find(corbel_headers headers, int64_t label, bool *is_protected)
{
    *is_protected = corbel_exists(corbel_find(headers.protected_map, label));
    return corbel_header(headers, label);
}

/* An x5t by an unknown hash is only a hint if it is unprotected, and otherwise cannot be honoured.
 */
static void read_thumbprint(corbel_item x5t, evidence *found)
{
    static const corbel_alg hashes[] = {CORBEL_SHA256, CORBEL_SHA384, CORBEL_SHA512};
    if (corbel_type_of(x5t) != CORBEL_TYPE_ARRAY || corbel_get_size(x5t) != 2 ||
        corbel_type_of(corbel_at(x5t, 1)) != CORBEL_TYPE_BYTES) {
        corbel_reject(x5t, CORBEL_ERR_CERT_THUMBPRINT);
    }
    found->thumbprint = corbel_get_bytes(corbel_at(x5t, 1));
    for (size_t i = 0; i < COUNT_OF(hashes); i++) {
        if (corbel_equals(corbel_at(x5t, 0), corbel_int_value(hashes[i]))) {
            found->hash = hashes[i];
        }
    }
    if (found->hash == CORBEL_ALG_NONE && found->thumbprint_protected) {
        corbel_reject(x5t, CORBEL_ERR_CERT_THUMBPRINT);
    }
}

static corbel_status gather(corbel_bytes encoded, corbel_scratch scratch, evidence *found)
{
    corbel_reader reader;
    corbel_headers headers = corbel_read_headers(&reader, encoded, scratch);
    corbel_item chain = find(headers, CORBEL_HEADER_X5CHAIN, &found->chain_protected);
    corbel_item bag = find(headers, CORBEL_HEADER_X5BAG, &found->bag_protected);
    corbel_item x5t = find(headers, CORBEL_HEADER_X5T, &found->thumbprint_protected);
    if (corbel_exists(chain)) {
        found->count = found->chain_count = corbel_get_certificates(chain, found->certificates);
    }
    if (corbel_exists(bag)) {
        found->count += corbel_get_certificates(bag, found->certificates + found->count);
    }
    if (corbel_exists(x5t)) {
        read_thumbprint(x5t, found);
    }
    if (reader.status != CORBEL_OK) {
        return reader.status == CORBEL_ERR_TYPE ? CORBEL_ERR_CERT_MALFORMED : reader.status;
    }
    return found->count > 0 ? CORBEL_OK : CORBEL_ERR_CERT_MISSING;
}

static corbel_status match_thumbprint(const corbel_x509_signer *signer, const evidence *found)
{
    uint8_t bytes[DIGEST_MAX];
    corbel_buffer digest = {bytes, sizeof bytes, 0};
    if (found->hash == CORBEL_ALG_NONE) {
        return CORBEL_OK;
    }
    corbel_status status = corbel_hash(signer->provider, found->hash, signer->certificate, &digest);
    if (status == CORBEL_OK &&
        !bytes_equal(found->thumbprint, corbel_bytes_of(bytes, digest.len))) {
        return CORBEL_ERR_CERT_THUMBPRINT;
    }
    return status;
}

static bool is_covered(const evidence *found, corbel_bytes der)
{
    bool covered = found->thumbprint_protected;
    for (size_t i = 0; i < found->count; i++) {
        covered |= (i < found->chain_count ? found->chain_protected : found->bag_protected) &&
                   bytes_equal(found->certificates[i], der);
    }
    return covered;
}

/* Takes one of the certificates for the signer's, if it holds up, and loads its key. */
static corbel_status adopt(corbel_x509_signer *signer, evidence *found, size_t index)
{
    corbel_bytes *all = found->certificates;
    signer->certificate = all[index];
    signer->covered = is_covered(found, signer->certificate);
    corbel_status status = match_thumbprint(signer, found);
    if (status != CORBEL_OK) {
        return status;
    }
    if (signer->require_covered && !signer->covered) {
        return CORBEL_ERR_CERT_UNPROTECTED;
    }
    all[index] = all[0];
    all[0] = signer->certificate;
    status = corbel_x509_validate(&signer->trust, all, found->count);
    all[0] = all[index];
    all[index] = signer->certificate;

    corbel_key_data data;
    if (status != CORBEL_OK || (status = corbel__read_der(all[index], &data, NULL)) != CORBEL_OK) {
        return status;
    }
    if (signer->alg != CORBEL_ALG_NONE) {
        if (data.alg != CORBEL_ALG_NONE && data.alg != signer->alg) {
            return CORBEL_ERR_ALG_MISMATCH;
        }
        data.alg = signer->alg;
    }
    return corbel_key_import(&signer->key, signer->provider, &data);
}

/* These only say that a certificate is not the signer's. */
static bool is_passed_over(corbel_status status)
{
    return status == CORBEL_ERR_NO_KEY || status == CORBEL_ERR_CERT_THUMBPRINT ||
           status == CORBEL_ERR_CERT_USAGE;
}

/* A chain's first certificate is the signer's. In a bag any may be, so a fault of one is kept while
 * the keys of the others are tried. */
static corbel_status choose(void *context, const corbel_unverified *message, size_t attempt,
                            const corbel_key **key)
{
    corbel_x509_signer *signer = context;
    evidence found = {0};
    corbel_key_release(&signer->key);
    corbel_status status = gather(message->signer_headers, message->scratch, &found);
    if (attempt == 0) {
        signer->next = 0;
        signer->verdict = status == CORBEL_OK ? CORBEL_ERR_NO_KEY : status;
    }
    while (status == CORBEL_OK && signer->next < (found.chain_count > 0 ? 1 : found.count)) {
        corbel_status adopted = adopt(signer, &found, signer->next++);
        if (adopted == CORBEL_OK) {
            *key = &signer->key;
            return CORBEL_OK;
        }
        signer->verdict = is_passed_over(signer->verdict) ? adopted : signer->verdict;
    }
    signer->certificate = corbel_bytes_of(NULL, 0);
    signer->covered = false;
    return attempt > 0 && is_passed_over(signer->verdict) ? CORBEL_ERR_NO_KEY : signer->verdict;
}

corbel_keyring corbel_x509_keyring(corbel_x509_signer *signer)
{
    static const corbel_value labels[] = {{.argument = CORBEL_HEADER_X5BAG},
                                          {.argument = CORBEL_HEADER_X5CHAIN},
                                          {.argument = CORBEL_HEADER_X5T}};
    return (corbel_keyring){.choose = choose,
                            .context = signer,
                            .understood = corbel_labels_of(labels, COUNT_OF(labels))};
}
