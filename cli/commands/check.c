/* corbel check. */
#include <stdlib.h>

#include "../conversion.h"
#include "../profiles.h"
#include "commands.h"

static corbel_status check(corbel_bytes cbor, corbel_profile profile, workspace *work)
{
    return corbel_check(cbor, profile, work->scratch, &work->error);
}

int run_check(const arguments *args)
{
    cbor_parts parts = open_parts(args, serialization_of(args, CORBEL_GENERAL));
    do {
        convert_part(&parts, check);
    } while (has_more(&parts.in));
    free(parts.in.bytes);
    return 0;
}
