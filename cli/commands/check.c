/* corbel check. */
#include <stdlib.h>

#include "../conversion.h"
#include "../rules.h"
#include "commands.h"

int run_check(const arguments *args)
{
    corbel_value_rules rules = rules_asked_for(args, CORBEL_GENERAL);
    cbor_parts parts = open_parts(args, rules.profile);
    do {
        checked_part(&parts, &rules);
    } while (has_more(&parts.in));
    free(parts.in.bytes);
    return 0;
}
