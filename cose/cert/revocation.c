/* Choosing among a CA's CRLs.
 *
 * A CA is a name and a key; one with no CRL in the store is not asked. Its CRLs are gone through
 * from the newest on. Each that has the certificate in its scope and is signed by that key counts,
 * unless a newer one of the same scope did. The certificate is revoked if any that counts lists it,
 * and is good if those that are current cover every reason for revoking between them.
 *
 * The verdict never rests on a key identifier alone: a CRL that names another key is still tried if
 * it lists the certificate. */
#include "revocation.h"

#include "checks.h"
#include "fault.h"

typedef struct {
    validation *v;
    const certificate *subject, *issuer;
    /* One for each scope. If there are more, older lists count too, which can only refuse more. */
    const revocation_list *counted[16];
    size_t count;
    unsigned covered_reasons;
    bool has_shortcoming; /* some list of the CA could not vouch; the fault says why */
} inquiry;

static corbel_status verify_once(validation *v, const revocation_list *crl,
                                 const certificate *issuer)
{
    corbel_x509_budget *budget = v->budget;
    uint64_t pair = crl->der_sum ^ checksum_of(issuer->public_key);
    for (size_t i = 0; i < budget->verified_crl_count; i++) {
        if (budget->verified_crls[i] == pair) {
            return CORBEL_OK;
        }
    }
    corbel_status status = corbel__check_crl_signature(v->store, budget, issuer, crl);
    if (status == CORBEL_OK && budget->verified_crl_count < COUNT_OF(budget->verified_crls)) {
        budget->verified_crls[budget->verified_crl_count++] = pair;
    }
    return status;
}

/* A CA may drop a certificate from its CRLs once it has expired (RFC 5280, 3.3). So the silence of
 * such a late list clears nothing, and the last one from the certificate's lifetime counts too. */
static bool is_late(const revocation_list *crl, const certificate *subject)
{
    return crl->this_update > subject->not_after;
}

static bool is_superseded(const inquiry *q, const revocation_list *crl)
{
    bool outlives_late_lists = !is_late(crl, q->subject) || corbel__crl_lists(crl, q->subject);
    for (size_t i = 0; i < q->count; i++) {
        const revocation_list *other = q->counted[i];
        if (bytes_equal(other->scope, crl->scope) && corbel__crl_is_newer(other, crl) &&
            !(outlives_late_lists && is_late(other, q->subject))) {
            return true;
        }
    }
    return false;
}

static corbel_status refuse(const inquiry *q, const char *reason)
{
    return corbel__fault(&q->v->fault, CORBEL_ERR_CRL, q->issuer->subject, reason);
}

static void note_shortcoming(inquiry *q, const char *reason)
{
    if (!q->has_shortcoming) {
        refuse(q, reason);
    }
    q->has_shortcoming = true;
}

/* A date says more than any other shortcoming, and so replaces it. */
static void note_date(inquiry *q, const char *reason, int64_t date)
{
    corbel__fault_on(&q->v->fault, CORBEL_ERR_CRL, q->issuer->subject, reason, date);
    q->has_shortcoming = true;
}

static corbel_status revoked(validation *v, const certificate *subject, const revocation_list *crl)
{
    return corbel__fault_on(&v->fault, CORBEL_ERR_CERT_REVOKED, subject->subject,
                            "is on the CRL of", crl->this_update);
}

/* Takes the word of a list that the issuer has signed. */
static corbel_status count_list(inquiry *q, const revocation_list *crl, unsigned reasons)
{
    if (crl->unsupported.len > 0) {
        return corbel__fault_with_oid(
            &q->v->fault, CORBEL_ERR_CRL, q->issuer->subject,
            "has a CRL with an extension that is not supported:", crl->unsupported);
    }
    if (!(q->issuer->key_usage & USAGE_CRL_SIGN)) {
        return refuse(q, "has signed a CRL, but lacks the key usage cRLSign");
    }
    if (corbel__crl_lists(crl, q->subject)) {
        return revoked(q->v, q->subject, crl);
    }
    if (q->count < COUNT_OF(q->counted)) {
        q->counted[q->count++] = crl;
    }
    if (crl->next_update < q->v->crls_current_at) {
        note_date(q, "has a CRL that was due to be replaced on", crl->next_update);
    } else {
        q->covered_reasons |= reasons;
    }
    return CORBEL_OK;
}

typedef enum { KEY_UNNAMED, KEY_SAME, KEY_OTHER } named_key;

static named_key key_named_by(const revocation_list *crl, uint64_t key_id)
{
    if (!crl->authority.key_id || !key_id) {
        return KEY_UNNAMED;
    }
    return crl->authority.key_id == key_id ? KEY_SAME : KEY_OTHER;
}

/* Returns CORBEL_OK to go on to the next list. */
static corbel_status consult(inquiry *q, const revocation_list *crl)
{
    uint64_t key_id = q->issuer->key_id ? q->issuer->key_id : q->subject->authority.key_id;
    named_key key = key_named_by(crl, key_id);
    unsigned reasons = corbel__crl_coverage(crl, q->subject);
    bool is_early = crl->this_update > q->v->crls_issued_by;
    if (key == KEY_OTHER && (is_early || reasons == 0 || !corbel__crl_lists(crl, q->subject))) {
        return CORBEL_OK;
    }
    if (reasons == 0) {
        note_shortcoming(q, "has no CRL whose scope takes in the certificate that it issued");
        return CORBEL_OK;
    }
    if (is_early) {
        note_date(q, "has a CRL that is not valid before", crl->this_update);
        return CORBEL_OK;
    }
    if (is_superseded(q, crl)) {
        return CORBEL_OK;
    }

    corbel_status status = verify_once(q->v, crl, q->issuer);
    if (status == CORBEL_OK) {
        return count_list(q, crl, reasons);
    }
    if (status == CORBEL_ERR_CERT_UNSUPPORTED) {
        return refuse(q, "has a CRL whose signature algorithm is unsupported or too weak");
    }
    if (status != CORBEL_ERR_SIGNATURE) {
        return status;
    }
    /* A list that names no key may be that of another CA with this name. */
    const char *reason = "did not sign the CRL that bears its name";
    if (key == KEY_UNNAMED) {
        note_shortcoming(q, reason);
    }
    return key == KEY_SAME ? refuse(q, reason) : CORBEL_OK;
}

corbel_status corbel__check_revocation(validation *v, const certificate *subject,
                                       const certificate *issuer)
{
    inquiry q = {.v = v, .subject = subject, .issuer = issuer};
    for (const revocation_list *crl = bucket_for(v->store, subject->issuer_sum)->crls; crl;
         crl = crl->next) {
        corbel_status status =
            crl->issuer_sum == subject->issuer_sum ? consult(&q, crl) : CORBEL_OK;
        if (status != CORBEL_OK) {
            return status;
        }
    }
    if (q.covered_reasons == ALL_REASONS) {
        return CORBEL_OK;
    }
    if (q.covered_reasons != 0) {
        note_shortcoming(&q, "has CRLs for only some of the reasons to revoke");
    }
    return q.has_shortcoming ? CORBEL_ERR_CRL : CORBEL_OK;
}

/* With no issuer at hand, no CRL can be verified. But the CRLs are the verifier's own choice, and
 * to pass over one that lists a pinned certificate would let a revoked signer in. */
static corbel_status check_without_issuer(validation *v, const certificate *cert)
{
    const revocation_list *newest = NULL;
    for (const revocation_list *crl = bucket_for(v->store, cert->issuer_sum)->crls; crl;
         crl = crl->next) {
        bool applies = crl->issuer_sum == cert->issuer_sum &&
                       crl->this_update <= v->crls_issued_by &&
                       key_named_by(crl, cert->authority.key_id) != KEY_OTHER &&
                       corbel__crl_coverage(crl, cert) != 0;
        if (applies && corbel__crl_lists(crl, cert) &&
            !(newest && corbel__crl_is_newer(newest, crl))) {
            return revoked(v, cert, crl);
        }
        bool is_complete =
            crl->unsupported.len == 0 && corbel__crl_coverage(crl, cert) == ALL_REASONS;
        if (applies && is_complete && !newest && !is_late(crl, cert) &&
            key_named_by(crl, cert->authority.key_id) == KEY_SAME) {
            newest = crl;
        }
    }
    return CORBEL_OK;
}

static bool is_on_any_crl(const corbel_trust_store *store, const certificate *cert)
{
    const revocation_list *crl = bucket_for(store, cert->issuer_sum)->crls;
    while (crl && !corbel__crl_lists(crl, cert)) {
        crl = crl->next;
    }
    return crl != NULL;
}

/* A root needs no CRL to vouch for it, but may have withdrawn itself. Only its signature tells it
 * from a certificate that a namesake issued, as when a CA changes its key. */
static corbel_status check_self_issued(validation *v, const certificate *cert)
{
    if (!is_on_any_crl(v->store, cert)) {
        return CORBEL_OK;
    }
    corbel_status status = corbel__check_signature(v->store, v->budget, cert, &cert->parts);
    if (status == CORBEL_ERR_SIGNATURE || status == CORBEL_ERR_CERT_UNSUPPORTED) {
        return check_without_issuer(v, cert);
    }
    if (status == CORBEL_OK) {
        status = corbel__check_revocation(v, cert, cert);
    }
    return status == CORBEL_ERR_CRL ? CORBEL_OK : status;
}

corbel_status corbel__check_anchor_revocation(validation *v, const anchor *a)
{
    /* Anchors may have signed each other, so the climb is counted. */
    const anchor *start = a;
    for (size_t i = 0; a->issuer && i < v->store->anchor_count; i++) {
        corbel_status status = corbel__check_revocation(v, &a->cert, &a->issuer->cert);
        if (status != CORBEL_OK || a->issuer == start) {
            return status;
        }
        a = a->issuer;
    }
    return a->cert.is_self_issued ? check_self_issued(v, &a->cert)
                                  : check_without_issuer(v, &a->cert);
}
