/* Path validation by mbedTLS, at the caller's time. */
#include "corbel/x509.h"

#include <mbedtls/platform.h>
#include <mbedtls/x509_crt.h>

#include "../../../src/inner/bytes.h"
#include "../../calendar.h"
#include "../../key/formats.h"
#include "../../key/pem.h"
#include "keys.h"

enum { FIRST_YEAR = 1, LAST_YEAR = 9999, MAX_RETRIES = 8 };

static int64_t seconds_of(const mbedtls_x509_time *t)
{
    return calendar_seconds((calendar_time){t->year, t->mon, t->day, t->hour, t->min, t->sec});
}

/* mbedTLS knows only the system's clock, and also lets it steer the choice among issuers. So each
 * period is judged here, and replaced by one that gets the same verdict at any time. */
static void judge_period(mbedtls_x509_time *from, mbedtls_x509_time *to, int64_t now)
{
    static const mbedtls_x509_time first = {FIRST_YEAR, 1, 1, 0, 0, 0};
    static const mbedtls_x509_time last = {LAST_YEAR, 12, 31, 0, 0, 0};
    *from = now < seconds_of(from) ? last : first;
    *to = to->year != 0 && now > seconds_of(to) ? first : last; /* a CRL need not have an end */
}

/* Gives those verdicts also in a build of mbedTLS that has no clock and so checks no dates. */
static int flag_dates(void *context, mbedtls_x509_crt *crt, int depth, uint32_t *flags)
{
    (void)depth;
    *flags |= crt->valid_to.year == FIRST_YEAR ? MBEDTLS_X509_BADCERT_EXPIRED : 0;
    *flags |= crt->valid_from.year == LAST_YEAR ? MBEDTLS_X509_BADCERT_FUTURE : 0;
    for (const mbedtls_x509_crl *crl = context; crl; crl = crl->next) {
        if ((crl->next_update.year == FIRST_YEAR || crl->this_update.year == LAST_YEAR) &&
            bytes_equal(corbel_bytes_of(crl->issuer_raw.p, crl->issuer_raw.len),
                        corbel_bytes_of(crt->issuer_raw.p, crt->issuer_raw.len))) {
            *flags |= MBEDTLS_X509_BADCRL_EXPIRED;
        }
    }
    return 0;
}

/* mbedTLS refuses a key that is marked as for PSS alone, as C2PA's are. Such a certificate is
 * parsed from a copy that has the plain RSA identifier, while its signature is checked over the
 * original bytes. */
static int parse_relabelled(mbedtls_x509_crt *list, corbel_bytes der, const certificate *parts,
                            corbel_key_data *key)
{
    corbel_buffer copy = {mbedtls_calloc(1, der.len + 16), der.len + 16, 0};
    if (!copy.ptr) {
        return MBEDTLS_ERR_X509_ALLOC_FAILED;
    }
    corbel_bytes tbs = parts->tbs;
    corbel__der_take(&tbs, DER_SEQUENCE, &tbs);
    size_t before = (size_t)(parts->public_key.ptr - tbs.ptr);
    corbel_bytes after = bytes_from(tbs, before + parts->public_key.len);
    corbel_bytes signature = bytes_from(der, (size_t)(tbs.ptr + tbs.len - der.ptr));
    key->pss_only = false;

    size_t outer = corbel__der_open(&copy, DER_SEQUENCE);
    size_t inner = corbel__der_open(&copy, DER_SEQUENCE);
    corbel__append(&copy, tbs.ptr, before);
    corbel__write_der(&copy, key);
    corbel__append(&copy, after.ptr, after.len);
    corbel__der_close(&copy, inner);
    corbel__append(&copy, signature.ptr, signature.len);
    corbel__der_close(&copy, outer);
    int result = copy.len <= copy.cap ? mbedtls_x509_crt_parse_der(list, copy.ptr, copy.len)
                                      : MBEDTLS_ERR_X509_INVALID_FORMAT;
    mbedtls_free(copy.ptr);
    return result;
}

/* The certificate has to outlive the list. */
static corbel_status add_certificate(mbedtls_x509_crt *list, corbel_bytes der, int64_t now)
{
    certificate parts;
    corbel_key_data key;
    if (!corbel__der_certificate(der, &parts)) {
        return CORBEL_ERR_CERT_MALFORMED;
    }
    bool relabel = corbel__read_der(der, &key, NULL) == CORBEL_OK && key.pss_only;
    int result = relabel ? parse_relabelled(list, der, &parts, &key)
                         : mbedtls_x509_crt_parse_der_nocopy(list, der.ptr, der.len);
    if (result != 0) {
        return result == MBEDTLS_ERR_X509_ALLOC_FAILED ? CORBEL_ERR_PROVIDER_MEMORY
                                                       : CORBEL_ERR_CERT_UNSUPPORTED;
    }
    while (list->next) {
        list = list->next;
    }
    list->tbs.p = (uint8_t *)parts.tbs.ptr;
    list->tbs.len = parts.tbs.len;
    judge_period(&list->valid_from, &list->valid_to, now);
    return CORBEL_OK;
}

/* The place of the first certificate, from `from` on, whose subject is that name; else `count`. */
static size_t find_subject(const corbel_bytes *ders, size_t from, size_t count, corbel_bytes name)
{
    certificate parts;
    while (from < count &&
           !(corbel__der_certificate(ders[from], &parts) && bytes_equal(parts.subject, name))) {
        from++;
    }
    return from;
}

static void move_up(corbel_bytes *ders, size_t from, size_t to)
{
    corbel_bytes moved = ders[from];
    memmove(ders + to + 1, ders + to, (from - to) * sizeof *ders);
    ders[to] = moved;
}

/* mbedTLS seeks an issuer only later in the list, so those that a certificate names are brought up
 * behind it. An issuer that mbedTLS cannot parse leads nowhere, and is left out. */
static corbel_status add_chain(mbedtls_x509_crt *list, const corbel_bytes *given, size_t count,
                               int64_t now)
{
    corbel_bytes ders[2 * CORBEL_MAX_CERTIFICATES];
    memcpy(ders, given, count * sizeof *ders);
    for (size_t i = 0, placed = 1; i < count; i++) {
        corbel_status status = add_certificate(list, ders[i], now);
        if (status != CORBEL_OK && (i == 0 || status == CORBEL_ERR_PROVIDER_MEMORY)) {
            return status;
        }
        placed = placed > i ? placed : i + 1;
        certificate child;
        for (size_t j; status == CORBEL_OK && corbel__der_certificate(ders[i], &child) &&
                       (j = find_subject(ders, placed, count, child.issuer)) < count;) {
            move_up(ders, j, placed++);
        }
    }
    return CORBEL_OK;
}

/* An anchor that mbedTLS cannot parse is passed over, as system bundles hold some. */
static corbel_status add_anchors(mbedtls_x509_crt *list, const corbel_trust *trust,
                                 corbel_buffer *room)
{
    corbel_status result = CORBEL_ERR_ANCHORS;
    bundle objects = {.rest = trust->anchors};
    corbel_status found;
    for (size_t start = 0;
         (found = corbel__bundle_next(&objects, "CERTIFICATE", room)) == CORBEL_OK;
         start = room->len) {
        corbel_status status = add_certificate(
            list, corbel_bytes_of(room->ptr + start, room->len - start), trust->now);
        if (status == CORBEL_ERR_PROVIDER_MEMORY) {
            return status;
        }
        result = status == CORBEL_OK ? status : result;
    }
    return found == CORBEL_ERR_NOT_FOUND ? result : CORBEL_ERR_ANCHORS;
}

static corbel_status add_crls(mbedtls_x509_crl *list, const corbel_trust *trust,
                              corbel_buffer *room)
{
    bundle objects = {.rest = trust->crls};
    corbel_status status;
    size_t start = room->len;
    while ((status = corbel__bundle_next(&objects, "CRL", room)) == CORBEL_OK &&
           mbedtls_x509_crl_parse_der(list, room->ptr + start, room->len - start) == 0) {
        start = room->len;
    }
    for (mbedtls_x509_crl *crl = list; crl && crl->version != 0; crl = crl->next) {
        judge_period(&crl->this_update, &crl->next_update, trust->now);
    }
    bool any = list->version != 0 || trust->crls.len == 0;
    return status == CORBEL_ERR_NOT_FOUND && any ? CORBEL_OK : CORBEL_ERR_CRL;
}

static corbel_status verdict_of(int result, uint32_t flags)
{
    static const struct {
        uint32_t flags;
        corbel_status status;
    } verdicts[] = {
        {MBEDTLS_X509_BADCERT_NOT_TRUSTED, CORBEL_ERR_CERT_UNTRUSTED},
        {MBEDTLS_X509_BADCERT_REVOKED, CORBEL_ERR_CERT_REVOKED},
        {MBEDTLS_X509_BADCERT_EXPIRED, CORBEL_ERR_CERT_EXPIRED},
        {MBEDTLS_X509_BADCERT_FUTURE, CORBEL_ERR_CERT_NOT_YET_VALID},
        {MBEDTLS_X509_BADCERT_BAD_MD | MBEDTLS_X509_BADCERT_BAD_PK | MBEDTLS_X509_BADCERT_BAD_KEY,
         CORBEL_ERR_CERT_UNSUPPORTED},
    };
    if (result == 0) {
        return CORBEL_OK;
    }
    for (size_t i = 0; i < sizeof verdicts / sizeof *verdicts; i++) {
        if (flags & verdicts[i].flags) {
            return verdicts[i].status;
        }
    }
    return CORBEL_ERR_CRL; /* every flag that is left is about one */
}

static corbel_status verify(mbedtls_x509_crt *chain, mbedtls_x509_crt *anchors,
                            mbedtls_x509_crl *crls)
{
    uint32_t flags = 0;
    crls = crls->version != 0 ? crls : NULL;
    int result = mbedtls_x509_crt_verify(chain, anchors, crls, NULL, &flags, flag_dates, crls);
    corbel_status status = verdict_of(result, flags);
    if (status == CORBEL_OK &&
        mbedtls_x509_crt_check_key_usage(chain, MBEDTLS_X509_KU_DIGITAL_SIGNATURE) != 0 &&
        mbedtls_x509_crt_check_key_usage(chain, MBEDTLS_X509_KU_NON_REPUDIATION) != 0) {
        return CORBEL_ERR_CERT_USAGE;
    }
    return status;
}

static corbel_status try_chain(const corbel_bytes *ders, size_t count, mbedtls_x509_crt *anchors,
                               mbedtls_x509_crl *crls, int64_t now)
{
    mbedtls_x509_crt chain;
    mbedtls_x509_crt_init(&chain);
    corbel_status status = add_chain(&chain, ders, count, now);
    status = status == CORBEL_OK ? verify(&chain, anchors, crls) : status;
    mbedtls_x509_crt_free(&chain);
    return status;
}

/* Of issuers with one name, cross-signed or re-keyed, mbedTLS takes the first and never turns back.
 * So each later one gets a turn at the front. The verdict is that of the order given. */
static corbel_status try_chains(const corbel_bytes *given, size_t count, mbedtls_x509_crt *anchors,
                                mbedtls_x509_crl *crls, int64_t now)
{
    corbel_bytes ders[2 * CORBEL_MAX_CERTIFICATES];
    memcpy(ders, given, count * sizeof *ders);
    corbel_status status = try_chain(ders, count, anchors, crls, now);
    for (size_t i = 2, retries = 0; status != CORBEL_OK && i < count && retries < MAX_RETRIES;
         i++) {
        certificate parts;
        if (corbel__der_certificate(ders[i], &parts) &&
            find_subject(ders, 1, i, parts.subject) < i) {
            move_up(ders, i, 1);
            status = try_chain(ders, count, anchors, crls, now) == CORBEL_OK ? CORBEL_OK : status;
            retries++;
        }
    }
    return status;
}

corbel_status corbel_x509_validate(const corbel_trust *trust, const corbel_bytes *certificates,
                                   size_t count)
{
    if (count == 0 || count > 2 * (size_t)CORBEL_MAX_CERTIFICATES) {
        return count == 0 ? CORBEL_ERR_CERT_MISSING : CORBEL_ERR_CERT_COUNT;
    }
    corbel_status status =
        trust->now != 0 ? corbel__psa_status(psa_crypto_init()) : CORBEL_ERR_NO_TIME;
    if (status != CORBEL_OK) {
        return status;
    }
    size_t size = trust->anchors.len + trust->crls.len + 1;
    corbel_buffer room = {mbedtls_calloc(1, size), size, 0};
    if (!room.ptr) {
        return CORBEL_ERR_PROVIDER_MEMORY;
    }
    mbedtls_x509_crt anchors;
    mbedtls_x509_crl crls;
    mbedtls_x509_crt_init(&anchors);
    mbedtls_x509_crl_init(&crls);
    if ((status = add_anchors(&anchors, trust, &room)) == CORBEL_OK &&
        (status = add_crls(&crls, trust, &room)) == CORBEL_OK) {
        status = try_chains(certificates, count, &anchors, &crls, trust->now);
    }
    mbedtls_x509_crt_free(&anchors);
    mbedtls_x509_crl_free(&crls);
    mbedtls_free(room.ptr);
    return status;
}
