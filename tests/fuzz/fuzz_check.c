/* A profile is the sum of its rules, and its check passes exactly when normalizing is idle.
 * Inputs in CI: 60000. */
#include "fuzz.h"

static bool passes_rule_by_rule(corbel_bytes data, corbel_profile profile)
{
    bool passes = true;
    for (corbel_profile rule = CORBEL_GENERAL; rule < CORBEL_SEQUENCE; rule <<= 1) {
        passes = passes && corbel_check(data, profile & (rule | CORBEL_SEQUENCE), ample_scratch(),
                                        NULL) == CORBEL_OK;
    }
    return passes;
}

void fuzz(corbel_bytes data)
{
    corbel_profile profile = chosen_profile();
    outcome checked = tightly(checking, data, &profile);
    bool passes = checked.status == CORBEL_OK;
    REQUIRE(checked.error.offset <= data.len && checked.requests <= 1);
    REQUIRE(passes == passes_rule_by_rule(data, profile));

    outcome normalized = amply(normalizing, data, &profile);
    REQUIRE(passes == (normalized.status == CORBEL_OK && same(normalized.output, data)));

    corbel_reader reader;
    if (profile & CORBEL_SEQUENCE) {
        corbel_read_sequence(&reader, data, profile, ample_scratch());
    } else {
        corbel_read_checked(&reader, data, profile, ample_scratch());
    }
    REQUIRE_STATUS(reader.status, checked.status);
}
