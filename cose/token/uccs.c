/* Unprotected claims sets (RFC 9781). */
#include "../../src/inner/bytes.h"
#include "../../src/inner/encode.h"
#include "claims_set.h"
#include "tags.h"

corbel_status corbel_uccs_encode(corbel_bytes claims, const corbel_token_rules *rules,
                                 corbel_scratch scratch, corbel_buffer *out, corbel_error *error)
{
    corbel_reader reader;
    corbel__reader_init(&reader, claims, scratch);
    corbel__open_claims(&reader, claims, rules_or_default(rules));
    out->len = 0;
    if (reader.status != CORBEL_OK) {
        return corbel__reader_verdict(&reader, error);
    }
    /* The claims may lie in out's memory, so they are moved before the tag is written. */
    corbel_buffer tag = {0};
    append_head(&tag, CORBEL_TYPE_TAG, TAG_UCCS);
    out->len = tag.len;
    corbel__append(out, claims.ptr, claims.len);
    if (out->len > out->cap) {
        return CORBEL_ERR_BUFFER;
    }
    tag = (corbel_buffer){out->ptr, tag.len, 0};
    append_head(&tag, CORBEL_TYPE_TAG, TAG_UCCS);
    return CORBEL_OK;
}

corbel_item corbel_uccs_read(corbel_reader *reader, corbel_bytes uccs,
                             const corbel_token_rules *rules, corbel_scratch scratch)
{
    corbel_bytes claims = corbel__without_self_description(uccs);
    uint64_t tag;
    if (corbel__first_tag(claims) == TAG_UCCS) {
        corbel__take_leading_tag(&claims, &tag);
    }
    corbel__reader_init(reader, uccs, scratch);
    return corbel__open_claims(reader, claims, rules_or_default(rules));
}
