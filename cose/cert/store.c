/* Building a trust store. The bundles are gone through twice: to count their objects, and then to
 * copy and read them. */
#include "contents.h"

#include "../../src/inner/text.h"
#include "../key/provider.h"
#include "../outcome.h"
#include "bundle.h"
#include "checks.h"
#include "fault.h"

/* One of the two lists of bundles, and the place in it. */
typedef struct {
    corbel_trust_store *store;
    const corbel_trust_options *options;
    const corbel_bytes *bundles;
    size_t bundle_count;
    const char *label; /* the end of a PEM block's */
    corbel_status failure;
    corbel_trust_note place;
    bool has_usable_anchor;
} loader;

static const corbel_bytes no_name;

static void send_note(const loader *l)
{
    if (l->options->note) {
        l->options->note(l->options->context, &l->place);
    }
}

static corbel_status note(loader *l, const char *reason)
{
    corbel__fault(&l->place.fault, l->failure, no_name, reason);
    send_note(l);
    return l->failure;
}

/* An anchor that no provider can use is kept, so that a refusal can name it. */
static corbel_status add_anchor(loader *l, corbel_bytes der)
{
    corbel_trust_store *store = l->store;
    const certificate *cert = &store->anchors[store->anchor_count].cert;
    if (!corbel__certificate_read(der, &store->anchors[store->anchor_count].cert)) {
        note(l, "is not a well-formed certificate");
        return CORBEL_OK;
    }
    store->anchor_count++;
    if (l->has_usable_anchor && !l->options->note) {
        return CORBEL_OK;
    }
    corbel_x509_budget budget = corbel__full_budget();
    corbel_status status = corbel__check_path(store, &budget, &cert, 1, &l->place.fault);
    if (is_inconclusive(status)) {
        return status;
    }
    if (status == CORBEL_OK) {
        l->has_usable_anchor = true;
    } else {
        send_note(l);
    }
    return CORBEL_OK;
}

/* Nobody can tell whom an unreadable CRL revokes, so that is an error. One that is readable but
 * unsupported is kept, to refuse the certificates of its issuer. */
static corbel_status add_crl(loader *l, corbel_bytes der)
{
    revocation_list *crl = &l->store->crls[l->store->crl_count];
    corbel_bytes public_key;
    if (corbel__der_certificate_key(der, &public_key)) {
        note(l, "is a certificate, not a CRL");
        return CORBEL_OK;
    }
    if (!corbel__crl_read(der, crl)) {
        return note(l, "is not a well-formed CRL");
    }
    l->store->crl_count++;
    if (crl->unsupported.len > 0) {
        corbel__fault_with_oid(
            &l->place.fault, CORBEL_ERR_CRL, crl->issuer,
            "is a delta CRL, is indirect or has an unknown critical extension:", crl->unsupported);
        send_note(l);
    }
    return CORBEL_OK;
}

static corbel_status load_bundle(loader *l, corbel_bytes rest)
{
    corbel_trust_store *store = l->store;
    size_t count_before = store->anchor_count + store->crl_count;
    for (l->place.position = 1;; l->place.position++) {
        size_t start = store->der.len;
        bundle_part part = corbel__bundle_next(&rest, l->label, &store->der);
        if (part == BUNDLE_END) {
            break;
        }
        if (part == BUNDLE_GARBLED) {
            return note(l, "is garbled or cut short");
        }
        if (part == BUNDLE_OTHER_BLOCK) {
            note(l, "is a PEM block of another kind");
            continue;
        }
        corbel_bytes der = bytes_from(corbel_written(store->der), start);
        corbel_status status = l->place.in_crls ? add_crl(l, der) : add_anchor(l, der);
        if (status != CORBEL_OK) {
            return status;
        }
    }
    if (store->anchor_count + store->crl_count > count_before) {
        return CORBEL_OK;
    }
    l->place.position = 0;
    if (l->place.in_crls) {
        return note(l, "holds no CRL");
    }
    note(l, "holds no certificate");
    return CORBEL_OK;
}

static corbel_status load_bundles(loader *l)
{
    for (l->place.bundle = 0; l->place.bundle < l->bundle_count; l->place.bundle++) {
        corbel_status status = load_bundle(l, l->bundles[l->place.bundle]);
        if (status != CORBEL_OK) {
            return status;
        }
    }
    return CORBEL_OK;
}

/* Adds the size of their DER to counter->len. */
static size_t count_objects(const loader *l, corbel_buffer *counter)
{
    size_t count = 0;
    for (size_t i = 0; i < l->bundle_count; i++) {
        corbel_bytes rest = l->bundles[i];
        bundle_part part;
        do {
            part = corbel__bundle_next(&rest, l->label, counter);
            count += part == BUNDLE_OBJECT;
        } while (part == BUNDLE_OBJECT || part == BUNDLE_OTHER_BLOCK);
    }
    return count;
}

static bool append_allowed_extensions(corbel_buffer *out, const corbel_trust_options *options)
{
    for (size_t i = 0; i < options->allowed_count; i++) {
        size_t start = corbel__der_open(out, DER_OID);
        if (!corbel__parse_oid(corbel_string(options->allowed_extensions[i]), out)) {
            return false;
        }
        corbel__der_close(out, start);
    }
    return true;
}

/* Room for one more, so that an empty array is no special case. */
static void *allocate_array(const corbel_trust_store *store, size_t count, size_t size)
{
    return count < SIZE_MAX / size - 1 ? store->validators[0]->allocate((count + 1) * size) : NULL;
}

static corbel_status allocate_parts(corbel_trust_store *store, const loader *anchors,
                                    const loader *crls)
{
    corbel_buffer counter = {0};
    if (!append_allowed_extensions(&counter, anchors->options)) {
        return CORBEL_ERR_ARGUMENT;
    }
    size_t anchor_count = count_objects(anchors, &counter);
    size_t crl_count = count_objects(crls, &counter);
    store->bucket_count = anchor_count + crl_count + 1;
    store->der = (corbel_buffer){allocate_array(store, counter.len, 1), counter.len, 0};
    store->anchors = allocate_array(store, anchor_count, sizeof *store->anchors);
    store->crls = allocate_array(store, crl_count, sizeof *store->crls);
    store->buckets = allocate_array(store, store->bucket_count, sizeof *store->buckets);
    bool complete = store->der.ptr && store->anchors && store->crls && store->buckets;
    return complete ? CORBEL_OK : CORBEL_ERR_PROVIDER_MEMORY;
}

static void index_anchors(corbel_trust_store *store)
{
    for (size_t i = store->anchor_count; i > 0; i--) {
        anchor *a = &store->anchors[i - 1];
        if (!anchor_equal_to(store, &a->cert)) {
            name_bucket *bucket = bucket_for(store, a->cert.subject_sum);
            a->next = bucket->anchors;
            bucket->anchors = a;
        }
    }
}

static corbel_status index_crls(corbel_trust_store *store)
{
    size_t slot_count = 0;
    for (size_t i = 0; i < store->crl_count; i++) {
        slot_count += serial_slots(&store->crls[i]);
    }
    store->serials = allocate_array(store, slot_count, sizeof *store->serials);
    if (!store->serials) {
        return CORBEL_ERR_PROVIDER_MEMORY;
    }
    corbel_bytes *slots = store->serials;
    for (size_t i = 0; i < store->crl_count; i++) {
        revocation_list *crl = &store->crls[i];
        corbel__crl_index(crl, slots);
        slots += serial_slots(crl);

        revocation_list **link = &bucket_for(store, crl->issuer_sum)->crls;
        while (*link && corbel__crl_is_newer(*link, crl)) {
            link = &(*link)->next;
        }
        crl->next = *link;
        *link = crl;
    }
    return CORBEL_OK;
}

/* Finds the anchor that signed this one, and so can revoke it. */
static corbel_status link_to_issuer(const corbel_trust_store *store, anchor *subject)
{
    const certificate *cert = &subject->cert;
    for (const anchor *a = bucket_for(store, cert->issuer_sum)->anchors; a; a = a->next) {
        if (!corbel__may_have_issued(&a->cert, cert) ||
            bytes_equal(a->cert.public_key, cert->public_key)) {
            continue;
        }
        corbel_x509_budget budget = corbel__full_budget();
        corbel_status status = corbel__check_signature(store, &budget, &a->cert, &cert->parts);
        if (status == CORBEL_OK) {
            subject->issuer = a;
        }
        if (status == CORBEL_OK || is_inconclusive(status)) {
            return status;
        }
    }
    return CORBEL_OK;
}

static corbel_status build_index(corbel_trust_store *store)
{
    index_anchors(store);
    corbel_status status = index_crls(store);
    for (size_t i = 0; i < store->anchor_count && store->crl_count > 0 && status == CORBEL_OK;
         i++) {
        status = link_to_issuer(store, &store->anchors[i]);
    }
    return status;
}

static corbel_status fill(corbel_trust_store *store, const corbel_trust_options *options)
{
    loader anchors = {.store = store,
                      .options = options,
                      .bundles = options->anchors,
                      .bundle_count = options->anchor_bundles,
                      .label = "CERTIFICATE",
                      .failure = CORBEL_ERR_ANCHORS};
    loader crls = {.store = store,
                   .options = options,
                   .bundles = options->crls,
                   .bundle_count = options->crl_bundles,
                   .label = "CRL",
                   .failure = CORBEL_ERR_CRL,
                   .place.in_crls = true};
    corbel_status status = allocate_parts(store, &anchors, &crls);
    if (status != CORBEL_OK) {
        return status;
    }
    append_allowed_extensions(&store->der, options);
    store->allowed_extensions = corbel_written(store->der);

    status = load_bundles(&anchors);
    if (status != CORBEL_OK) {
        return status;
    }
    if (!anchors.has_usable_anchor) {
        return CORBEL_ERR_ANCHORS;
    }
    status = load_bundles(&crls);
    return status == CORBEL_OK ? build_index(store) : status;
}

static void add_provider(corbel_trust_store *store, const corbel_provider *provider)
{
    store->providers[store->provider_count] = provider;
    store->validators[store->provider_count] =
        provider->validator ? provider->validator : &corbel__mbedtls_validator;
    store->provider_count++;
}

corbel_status corbel_trust_store_new(corbel_trust_store **store,
                                     const corbel_trust_options *options)
{
    *store = NULL;
    if (!options) {
        return CORBEL_ERR_ARGUMENT;
    }
    corbel_trust_store empty = {0};
    add_provider(&empty, options->provider ? options->provider : corbel_mbedtls());
    if (options->fallback) {
        add_provider(&empty, options->fallback);
    }
    corbel_trust_store *made = empty.validators[0]->allocate(sizeof *made);
    if (!made) {
        return CORBEL_ERR_PROVIDER_MEMORY;
    }
    *made = empty;
    corbel_status status = fill(made, options);
    if (status == CORBEL_OK && !options->no_cache) {
        size_t size = options->cache_size ? options->cache_size : CORBEL_TRUST_CACHE_SIZE;
        made->cache = corbel__cache_new(made->validators[0], size);
        status = made->cache ? CORBEL_OK : CORBEL_ERR_PROVIDER_MEMORY;
    }
    if (status != CORBEL_OK) {
        corbel_trust_store_free(made);
        return status;
    }
    *store = made;
    return CORBEL_OK;
}

void corbel_trust_store_free(corbel_trust_store *store)
{
    if (!store) {
        return;
    }
    const validator *owner = store->validators[0];
    corbel__cache_free(store->cache);
    owner->free(store->der.ptr);
    owner->free(store->anchors);
    owner->free(store->crls);
    owner->free(store->buckets);
    owner->free(store->serials);
    owner->free(store);
}
