/* corbel check. */
#include <stdlib.h>

#include "../conversion.h"
#include "../profiles.h"
#include "commands.h"

int run_check(const arguments *args)
{
    cbor_parts parts = open_parts(args, serialization_of(args, CORBEL_GENERAL));
    do {
        convert_part(&parts, check);
    } while (has_more(&parts.in));
    free(parts.in.bytes);
    return 0;
}
