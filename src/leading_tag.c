/* Looking at the first tag of input that has not been scanned, to tell what it claims to be. */
#include "inner/bytes.h"
#include "inner/decode.h"

bool corbel__take_leading_tag(corbel_bytes *bytes, uint64_t *tag)
{
    if (bytes->len == 0 || major_of(bytes->ptr) != CORBEL_TYPE_TAG) {
        return false;
    }
    unsigned info = info_of(bytes->ptr);
    if (info > CORBEL_WIDTH_8 || argument_size(info) >= bytes->len) {
        return false;
    }
    corbel_head head;
    corbel__head_decode(bytes->ptr, &head);
    *tag = head.argument;
    *bytes = bytes_from(*bytes, 1 + argument_size(info));
    return true;
}

corbel_bytes corbel__without_self_description(corbel_bytes bytes)
{
    corbel_bytes rest = bytes;
    uint64_t tag;
    return corbel__take_leading_tag(&rest, &tag) && tag == TAG_SELF_DESCRIBED ? rest : bytes;
}
