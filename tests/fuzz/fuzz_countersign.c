/* Any message to which a countersignature can be added then has one that verifies, and still says
 * what it said.
 * Inputs in CI: 10000. */
#include "lenient.h"

static const corbel_bytes detached = {(const uint8_t *)"payload", 7};

/* No countersignature that a fuzzer finds will be of this key's size. */
static corbel_key rare_key(void)
{
    corbel_key key = lenient_keyring().keys[0];
    key.signature_size = 5000;
    return key;
}

static corbel_status adding(call *c)
{
    corbel_countersign_options options = *(const corbel_countersign_options *)c->context;
    corbel_key key = rare_key();
    options.scratch = c->scratch;
    options.error = &c->error;
    return corbel_countersign(&key, c->input, &options, &c->out);
}

static corbel_status verifying(call *c)
{
    corbel_verify_options options = {
        .payload = detached, .scratch = c->scratch, .error = &c->error};
    corbel_countersignature found;
    corbel_status status = corbel_countersignature_verify(c->context, c->input, &options, &found);
    c->out.len = 0;
    REQUIRE(status == CORBEL_OK || is_zeroed(&found, sizeof found));
    REQUIRE(found.index < CORBEL_MAX_COUNTERSIGNATURES);
    return status;
}

static corbel_unverified peeked(corbel_bytes message, corbel_scratch scratch)
{
    corbel_unverified seen;
    REQUIRE_OK(corbel_peek(message, 0, &(corbel_verify_options){.scratch = scratch}, &seen));
    return seen;
}

void fuzz(corbel_bytes data)
{
    corbel_countersign_options options = {.payload = detached};
    options.target = (corbel_countersign_target)choice(3);
    options.abbreviated = choice(2);
    options.target_index = choice(3);
    corbel_keyring ring = lenient_keyring();
    tightly(verifying, data, &ring.keys[choice((unsigned)ring.count)]);
    take_accepted();

    outcome added = amply(adding, data, &options);
    if (added.status != CORBEL_OK) {
        return;
    }
    corbel_key key = rare_key();
    REQUIRE_OK(amply(verifying, added.output, &key).status);
    corbel_unverified before = peeked(data, ample_scratch());
    corbel_unverified after = peeked(added.output, spare_scratch());
    REQUIRE(same(before.unverified_payload, after.unverified_payload));
    REQUIRE(same(before.signature, after.signature));
    REQUIRE(before.signer_count == after.signer_count && before.tagging == after.tagging);
    take_accepted();
}
