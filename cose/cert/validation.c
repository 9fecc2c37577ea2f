/* Setting a validation up, and what it asks of the signer's own certificate. */
#include "validation.h"

#include "../../src/inner/text.h"
#include "fault.h"
#include "name.h"

enum { OID_MAX = 128 };

static bool parse_oid(const char *text, corbel_buffer *oid)
{
    return corbel__parse_oid(corbel_string(text), oid) && oid->len <= oid->cap;
}

corbel_status corbel__validation_begin(validation *v, const corbel_trust *trust,
                                       const corbel_provider *provider, corbel_x509_budget *budget)
{
    int64_t time = trust->cert_time != 0 ? trust->cert_time : trust->now;
    *v = (validation){.store = trust->store,
                      .trust = trust,
                      .cert_time = time,
                      .crls_issued_by = time > trust->now ? time : trust->now,
                      .crls_current_at = time,
                      .budget = budget};
    if (trust->now == 0) {
        return CORBEL_ERR_NO_TIME;
    }
    if (trust->store) {
        return trust->anchors.len > 0 || trust->crls.len > 0 ? CORBEL_ERR_ARGUMENT : CORBEL_OK;
    }
    corbel_trust_options options = {.anchors = &trust->anchors,
                                    .anchor_bundles = 1,
                                    .crls = &trust->crls,
                                    .crl_bundles = trust->crls.len > 0 ? 1 : 0,
                                    .provider = provider,
                                    .no_cache = true};
    corbel_status status = corbel_trust_store_new(&v->own_store, &options);
    v->store = v->own_store;
    return status;
}

corbel_status corbel__validation_read_pool(validation *v, const corbel_bytes *certificates,
                                           size_t count)
{
    v->pool = v->store->validators[0]->allocate(count * sizeof *v->pool);
    if (!v->pool) {
        return CORBEL_ERR_PROVIDER_MEMORY;
    }
    v->pool_count = count;
    for (size_t i = 0; i < count; i++) {
        if (!corbel__certificate_read(certificates[i], &v->pool[i])) {
            v->pool[i] = (certificate){0};
        }
    }
    return CORBEL_OK;
}

void corbel__validation_end(validation *v)
{
    if (v->pool) {
        v->store->validators[0]->free(v->pool);
    }
    corbel_trust_store_free(v->own_store);
}

corbel_status corbel__check_purpose(validation *v, const certificate *signer)
{
    const corbel_trust *trust = v->trust;
    uint8_t bytes[OID_MAX];
    corbel_buffer eku = {bytes, sizeof bytes, 0};
    if (trust->eku && !parse_oid(trust->eku, &eku)) {
        return CORBEL_ERR_ARGUMENT;
    }
    if (!signer->der.ptr) {
        return CORBEL_ERR_CERT_MALFORMED;
    }
    if (!(signer->key_usage & (USAGE_DIGITAL_SIGNATURE | USAGE_NON_REPUDIATION))) {
        return corbel__fault(&v->fault, CORBEL_ERR_CERT_USAGE, signer->subject,
                             "has neither digitalSignature nor nonRepudiation");
    }
    if (trust->subject &&
        !corbel__name_has_common_name(signer->subject, corbel_string(trust->subject))) {
        return corbel__fault_with_text(&v->fault, CORBEL_ERR_CERT_SUBJECT, signer->subject,
                                       "does not have the common name", trust->subject);
    }
    if (trust->eku && !corbel__lists_oid(signer->extended_key_usages, corbel_written(eku))) {
        return corbel__fault_with_text(&v->fault, CORBEL_ERR_CERT_USAGE, signer->subject,
                                       "does not list the extended key usage", trust->eku);
    }
    return CORBEL_OK;
}
