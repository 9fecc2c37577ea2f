/* Reading a certificate. */
#include "certificate.h"

#include "corbel/x509.h"
#include "name.h"

static bool read_basic_constraints(corbel_bytes value, certificate *cert)
{
    corbel_bytes in;
    corbel_bytes limit;
    if (!corbel__der_unwrap(value, DER_SEQUENCE, &in)) {
        return false;
    }
    cert->is_ca = corbel__take_flag(&in, DER_BOOLEAN);
    /* No path is as long as a limit of two bytes. */
    if (corbel__der_take_number(&in, &limit) && limit.len <= 1) {
        cert->max_path_length = limit.len > 0 ? limit.ptr[0] : 0;
    }
    return in.len == 0;
}

static bool read_extension(const extension *e, certificate *cert)
{
    corbel_bytes content;
    switch (e->id) {
    case EXTENSION_SUBJECT_KEY_ID:
        if (!corbel__der_unwrap(e->value, DER_OCTET_STRING, &content)) {
            return false;
        }
        cert->key_id = checksum_of(content);
        return true;
    case EXTENSION_KEY_USAGE:
        if (!corbel__der_unwrap(e->value, DER_BIT_STRING, &content)) {
            return false;
        }
        cert->key_usage = corbel__named_bits(content);
        return true;
    case EXTENSION_BASIC_CONSTRAINTS:
        return read_basic_constraints(e->value, cert);
    case EXTENSION_AUTHORITY_KEY_ID:
        return corbel__read_authority_key(e->value, &cert->authority);
    case EXTENSION_EXTENDED_KEY_USAGE:
        return corbel__der_unwrap(e->value, DER_SEQUENCE, &cert->extended_key_usages);
    case EXTENSION_DISTRIBUTION_POINTS:
        return corbel__der_unwrap(e->value, DER_SEQUENCE, &cert->distribution_points);
    default:
        return true;
    }
}

/* A standard extension that stood twice could be read one way here and another by the provider. */
static bool read_extensions(certificate *cert)
{
    uint64_t seen = 0;
    for (corbel_bytes in = cert->extensions; in.len > 0;) {
        extension e;
        if (!corbel__take_extension(&in, &e) || !read_extension(&e, cert)) {
            return false;
        }
        uint64_t bit = UINT64_C(1) << e.id;
        if (e.id != EXTENSION_OTHER && seen & bit) {
            return false;
        }
        seen |= bit;
    }
    return true;
}

static bool take_validity(corbel_bytes *in, certificate *cert)
{
    corbel_bytes times;
    return corbel__der_take(in, DER_SEQUENCE, &times) &&
           corbel__take_time(&times, &cert->not_before) &&
           corbel__take_time(&times, &cert->not_after) && times.len == 0;
}

/* Reads the fields that every version has, and leaves in *rest those that follow them. */
static bool read_basic_fields(corbel_bytes der, certificate *cert, corbel_bytes *rest)
{
    corbel_bytes field;
    *cert = (certificate){.der = der, .max_path_length = SIZE_MAX, .key_usage = ~0U};
    if (!corbel__der_signed_object(der, &cert->parts) ||
        !corbel__der_unwrap(cert->parts.to_be_signed, DER_SEQUENCE, rest)) {
        return false;
    }
    cert->is_version_1 = !corbel__der_take(rest, DER_EXPLICIT, &field);
    return corbel__der_take_number(rest, &cert->serial) &&
           corbel__der_take(rest, DER_SEQUENCE, &field) &&
           corbel__der_take(rest, DER_SEQUENCE, &cert->issuer) && take_validity(rest, cert) &&
           corbel__der_take(rest, DER_SEQUENCE, &cert->subject) &&
           corbel__der_take_whole(rest, DER_SEQUENCE, &cert->public_key);
}

static bool read_optional_fields(corbel_bytes in, certificate *cert)
{
    corbel_bytes field;
    corbel__der_take(&in, DER_IMPLICIT + 1, &field); /* the two unique identifiers */
    corbel__der_take(&in, DER_IMPLICIT + 2, &field);
    if (in.len == 0) {
        return true;
    }
    return corbel__der_unwrap(in, DER_EXPLICIT + 3, &field) &&
           corbel__der_unwrap(field, DER_SEQUENCE, &cert->extensions) && read_extensions(cert);
}

bool corbel__certificate_read(corbel_bytes der, certificate *out)
{
    corbel_bytes rest;
    if (!read_basic_fields(der, out, &rest) || !read_optional_fields(rest, out)) {
        return false;
    }
    out->der_sum = checksum_of(der);
    out->serial_sum = checksum_of(out->serial);
    out->issuer_sum = corbel__name_checksum(out->issuer);
    out->subject_sum = corbel__name_checksum(out->subject);
    out->is_self_issued = corbel__names_match(out->issuer, out->subject);
    return true;
}

/* The extensions are not read, so that a certificate which is refused for one can still be shown.
 */
corbel_status corbel_x509_summarize(corbel_bytes certificate_der, corbel_x509_summary *out)
{
    certificate cert;
    corbel_bytes rest;
    memset(out, 0, sizeof *out);
    if (!read_basic_fields(certificate_der, &cert, &rest)) {
        return CORBEL_ERR_CERT_MALFORMED;
    }
    corbel__name_to_text(cert.subject, out->subject, sizeof out->subject);
    corbel__name_to_text(cert.issuer, out->issuer, sizeof out->issuer);
    out->not_before = cert.not_before;
    out->not_after = cert.not_after;
    return CORBEL_OK;
}

bool corbel__may_have_issued(const certificate *issuer, const certificate *subject)
{
    const authority_key *named = &subject->authority;
    if (named->key_id && issuer->key_id && named->key_id != issuer->key_id) {
        return false;
    }
    if (named->serial && named->serial != issuer->serial_sum) {
        return false;
    }
    return issuer->subject_sum == subject->issuer_sum;
}

bool corbel__lists_oid(corbel_bytes list, corbel_bytes oid)
{
    corbel_bytes listed;
    while (corbel__der_take(&list, DER_OID, &listed)) {
        if (bytes_equal(listed, oid)) {
            return true;
        }
    }
    return false;
}

static bool goes_unchecked(const extension *e, bool constraints_are_checked)
{
    static const corbel_bytes netscape_cert_type =
        BYTES_OF_LITERAL("\x60\x86\x48\x01\x86\xf8\x42\x01\x01");
    switch (e->id) {
    case EXTENSION_KEY_USAGE:
    case EXTENSION_BASIC_CONSTRAINTS:
    case EXTENSION_EXTENDED_KEY_USAGE:
    case EXTENSION_DISTRIBUTION_POINTS:
    case EXTENSION_SUBJECT_ALT_NAME: /* these two restrict nothing by themselves */
    case EXTENSION_POLICIES:
        return false;
    case EXTENSION_NAME_CONSTRAINTS:
    case EXTENSION_POLICY_CONSTRAINTS:
        return !constraints_are_checked;
    case EXTENSION_POLICY_MAPPINGS:
    case EXTENSION_INHIBIT_ANY_POLICY:
        return e->critical && !constraints_are_checked;
    default:
        return e->critical && !bytes_equal(e->oid, netscape_cert_type);
    }
}

bool corbel__find_unchecked_extension(const certificate *cert, bool constraints_are_checked,
                                      corbel_bytes allowed, extension *found)
{
    for (corbel_bytes in = cert->extensions; corbel__take_extension(&in, found);) {
        if (goes_unchecked(found, constraints_are_checked) &&
            !corbel__lists_oid(allowed, found->oid)) {
            return true;
        }
    }
    return false;
}
