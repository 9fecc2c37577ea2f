/* Holding the parts of a message to serialization profiles. */
#include "../src/inner/bytes.h"
#include "envelope.h"

enum { ENVELOPE, PROTECTED, CONTENT };

static corbel_status hold(envelope *e, size_t part, corbel_bytes cbor)
{
    corbel_profile profile = e->options->profiles.profiles[part];
    if (profile == 0 || (part == PROTECTED && cbor.len == 0)) {
        return CORBEL_OK;
    }
    if (!cbor.ptr) {
        return e->trip.source ? CORBEL_ERR_ARGUMENT : CORBEL_ERR_DETACHED;
    }
    corbel_buffer *scratch = &e->trip.op.scratch;
    corbel_error error = {0};
    corbel_status status = corbel_check(cbor, profile, scratch_unused(scratch), &error);
    e->at = cbor.ptr + error.offset;
    scratch->len += error.needed;
    return status;
}

static corbel_status apply(envelope *e)
{
    const corbel_bytes *parts = e->trip.parts;
    if (parts[SIGNER_PROTECTED].ptr) {
        return hold(e, PROTECTED, parts[SIGNER_PROTECTED]);
    }
    corbel_status status = hold(e, ENVELOPE, *e->message);
    if (status == CORBEL_OK && (status = hold(e, PROTECTED, parts[BODY_PROTECTED])) == CORBEL_OK) {
        status = hold(e, CONTENT, parts[PAYLOAD]);
    }
    return status;
}

corbel_requirements corbel_require(corbel_profile envelope_profile, corbel_profile protected_header,
                                   corbel_profile payload)
{
    return (corbel_requirements){
        apply, {(uint16_t)envelope_profile, (uint16_t)protected_header, (uint16_t)payload}};
}
