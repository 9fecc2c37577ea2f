/* Normalizing by dCBOR and the tag rules gives what passes their check, and keeps what already did.

 * Inputs in CI: 20000. */
#include "fuzz.h"

static corbel_status rewriting(call *c)
{
    corbel_value_rules options = *(const corbel_value_rules *)c->context;
    options.scratch = c->scratch;
    options.error = &c->error;
    return corbel_normalize_values(c->input, &options, &c->out);
}

void fuzz(corbel_bytes data)
{
    unsigned which = choice(3);
    corbel_value_rules options = {.profile = CORBEL_DETERMINISTIC,
                                  .dcbor = which != 0,
                                  .tag_rules = which != 1,
                                  .scratch = spare_scratch()};
    outcome result = tightly(rewriting, data, &options);
    if (result.status == CORBEL_OK) {
        REQUIRE_OK(corbel_check_values(result.output, &options));
    }
    if (corbel_check_values(data, &options) == CORBEL_OK) {
        REQUIRE_OK(result.status);
        REQUIRE(same(result.output, data));
    }
}
