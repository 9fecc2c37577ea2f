/* corbel normalize. */
#include <stdlib.h>

#include "../conversion.h"
#include "../io/output.h"
#include "../rules.h"
#include "commands.h"

int run_normalize(const arguments *args)
{
    corbel_value_rules rules = rules_asked_for(args, CORBEL_DETERMINISTIC);
    cbor_parts parts = open_parts(args, rules.profile);
    output out = {.args = args, .kind = CONTENT_BINARY};
    do {
        add_output(&out, normalized_part(&parts, &rules));
    } while (has_more(&parts.in));
    end_output(&out);
    free(parts.in.bytes);
    return 0;
}
