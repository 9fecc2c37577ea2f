/* Normalizing takes all that is valid to its profile, in one step, and changes no value.
 * Inputs in CI: 40000. */
#include "fuzz.h"

void fuzz(corbel_bytes data)
{
    corbel_profile profile = chosen_profile();
    corbel_profile general = CORBEL_GENERAL | (profile & CORBEL_SEQUENCE);
    corbel_profile canonical = CORBEL_CDE | general;
    outcome once = tightly(normalizing, data, &profile);
    REQUIRE(once.requests <= 1);
    if (once.status == CORBEL_ERR_NAN) {
        REQUIRE(profile & CORBEL_RULE_ONE_NAN);
        return;
    }
    REQUIRE_STATUS(once.status, amply(checking, data, &general).status);
    if (once.status != CORBEL_OK) {
        return;
    }
    REQUIRE_OK(amply(checking, once.output, &profile).status);
    REQUIRE(same(amply(normalizing, once.output, &profile).output, once.output));
    REQUIRE(same(amply(normalizing, once.output, &canonical).output,
                 amply(normalizing, data, &canonical).output));
}
