/* corbel normalize. */
#include <stdlib.h>

#include "../conversion.h"
#include "../io/output.h"
#include "../profiles.h"
#include "commands.h"

int run_normalize(const arguments *args)
{
    cbor_parts parts = open_parts(args, serialization_of(args, CORBEL_DETERMINISTIC));
    output out = {.args = args, .kind = CONTENT_BINARY};
    do {
        add_output(&out, convert_part(&parts, normalize));
    } while (has_more(&parts.in));
    end_output(&out);
    free(parts.in.bytes);
    return 0;
}
