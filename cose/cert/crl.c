/* Reading a CRL, and asking it about a certificate. */
#include "crl.h"

#include "name.h"

typedef struct {
    corbel_bytes serial;
    bool is_reinstated;
    corbel_bytes unsupported;
} entry;

static bool take_entry(corbel_bytes *entries, entry *out)
{
    static const corbel_bytes remove_from_crl = BYTES_OF_LITERAL("\x0a\x01\x08");
    corbel_bytes in;
    corbel_bytes extensions = {0};
    int64_t date;
    *out = (entry){0};
    if (!corbel__der_take(entries, DER_SEQUENCE, &in) ||
        !corbel__der_take_number(&in, &out->serial) || !corbel__take_time(&in, &date)) {
        return false;
    }
    corbel__der_take(&in, DER_SEQUENCE, &extensions);
    while (extensions.len > 0) {
        extension e;
        if (!corbel__take_extension(&extensions, &e)) {
            return false;
        }
        if (e.id == EXTENSION_REASON_CODE) {
            out->is_reinstated = bytes_equal(e.value, remove_from_crl);
        } else if (e.critical) {
            out->unsupported = e.oid;
        }
    }
    return in.len == 0;
}

static bool check_entries(revocation_list *crl)
{
    for (corbel_bytes in = crl->entries; in.len > 0; crl->entry_count++) {
        entry e;
        if (!take_entry(&in, &e)) {
            return false;
        }
        if (e.unsupported.len > 0) {
            crl->unsupported = e.unsupported;
        }
    }
    return true;
}

/* RFC 5280, 5.2.5. An indirect list speaks for other issuers too, which is not handled. */
static bool read_scope(const extension *e, revocation_list *crl)
{
    corbel_bytes in;
    corbel_bytes reasons;
    if (crl->scope.ptr || !corbel__der_unwrap(e->value, DER_SEQUENCE, &in)) {
        return false;
    }
    crl->scope = in;
    corbel__der_take(&in, DER_EXPLICIT, &crl->point_name);
    bool only_end_entities = corbel__take_flag(&in, DER_IMPLICIT + 1);
    bool only_cas = corbel__take_flag(&in, DER_IMPLICIT + 2);
    if (corbel__der_take(&in, DER_IMPLICIT + 3, &reasons)) {
        crl->reasons &= corbel__named_bits(reasons);
    }
    if (corbel__take_flag(&in, DER_IMPLICIT + 4)) {
        crl->unsupported = e->oid;
    }
    bool only_attributes = corbel__take_flag(&in, DER_IMPLICIT + 5);
    crl->omits_cas = only_end_entities || only_attributes;
    crl->omits_end_entities = only_cas || only_attributes;
    return in.len == 0;
}

static bool read_extension(const extension *e, revocation_list *crl)
{
    corbel_bytes value = e->value;
    switch (e->id) {
    case EXTENSION_AUTHORITY_KEY_ID:
        return corbel__read_authority_key(value, &crl->authority);
    case EXTENSION_CRL_NUMBER:
        return corbel__der_take_number(&value, &crl->number);
    case EXTENSION_ISSUING_POINT:
        return read_scope(e, crl);
    default:
        if (e->critical || e->id == EXTENSION_DELTA_CRL) {
            crl->unsupported = e->oid;
        }
        return true;
    }
}

static bool read_extensions(corbel_bytes in, revocation_list *crl)
{
    if (!corbel__der_unwrap(in, DER_EXPLICIT, &in) || !corbel__der_unwrap(in, DER_SEQUENCE, &in)) {
        return false;
    }
    while (in.len > 0) {
        extension e;
        if (!corbel__take_extension(&in, &e) || !read_extension(&e, crl)) {
            return false;
        }
    }
    return true;
}

static bool read_to_be_signed(corbel_bytes in, revocation_list *crl)
{
    corbel_bytes field;
    corbel__der_take(&in, DER_INTEGER, &field); /* the version, if it is not 1 */
    if (!corbel__der_take(&in, DER_SEQUENCE, &field) ||
        !corbel__der_take(&in, DER_SEQUENCE, &crl->issuer) ||
        !corbel__take_time(&in, &crl->this_update)) {
        return false;
    }
    bool has_next_update =
        in.len > 0 && (in.ptr[0] == DER_UTC_TIME || in.ptr[0] == DER_GENERALIZED_TIME);
    if (has_next_update && !corbel__take_time(&in, &crl->next_update)) {
        return false;
    }
    corbel__der_take(&in, DER_SEQUENCE, &crl->entries);
    return check_entries(crl) && (in.len == 0 || read_extensions(in, crl));
}

bool corbel__crl_read(corbel_bytes der, revocation_list *out)
{
    corbel_bytes fields;
    *out = (revocation_list){.next_update = INT64_MAX, .reasons = ALL_REASONS};
    if (!corbel__der_signed_object(der, &out->parts) ||
        !corbel__der_unwrap(out->parts.to_be_signed, DER_SEQUENCE, &fields) ||
        !read_to_be_signed(fields, out)) {
        return false;
    }
    out->der_sum = checksum_of(der);
    out->issuer_sum = corbel__name_checksum(out->issuer);
    return true;
}

/* The slot that has the serial number, or else the free one where it belongs. Over half the slots
 * are free, so the search ends. */
static size_t slot_for(const revocation_list *crl, corbel_bytes serial)
{
    size_t slot = (size_t)(checksum_of(serial) % serial_slots(crl));
    while (crl->serials[slot].ptr && !bytes_equal(crl->serials[slot], serial)) {
        slot = (slot + 1) % serial_slots(crl);
    }
    return slot;
}

void corbel__crl_index(revocation_list *crl, corbel_bytes *slots)
{
    entry e;
    crl->serials = slots;
    for (corbel_bytes in = crl->entries; take_entry(&in, &e);) {
        if (!e.is_reinstated) {
            slots[slot_for(crl, e.serial)] = e.serial;
        }
    }
}

bool corbel__crl_lists(const revocation_list *crl, const certificate *cert)
{
    return crl->serials[slot_for(crl, cert->serial)].ptr != NULL;
}

static bool has_element(corbel_bytes list, unsigned tag, corbel_bytes content)
{
    unsigned listed_tag;
    corbel_bytes listed;
    while (corbel__der_take_any(&list, &listed_tag, &listed)) {
        if (listed_tag == tag && bytes_equal(listed, content)) {
            return true;
        }
    }
    return false;
}

/* A DistributionPointName is a list of names, any of which will do, or one relative name. */
static bool is_same_point(corbel_bytes a, corbel_bytes b)
{
    corbel_bytes names;
    corbel_bytes other_names;
    if (!corbel__der_unwrap(a, DER_EXPLICIT, &names) ||
        !corbel__der_unwrap(b, DER_EXPLICIT, &other_names)) {
        return bytes_equal(a, b);
    }
    unsigned tag;
    corbel_bytes name;
    while (corbel__der_take_any(&names, &tag, &name)) {
        if (has_element(other_names, tag, name)) {
            return true;
        }
    }
    return false;
}

/* RFC 5280, 6.3.3, steps b and d. */
unsigned corbel__crl_coverage(const revocation_list *crl, const certificate *cert)
{
    if (cert->is_ca ? crl->omits_cas : crl->omits_end_entities) {
        return 0;
    }
    if (crl->point_name.len == 0) {
        return crl->reasons;
    }
    unsigned covered = 0;
    corbel_bytes point;
    for (corbel_bytes in = cert->distribution_points;
         corbel__der_take(&in, DER_SEQUENCE, &point);) {
        corbel_bytes name;
        corbel_bytes reasons;
        if (corbel__der_take(&point, DER_EXPLICIT, &name) && is_same_point(crl->point_name, name)) {
            bool has_reasons = corbel__der_take(&point, DER_IMPLICIT + 1, &reasons);
            covered |= has_reasons ? corbel__named_bits(reasons) : ALL_REASONS;
        }
    }
    return covered & crl->reasons;
}

bool corbel__crl_is_newer(const revocation_list *a, const revocation_list *b)
{
    if (a->this_update != b->this_update) {
        return a->this_update > b->this_update;
    }
    if (a->number.len != b->number.len) {
        return a->number.len > b->number.len;
    }
    return a->number.len > 0 && memcmp(a->number.ptr, b->number.ptr, a->number.len) > 0;
}
