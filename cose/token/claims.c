/* Opening a claims set, signed or not. */
#include "../../src/inner/bytes.h"
#include "../../src/inner/decode.h"
#include "../trip.h"
#include "rules.h"

corbel_item corbel__open_claims(corbel_reader *reader, corbel_bytes cbor,
                                const corbel_token_rules *rules)
{
    if (cbor.len == 0 || type_at(cbor.ptr) != CORBEL_TYPE_MAP) {
        corbel_reject(item_at(reader, cbor.ptr), CORBEL_ERR_CLAIMS);
    }
    corbel_item claims = corbel__open_checked(reader, cbor, CORBEL_GENERAL | rules->serialization);
    corbel__check_claims(claims, rules->claims);
    if (rules->check && corbel_exists(claims)) {
        rules->check(claims);
    }
    return claims;
}

/* Takes a leading tag off bytes, or returns UINT64_MAX. */
static uint64_t take_tag(corbel_bytes *bytes)
{
    corbel_head head;
    unsigned info = bytes->len > 0 ? *bytes->ptr & INFO_MASK : CORBEL_INDEFINITE;
    if (info > CORBEL_WIDTH_8 || type_at(bytes->ptr) != CORBEL_TYPE_TAG ||
        argument_size(info) >= bytes->len) {
        return UINT64_MAX;
    }
    corbel__head_decode(bytes->ptr, &head);
    *bytes = corbel_bytes_of(head.content, bytes->len - 1 - argument_size(info));
    return head.argument;
}

bool corbel__is_tagged_token(corbel_bytes bytes)
{
    uint64_t tag = take_tag(&bytes);
    return tag == TAG_CWT || (tag >= 16 && tag <= CORBEL_SIGN1) ||
           (tag >= 96 && tag <= CORBEL_SIGN);
}

bool corbel__is_uccs(corbel_bytes bytes)
{
    return bytes.len > 0 && (type_at(bytes.ptr) == CORBEL_TYPE_MAP || take_tag(&bytes) == TAG_UCCS);
}

corbel_status corbel__reader_verdict(const corbel_reader *reader, corbel_error *error)
{
    if (reader->status != CORBEL_OK && error) {
        *error = reader->error;
    }
    return reader->status;
}

bool corbel__starts_with(corbel_item text, const char *prefix)
{
    corbel_head string;
    if (!corbel__expect(text, TYPE_BIT(TEXT), &string)) {
        return false;
    }
    for (int c; *prefix && (c = corbel__string_next(&string)) >= 0; prefix++) {
        if (*prefix == '%' ? c < '0' || c > '9' : c != *prefix) {
            return false;
        }
    }
    return *prefix == 0;
}

corbel_status corbel_uccs_encode(corbel_bytes claims, const corbel_token_rules *rules,
                                 corbel_scratch scratch, corbel_buffer *out, corbel_error *error)
{
    corbel_reader reader;
    corbel__reader_init(&reader, claims, scratch);
    corbel__open_claims(&reader, claims, corbel__rules_or_default(rules));
    out->len = 0;
    if (reader.status != CORBEL_OK) {
        return corbel__reader_verdict(&reader, error);
    }
    append_head(out, CORBEL_TYPE_TAG, TAG_UCCS);
    corbel__append(out, claims.ptr, claims.len);
    return out->len > out->cap ? CORBEL_ERR_BUFFER : CORBEL_OK;
}

corbel_item corbel_uccs_read(corbel_reader *reader, corbel_bytes uccs,
                             const corbel_token_rules *rules, corbel_scratch scratch)
{
    corbel_bytes untagged = uccs;
    corbel__reader_init(reader, uccs, scratch);
    return corbel__open_claims(reader, take_tag(&untagged) == TAG_UCCS ? untagged : uccs,
                               corbel__rules_or_default(rules));
}
