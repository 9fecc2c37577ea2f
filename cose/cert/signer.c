/* A keyring that takes a signer's key from its certificate, once that has been validated. */
#include "corbel/key_set.h"

#include "../key/formats.h"
#include "../outcome.h"
#include "carried.h"
#include "checks.h"
#include "fault.h"
#include "path.h"

/* The work of one call of the keyring. */
typedef struct {
    corbel_x509_signer *signer;
    carried_certificates carried;
    validation v;
} key_choice;

static const corbel_provider *first_provider(const corbel_x509_signer *signer)
{
    if (signer->provider) {
        return signer->provider;
    }
    return signer->trust.store ? signer->trust.store->providers[0] : corbel_mbedtls();
}

static bool has_key_already(const corbel_x509_signer *signer, corbel_bytes public_key)
{
    return signer->key.ops && signer->key_provider == first_provider(signer) &&
           signer->key_alg == signer->alg &&
           bytes_equal(public_key, corbel_bytes_of(signer->key_der, signer->key_der_len));
}

/* The last key is kept, since many messages come from one signer. */
static corbel_status import_key(corbel_x509_signer *signer)
{
    corbel_bytes public_key = {0};
    if (corbel__der_certificate_key(signer->certificate, &public_key) &&
        has_key_already(signer, public_key)) {
        return CORBEL_OK;
    }
    corbel_key_release(&signer->key);
    corbel_key_data data;
    corbel_status status = corbel__read_der(signer->certificate, &data, NULL);
    if (status == CORBEL_OK) {
        status = corbel_key_restrict_alg(&data, signer->alg);
    }
    if (status != CORBEL_OK) {
        return status;
    }
    corbel_buffer copy = {signer->key_der, sizeof signer->key_der, 0};
    corbel__append(&copy, public_key.ptr, public_key.len);
    signer->key_der_len = corbel_written(copy).len;
    signer->key_provider = first_provider(signer);
    signer->key_alg = signer->alg;
    const corbel_trust_store *store = signer->trust.store;
    const corbel_provider *fallback =
        store && store->provider_count > 1 ? store->providers[1] : NULL;
    return corbel_key_import_with_fallback(&signer->key, signer->key_provider, fallback, &data);
}

static void select_certificate(key_choice *c, size_t index)
{
    c->signer->certificate = c->carried.certificates[index];
    c->signer->covered = corbel__is_covered(&c->carried, c->signer->certificate);
}

/* Takes one of the certificates for the signer's, if it holds up, and loads its key. The cheap
 * checks come first, as a bag is full of certificates that are not the signer's. */
static corbel_status try_certificate(key_choice *c, size_t index)
{
    corbel_x509_signer *signer = c->signer;
    const certificate *cert = &c->v.pool[index];
    select_certificate(c, index);
    corbel_status status =
        corbel__match_thumbprint(&c->carried, first_provider(signer), signer->certificate);
    if (status != CORBEL_OK) {
        return status;
    }
    status = corbel__check_purpose(&c->v, cert);
    if (status != CORBEL_OK) {
        return status;
    }
    if (signer->require_covered && !signer->covered) {
        return corbel__fault(&c->v.fault, CORBEL_ERR_CERT_UNPROTECTED, cert->subject,
                             "is neither in a protected header nor named by a protected x5t");
    }
    status = corbel__find_path(&c->v, cert);
    if (status != CORBEL_OK) {
        return status;
    }
    status = corbel__spend_checks(&signer->budget, 1); /* for the message's own signature */
    if (status != CORBEL_OK) {
        return status;
    }
    status = import_key(signer);
    if (status == CORBEL_ERR_KEY_UNSUPPORTED) {
        corbel__fault(
            &c->v.fault, status, cert->subject,
            "has a key that the provider cannot use; mbedTLS takes RSA of up to 4,096 bits");
    }
    return status;
}

/* How much a failure says. The least may only mean that a certificate is not the signer's. */
static unsigned weight_of(corbel_status status)
{
    switch (status) {
    case CORBEL_ERR_NO_KEY:
        return 0;
    case CORBEL_ERR_CERT_THUMBPRINT:
        return 1;
    case CORBEL_ERR_CERT_USAGE:
        return 2;
    case CORBEL_ERR_CERT_SUBJECT:
        return 3;
    default:
        return 4;
    }
}

static void keep_failure(key_choice *c, corbel_status status)
{
    corbel_x509_signer *signer = c->signer;
    if (weight_of(status) > weight_of(signer->verdict)) {
        signer->verdict = status;
        signer->first_fault = c->v.fault;
    }
}

/* A signer that backdates iat must not be able to bring a lapsed CRL back to life. */
static void judge_at_iat(validation *v, int64_t iat)
{
    v->cert_time = iat;
    v->crls_issued_by = v->trust->now;
    v->crls_current_at = v->trust->now;
}

/* Goes on through the certificates that may be the signer's, until one gives a key. */
static corbel_status next_certificate(key_choice *c, const corbel_unverified *message,
                                      size_t attempt)
{
    corbel_x509_signer *signer = c->signer;
    corbel_status status =
        corbel__validation_read_pool(&c->v, c->carried.certificates, c->carried.count);
    if (status != CORBEL_OK) {
        return status;
    }
    while (signer->next < c->carried.count) {
        size_t index = signer->next++;
        if (!c->carried.may_be_signer[index]) {
            continue;
        }
        status = try_certificate(c, index);
        if (status == CORBEL_OK) {
            signer->chosen[message->signer_index] = (uint8_t)index;
        }
        if (status == CORBEL_OK || is_inconclusive(status)) {
            return status;
        }
        keep_failure(c, status);
    }
    /* If a key was tried, its failure says more than that the others are not the signer's. */
    bool says_little = weight_of(signer->verdict) <= weight_of(CORBEL_ERR_CERT_SUBJECT);
    return attempt > 0 && says_little ? CORBEL_ERR_NO_KEY : signer->verdict;
}

static corbel_status find_key(key_choice *c, const corbel_unverified *message, size_t attempt)
{
    corbel_x509_signer *signer = c->signer;
    /* This comes first, as the certificates may then be joined in the same scratch. */
    int64_t iat = 0;
    corbel_status iat_status = signer->at_iat ? corbel__signed_iat(message, &iat) : CORBEL_OK;
    corbel_status status = corbel__carried_read(signer, message, &c->carried);
    if (status != CORBEL_OK) {
        return status;
    }
    if (iat_status != CORBEL_OK) {
        return corbel__fault(&signer->first_fault, iat_status, corbel_bytes_of(NULL, 0),
                             "certificates are to be judged at iat, and no such date is signed");
    }
    if (message->has_verified) {
        select_certificate(c, signer->chosen[message->signer_index]);
        return import_key(signer);
    }
    status = corbel__validation_begin(&c->v, &signer->trust, signer->provider, &signer->budget);
    if (signer->at_iat) {
        judge_at_iat(&c->v, iat);
    }
    if (status == CORBEL_OK) {
        status = next_certificate(c, message, attempt);
    }
    corbel__validation_end(&c->v);
    return status;
}

static void start_call(corbel_x509_signer *signer, const corbel_unverified *message, size_t attempt)
{
    bool is_new_message = message->work ? *message->work == 0 : attempt == 0;
    if (is_new_message) {
        signer->budget = corbel__full_budget();
    }
    if (message->work) {
        *message->work = 1;
    }
    if (signer->trust.fault && (is_new_message || signer->layer != message->headers.ptr)) {
        *signer->trust.fault = (corbel_x509_fault){0};
    }
    signer->layer = message->headers.ptr;
    if (attempt == 0) {
        signer->next = 0;
        signer->verdict = CORBEL_ERR_NO_KEY;
        signer->first_fault = (corbel_x509_fault){0};
    }
}

static corbel_status choose(void *context, const corbel_unverified *message, size_t attempt,
                            const corbel_key **key)
{
    corbel_x509_signer *signer = context;
    key_choice choice;
    choice.signer = signer;
    start_call(signer, message, attempt);
    corbel_status status = find_key(&choice, message, attempt);
    if (status == CORBEL_OK) {
        *key = &signer->key;
        return CORBEL_OK;
    }
    corbel_key_release(&signer->key);
    signer->certificate = corbel_bytes_of(NULL, 0);
    signer->covered = false;
    /* Of several signers' faults, corbel_verify reports the first. */
    corbel_x509_fault *fault = signer->trust.fault;
    if (fault && fault->status == CORBEL_OK && signer->first_fault.status == status) {
        *fault = signer->first_fault;
    }
    return status;
}

static void pass_on_verified(void *context, const corbel_unverified *message)
{
    const corbel_x509_signer *signer = context;
    if (signer->on_verified) {
        signer->on_verified(signer->context, signer, message->signer_index);
    }
}

corbel_keyring corbel_x509_keyring(corbel_x509_signer *signer)
{
    static const corbel_value labels[] = {
        {.argument = CORBEL_HEADER_X5BAG},
        {.argument = CORBEL_HEADER_X5CHAIN},
        {.argument = CORBEL_HEADER_X5T},
        {sizeof X5CHAIN_TEXT_LABEL - 1, (const uint8_t *)X5CHAIN_TEXT_LABEL, CORBEL_TYPE_TEXT}};
    return (corbel_keyring){.choose = choose,
                            .context = signer,
                            .understood = corbel_labels_of(labels, COUNT_OF(labels)),
                            .on_verified = pass_on_verified};
}
