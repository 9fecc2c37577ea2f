/* Reading a date with integer operations alone. */
#include "dates.h"

#include "../../src/inner/encode.h"
#include "shape.h"

bool corbel__date_of(corbel_item date, int64_t *seconds)
{
    date = corbel_untag(date, TAG_EPOCH_DATE); /* RFC 8392 forbids the tag, but issuers send it */
    if (corbel_type_of(date) != CORBEL_TYPE_FLOAT) {
        return corbel__saturated(date, seconds);
    }
    uint64_t bits = corbel_get_float_bits(date);
    uint64_t whole;
    bool exact = true;
    if (!corbel__float_truncate(bits, &whole, &exact) || whole >= INT64_MAX) {
        whole = INT64_MAX;
    }
    *seconds = bits & DOUBLE_SIGN ? -(int64_t)whole : (int64_t)whole + !exact;
    return (bits & ~DOUBLE_SIGN) < DOUBLE_INFINITY;
}
