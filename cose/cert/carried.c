/* Reading certificates, their thumbprint and the time of signing out of an unverified message. */
#include "carried.h"

#include "corbel/number.h"

#include "../../src/inner/bytes.h"
#include "../alg.h"

static void add_certificates(carried_certificates *carried, size_t added, bool is_chain,
                             bool is_protected)
{
    for (size_t i = 0; i < added; i++) {
        carried->is_protected[carried->count] = is_protected;
        carried->may_be_signer[carried->count] = is_chain ? i == 0 : !carried->has_chain;
        carried->count++;
    }
    if (is_chain && added > 0) {
        carried->has_chain = true;
    }
}

static corbel_item find_chain(corbel_item bucket)
{
    corbel_item chain = corbel_find(bucket, CORBEL_HEADER_X5CHAIN);
    return corbel_exists(chain) ? chain : corbel_find_text(bucket, X5CHAIN_TEXT_LABEL);
}

static void add_parameter(carried_certificates *carried, corbel_item protected_value,
                          corbel_item unprotected_value, bool is_chain)
{
    bool is_protected = corbel_exists(protected_value);
    corbel_item value = is_protected ? protected_value : unprotected_value;
    if (corbel_exists(value)) {
        size_t added = corbel_get_certificates(value, carried->certificates + carried->count);
        add_certificates(carried, added, is_chain, is_protected);
    }
}

/* An x5t by an unknown hash is only a hint if it is unprotected, and otherwise cannot be honoured.
 */
static void read_thumbprint(corbel_item x5t, carried_certificates *carried)
{
    static const corbel_alg hashes[] = {CORBEL_SHA256, CORBEL_SHA384, CORBEL_SHA512};
    if (corbel_type_of(x5t) != CORBEL_TYPE_ARRAY || corbel_get_size(x5t) != 2 ||
        corbel_type_of(corbel_at(x5t, 1)) != CORBEL_TYPE_BYTES) {
        corbel_reject(x5t, CORBEL_ERR_CERT_THUMBPRINT);
    }
    carried->thumbprint = corbel_get_bytes(corbel_at(x5t, 1));
    for (size_t i = 0; i < COUNT_OF(hashes); i++) {
        if (corbel_equals(corbel_at(x5t, 0), corbel_int_value(hashes[i]))) {
            carried->thumbprint_hash = hashes[i];
        }
    }
    if (carried->thumbprint_hash == CORBEL_ALG_NONE && carried->thumbprint_is_protected) {
        corbel_reject(x5t, CORBEL_ERR_CERT_THUMBPRINT);
    }
}

corbel_status corbel__carried_read(const corbel_x509_signer *signer,
                                   const corbel_unverified *message, carried_certificates *out)
{
    *out = (carried_certificates){0};
    if (signer->chain_count > CORBEL_MAX_CERTIFICATES) {
        return CORBEL_ERR_CERT_COUNT;
    }
    for (size_t i = 0; i < signer->chain_count; i++) {
        out->certificates[i] = signer->chain[i];
    }
    add_certificates(out, signer->chain_count, true, false);

    corbel_reader reader;
    corbel_headers headers =
        corbel_read_headers(&reader, message->signer_headers, message->scratch);
    add_parameter(out, find_chain(headers.protected_map), find_chain(headers.unprotected_map),
                  true);
    add_parameter(out, corbel_find(headers.protected_map, CORBEL_HEADER_X5BAG),
                  corbel_find(headers.unprotected_map, CORBEL_HEADER_X5BAG), false);
    corbel_item x5t = corbel_header(headers, CORBEL_HEADER_X5T);
    if (corbel_exists(x5t)) {
        out->thumbprint_is_protected =
            corbel_exists(corbel_find(headers.protected_map, CORBEL_HEADER_X5T));
        read_thumbprint(x5t, out);
    }
    if (reader.status != CORBEL_OK) {
        return reader.status == CORBEL_ERR_TYPE ? CORBEL_ERR_CERT_MALFORMED : reader.status;
    }
    return out->count > 0 ? CORBEL_OK : CORBEL_ERR_CERT_MISSING;
}

corbel_status corbel__match_thumbprint(const carried_certificates *carried,
                                       const corbel_provider *provider, corbel_bytes der)
{
    if (carried->thumbprint_hash == CORBEL_ALG_NONE) {
        return CORBEL_OK;
    }
    uint8_t bytes[DIGEST_MAX];
    corbel_buffer digest = {bytes, sizeof bytes, 0};
    corbel_status status = corbel_hash(provider, carried->thumbprint_hash, der, &digest);
    if (status != CORBEL_OK) {
        return status;
    }
    return bytes_equal(carried->thumbprint, corbel_written(digest)) ? CORBEL_OK
                                                                    : CORBEL_ERR_CERT_THUMBPRINT;
}

bool corbel__is_covered(const carried_certificates *carried, corbel_bytes der)
{
    for (size_t i = 0; i < carried->count; i++) {
        if (carried->is_protected[i] && bytes_equal(carried->certificates[i], der)) {
            return true;
        }
    }
    return carried->thumbprint_is_protected;
}

static corbel_status read_iat(corbel_item claims, int64_t *seconds)
{
    enum { CLAIM_IAT = 6 };
    const double year_10000 = 253402300800.0; /* no certificate reaches it */
    corbel_reader *reader = claims.reader;
    if (reader->status == CORBEL_ERR_SCRATCH) {
        return reader->status;
    }
    if (corbel_type_of(claims) != CORBEL_TYPE_MAP) {
        return CORBEL_ERR_CLAIM_MISSING;
    }
    corbel_item iat = corbel_find(claims, CLAIM_IAT);
    if (!corbel_exists(iat)) {
        return reader->status != CORBEL_OK ? reader->status : CORBEL_ERR_CLAIM_MISSING;
    }
    double date = corbel_get_date(iat);
    if (reader->status != CORBEL_OK || date > year_10000 || date < -year_10000) {
        return CORBEL_ERR_CLAIM_VALUE;
    }
    *seconds = (int64_t)date;
    return CORBEL_OK;
}

corbel_status corbel__signed_iat(const corbel_unverified *message, int64_t *seconds)
{
    const corbel_bytes layers[] = {message->signer_headers, message->headers};
    corbel_reader reader;
    for (size_t i = 0; i < COUNT_OF(layers); i++) {
        corbel_headers headers = corbel_read_headers(&reader, layers[i], message->scratch);
        corbel_status status =
            read_iat(corbel_find(headers.protected_map, CORBEL_HEADER_CWT_CLAIMS), seconds);
        if (status != CORBEL_ERR_CLAIM_MISSING) {
            return status;
        }
    }
    return read_iat(corbel_read(&reader, message->unverified_payload, message->scratch), seconds);
}
