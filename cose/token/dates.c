/* Reading a date with integer operations alone. */
#include "dates.h"

#include "shape.h"

bool corbel__date_at(const uint8_t *at, int64_t *seconds)
{
    corbel_head head;
    corbel__integer_head(at, &head);
    if (head.type == CORBEL_TYPE_TAG && head.argument == TAG_EPOCH_DATE) {
        at = head.content; /* RFC 8392 forbids the tag, but issuers send it */
        corbel__head_decode(at, &head);
    }
    if (type_at(at) == CORBEL_TYPE_FLOAT) {
        return corbel__float_ceiling(&head, seconds);
    }
    *seconds = saturated_argument(&head);
    return is_integer(head.type);
}
