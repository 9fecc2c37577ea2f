/* Holding the parts of a message to serialization profiles. */
#include "../src/inner/bytes.h"
#include "envelope.h"

typedef enum { PART_ENVELOPE, PART_PROTECTED, PART_PAYLOAD } message_part;

static corbel_status check_part(envelope *e, message_part part, corbel_bytes cbor)
{
    corbel_profile profile = e->options->profiles.profiles[part];
    if (profile == 0 || (part == PART_PROTECTED && cbor.len == 0)) {
        return CORBEL_OK;
    }
    if (!cbor.ptr) {
        return e->sig.source ? CORBEL_ERR_ARGUMENT : CORBEL_ERR_DETACHED;
    }
    corbel_buffer *scratch = &e->sig.op.scratch;
    corbel_error error = {0};
    corbel_status status = corbel_check(cbor, profile, scratch_unused(scratch), &error);
    e->fault = cbor.ptr + error.offset;
    scratch->len += error.needed;
    return status;
}

static corbel_status apply(envelope *e)
{
    if (e->sig.signer_protected.ptr) {
        return check_part(e, PART_PROTECTED, e->sig.signer_protected);
    }
    corbel_status status = check_part(e, PART_ENVELOPE, *e->message);
    if (status != CORBEL_OK) {
        return status;
    }
    status = check_part(e, PART_PROTECTED, e->sig.body_protected);
    if (status != CORBEL_OK) {
        return status;
    }
    return check_part(e, PART_PAYLOAD, e->sig.payload);
}

corbel_requirements corbel_require(corbel_profile envelope_profile, corbel_profile protected_header,
                                   corbel_profile payload)
{
    return (corbel_requirements){
        apply, {(uint16_t)envelope_profile, (uint16_t)protected_header, (uint16_t)payload}};
}
