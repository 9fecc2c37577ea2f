/* Looking at the first tag of input that has not been scanned, to tell what it claims to be. */
#include "grammar.h"

bool corbel__take_leading_tag(corbel_bytes *bytes, uint64_t *tag)
{
    corbel_head head;
    if (bytes->len == 0 || major_of(bytes->ptr) != CORBEL_TYPE_TAG ||
        read_head(bytes->ptr, end_of(*bytes), &head) != CORBEL_OK) {
        return false;
    }
    *tag = head.argument;
    *bytes = bytes_from(*bytes, (size_t)(head.content - bytes->ptr));
    return true;
}

corbel_bytes corbel__without_self_description(corbel_bytes bytes)
{
    corbel_bytes rest = bytes;
    uint64_t tag;
    return corbel__take_leading_tag(&rest, &tag) && tag == TAG_SELF_DESCRIBED ? rest : bytes;
}
