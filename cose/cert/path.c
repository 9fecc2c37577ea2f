/* Path building (RFC 4158).
 *
 * Candidate paths are put together by names and key identifiers alone, which costs no cryptography,
 * and only one that reaches an anchor is validated. Short paths come first: a depth-first search is
 * run for each length in turn, so that certificates which lead in circles cannot use up the budget
 * before the plain path is met. Every step and every signature check is paid for out of the
 * message's budget, so the work is bounded whatever the certificates are. */
#include "path.h"

#include "../outcome.h"
#include "checks.h"
#include "fault.h"
#include "name.h"
#include "revocation.h"

/* The most certificates in a pool. */
enum { POOL_MAX = 3 * CORBEL_MAX_CERTIFICATES };

typedef struct {
    validation *v;
    const certificate *intermediates[POOL_MAX]; /* of the pool: sound, distinct and no anchors */
    size_t intermediate_count;

    const certificate *path[PATH_MAX_LENGTH];
    size_t next_candidate[PATH_MAX_LENGTH]; /* for the issuer of each */
    const certificate *furthest;            /* the end of the longest path that there was */
    bool is_settled;                        /* no other path could change the verdict */

    corbel_status verdict; /* CORBEL_ERR_NOT_FOUND until a path has been tried */
    corbel_x509_fault fault;
} path_search;

/* RFC 5280, 6.1.4, steps k to n. A version 1 certificate has no extensions to say that it is a CA,
 * which is taken on trust from an anchor. */
static corbel_status check_authority(validation *v, const certificate *const *path, size_t count)
{
    size_t cas_below = 0;
    for (size_t i = 1; i < count; i++) {
        const certificate *ca = path[i];
        const char *reason = NULL;
        if (!ca->is_ca && !(ca->is_version_1 && i == count - 1)) {
            reason = "is not a CA";
        } else if (!(ca->key_usage & USAGE_KEY_CERT_SIGN)) {
            reason = "lacks the key usage keyCertSign";
        } else if (cas_below > ca->max_path_length) {
            reason = "has more CAs below it than its pathLenConstraint allows";
        }
        if (reason) {
            return corbel__fault(&v->fault, CORBEL_ERR_CERT_UNTRUSTED, ca->subject, reason);
        }
        cas_below += !ca->is_self_issued;
    }
    return CORBEL_OK;
}

static corbel_status check_dates(validation *v, const certificate *cert)
{
    if (v->cert_time > cert->not_after) {
        return corbel__fault_on(&v->fault, CORBEL_ERR_CERT_EXPIRED, cert->subject,
                                "was valid until", cert->not_after);
    }
    if (v->cert_time < cert->not_before) {
        return corbel__fault_on(&v->fault, CORBEL_ERR_CERT_NOT_YET_VALID, cert->subject,
                                "is valid from", cert->not_before);
    }
    return CORBEL_OK;
}

/* Revocation and dates, which mean something only once the signatures are known to be good. */
static corbel_status check_standing(path_search *s, size_t count, const anchor *end)
{
    for (size_t i = 0; i < count; i++) {
        corbel_status status = i + 1 < count
                                   ? corbel__check_revocation(s->v, s->path[i], s->path[i + 1])
                                   : corbel__check_anchor_revocation(s->v, end);
        if (status == CORBEL_OK || status == CORBEL_ERR_CRL) {
            corbel_status dates = check_dates(s->v, s->path[i]);
            status = dates != CORBEL_OK ? dates : status;
        }
        if (status != CORBEL_OK) {
            s->is_settled = i == 0 && status != CORBEL_ERR_CRL; /* the signer is in every path */
            return status;
        }
    }
    return CORBEL_OK;
}

static unsigned progress_of(corbel_status status)
{
    switch (status) {
    case CORBEL_ERR_NOT_FOUND:
        return 0;
    case CORBEL_ERR_CERT_UNTRUSTED:
        return 1;
    case CORBEL_ERR_CERT_UNSUPPORTED:
        return 2;
    case CORBEL_ERR_CERT_BUDGET:
        return 3;
    default:
        return 4;
    }
}

static void record(path_search *s, corbel_status status)
{
    bool is_final = status == CORBEL_OK || is_inconclusive(status);
    if (is_final || progress_of(status) > progress_of(s->verdict)) {
        s->verdict = status;
        s->fault = s->v->fault;
    }
    if (is_final || status == CORBEL_ERR_CERT_BUDGET) {
        s->is_settled = true;
    }
}

/* Tries the first `count` certificates of the path, the last of which is that anchor's. */
static void try_path(path_search *s, size_t count, const anchor *end)
{
    validation *v = s->v;
    corbel_status status = check_authority(v, s->path, count);
    if (status == CORBEL_OK) {
        status = corbel__check_path(v->store, v->budget, s->path, count, &v->fault);
    }
    if (status == CORBEL_OK) {
        status = check_standing(s, count, end);
    }
    record(s, status);
}

static void take_step(path_search *s)
{
    if (s->v->budget->steps == 0) {
        record(s, CORBEL_ERR_CERT_BUDGET);
    } else {
        s->v->budget->steps--;
    }
}

/* Tries each anchor after the first `length` certificates of the path. */
static void try_anchors(path_search *s, size_t length)
{
    const certificate *last = s->path[length - 1];
    const anchor *a = bucket_for(s->v->store, last->issuer_sum)->anchors;
    for (; a && !s->is_settled; a = a->next) {
        if (corbel__may_have_issued(&a->cert, last)) {
            s->path[length] = &a->cert;
            try_path(s, length + 1, a);
        }
    }
}

static bool contains(const certificate *const *list, size_t count, const certificate *cert)
{
    for (size_t i = 0; i < count; i++) {
        if (list[i] == cert) {
            return true;
        }
    }
    return false;
}

/* The next intermediate that may follow the first `length` certificates of the path, or NULL. */
static const certificate *next_issuer(path_search *s, size_t length)
{
    size_t *next = &s->next_candidate[length - 1];
    while (*next < s->intermediate_count) {
        const certificate *candidate = s->intermediates[(*next)++];
        if (corbel__may_have_issued(candidate, s->path[length - 1]) &&
            !contains(s->path, length, candidate)) {
            return candidate;
        }
    }
    return NULL;
}

/* Tries every path that has `target` certificates before its anchor. Returns whether there was any
 * such start of a path, since only then can there be a longer one. */
static bool try_paths_of_length(path_search *s, size_t target)
{
    bool reached = false;
    size_t length = 1;
    s->next_candidate[0] = 0;
    while (length > 0 && !s->is_settled) {
        if (length == target) {
            s->furthest = s->path[length - 1];
            reached = true;
            try_anchors(s, length);
            length--;
            continue;
        }
        const certificate *issuer = next_issuer(s, length);
        if (!issuer) {
            length--;
            continue;
        }
        take_step(s);
        s->path[length] = issuer;
        s->next_candidate[length] = 0;
        length++;
    }
    return reached;
}

static void list_intermediates(path_search *s)
{
    const validation *v = s->v;
    for (size_t i = 0; i < v->pool_count && i < POOL_MAX; i++) {
        const certificate *cert = &v->pool[i];
        bool is_new = cert->der.ptr && !anchor_equal_to(v->store, cert) &&
                      !is_same_certificate(cert, s->path[0]);
        for (size_t j = 0; j < s->intermediate_count && is_new; j++) {
            is_new = !is_same_certificate(cert, s->intermediates[j]);
        }
        if (is_new) {
            s->intermediates[s->intermediate_count++] = cert;
        }
    }
}

static corbel_status report_dead_end(validation *v, const certificate *last)
{
    corbel__fault(&v->fault, CORBEL_ERR_CERT_UNTRUSTED, last->subject,
                  "has an issuer that is not trusted:");
    corbel__name_to_text(last->issuer, v->fault.detail, sizeof v->fault.detail);
    return CORBEL_ERR_CERT_UNTRUSTED;
}

corbel_status corbel__find_path(validation *v, const certificate *signer)
{
    if (!signer->der.ptr) {
        return CORBEL_ERR_CERT_MALFORMED;
    }
    if (v->budget->checks == 0 || v->budget->steps == 0) {
        return CORBEL_ERR_CERT_BUDGET;
    }
    path_search s = {.v = v, .path = {signer}, .furthest = signer, .verdict = CORBEL_ERR_NOT_FOUND};
    const anchor *pinned = anchor_equal_to(v->store, signer);
    if (pinned) {
        try_path(&s, 1, pinned);
    } else {
        list_intermediates(&s);
        size_t length = 1;
        while (length < PATH_MAX_LENGTH && try_paths_of_length(&s, length)) {
            length++;
        }
    }
    if (s.verdict == CORBEL_ERR_NOT_FOUND) {
        return report_dead_end(v, s.furthest);
    }
    v->fault = s.fault;
    return s.verdict;
}
