/* Reading extensions, times and flags. */
#include "asn1.h"

#include "../../src/inner/text.h"

bool corbel__take_flag(corbel_bytes *in, unsigned tag)
{
    corbel_bytes content;
    return corbel__der_take(in, tag, &content) && without_zeros(content).len > 0;
}

static extension_id id_of(corbel_bytes oid)
{
    bool standard = oid.len == 3 && oid.ptr[0] == 0x55 && oid.ptr[1] == 0x1d;
    return standard && oid.ptr[2] <= EXTENSION_LAST_ARC ? (extension_id)oid.ptr[2]
                                                        : EXTENSION_OTHER;
}

bool corbel__take_extension(corbel_bytes *in, extension *out)
{
    corbel_bytes fields;
    if (!corbel__der_take(in, DER_SEQUENCE, &fields) ||
        !corbel__der_take(&fields, DER_OID, &out->oid)) {
        return false;
    }
    out->id = id_of(out->oid);
    out->critical = corbel__take_flag(&fields, DER_BOOLEAN);
    return corbel__der_unwrap(fields, DER_OCTET_STRING, &out->value);
}

/* Takes two digits off text that has them. Returns -1 if they are none, or out of that range. */
static int take_two_digits(corbel_bytes *text, int min, int max)
{
    int tens = text->ptr[0] - '0';
    int ones = text->ptr[1] - '0';
    int number = 10 * tens + ones;
    *text = bytes_from(*text, 2);
    bool digits = tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9;
    return digits && number >= min && number <= max ? number : -1;
}

/* RFC 5280, 4.1.2.5: YYMMDDHHMMSSZ for the years 1950 to 2049, or the same with a century. */
bool corbel__take_time(corbel_bytes *in, int64_t *seconds)
{
    corbel_bytes text;
    bool has_century = corbel__der_take(in, DER_GENERALIZED_TIME, &text);
    if (!has_century && !corbel__der_take(in, DER_UTC_TIME, &text)) {
        return false;
    }
    if (text.len != (has_century ? 15U : 13U) || text.ptr[text.len - 1] != 'Z') {
        return false;
    }
    int century = has_century ? take_two_digits(&text, 0, 99) : 0;
    calendar_time t;
    t.year = take_two_digits(&text, 0, 99);
    t.month = take_two_digits(&text, 1, 12);
    t.day = take_two_digits(&text, 1, 31);
    t.hour = take_two_digits(&text, 0, 23);
    t.minute = take_two_digits(&text, 0, 59);
    t.second = take_two_digits(&text, 0, 59);
    if (century < 0 || t.year < 0 || t.month < 0 || t.day < 0 || t.hour < 0 || t.minute < 0 ||
        t.second < 0) {
        return false;
    }
    if (!has_century) {
        century = t.year < 50 ? 20 : 19;
    }
    t.year += 100 * century;
    *seconds = calendar_seconds(t);
    return true;
}

/* The first byte counts the bits that are unused in the last. */
unsigned corbel__named_bits(corbel_bytes content)
{
    if (content.len == 0) {
        return 0;
    }
    unsigned bits = 0;
    unsigned unused = content.ptr[0];
    for (unsigned bit = 0; bit < 16 && bit + unused < 8 * (content.len - 1); bit++) {
        if (content.ptr[1 + bit / 8] & 0x80 >> bit % 8) {
            bits |= 1U << bit;
        }
    }
    return bits;
}

bool corbel__read_authority_key(corbel_bytes value, authority_key *out)
{
    corbel_bytes in;
    corbel_bytes field;
    if (!corbel__der_unwrap(value, DER_SEQUENCE, &in)) {
        return false;
    }
    if (corbel__der_take(&in, DER_IMPLICIT, &field)) {
        out->key_id = checksum_of(field);
    }
    corbel__der_take(&in, DER_EXPLICIT + 1, &field); /* who issued the authority's certificate */
    if (corbel__der_take(&in, DER_IMPLICIT + 2, &field)) {
        out->serial = checksum_of(without_zeros(field));
    }
    return in.len == 0;
}
