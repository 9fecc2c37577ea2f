/* The tags that tokens begin with. */
#include "tags.h"

#include "../../src/inner/decode.h"

uint64_t corbel__first_tag(corbel_bytes bytes)
{
    uint64_t tag;
    bytes = corbel__without_self_description(bytes);
    return corbel__take_leading_tag(&bytes, &tag) ? tag : UINT64_MAX;
}

/* Messages that are encrypted or have recipients count, so that they are refused by name. */
bool corbel__is_token_tag(uint64_t tag)
{
    static const uint8_t tags[] = {16, 17, 18, 61, 96, 97, 98};
    return tag <= UINT8_MAX && memchr(tags, (int)tag, sizeof tags);
}

bool corbel__is_tagged_token(corbel_bytes bytes)
{
    return corbel__is_token_tag(corbel__first_tag(bytes));
}

bool corbel__is_uccs(corbel_bytes bytes)
{
    bytes = corbel__without_self_description(bytes);
    return bytes.len > 0 &&
           (major_of(bytes.ptr) == CORBEL_TYPE_MAP || corbel__first_tag(bytes) == TAG_UCCS);
}
