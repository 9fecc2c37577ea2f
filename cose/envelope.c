#include "envelope.h"

#include "../src/inner/bytes.h"
#include "../src/inner/decode.h"

enum { TAG_ENCRYPT0 = 16, TAG_ENCRYPT = 96, TAG_MAC = 97 };

corbel_status corbel__scan_whole(envelope *e, const corbel_bytes *cbor)
{
    e->at = cbor->ptr;
    const uint8_t *end = cbor->len ? cbor->ptr + cbor->len : cbor->ptr;
    corbel_status status = corbel__scan(&e->at, end, &e->trip.op.scratch);
    return status == CORBEL_OK && e->at != end ? CORBEL_ERR_TRAILING : status;
}

corbel_status corbel__split(envelope *e, const uint8_t *array, const uint8_t **items, size_t count)
{
    corbel_head head;
    corbel__head_decode(array, &head);
    e->at = array;
    if (head.type == CORBEL_TYPE_ARRAY) {
        for (size_t i = 0; i <= count; i++) {
            items[i] = head.content;
            if (!corbel__take(&head)) {
                return i == count ? CORBEL_OK : CORBEL_ERR_ENVELOPE;
            }
        }
    }
    return CORBEL_ERR_ENVELOPE;
}

corbel_status corbel__read_bytes(envelope *e, const uint8_t *at, corbel_bytes *content)
{
    e->at = at;
    if (*at >> 5 != CORBEL_TYPE_BYTES) {
        return CORBEL_ERR_ENVELOPE;
    }
    if (!corbel__join(at, &e->trip.op.scratch, content)) {
        e->trip.op.scratch.len = e->message->len; /* enough for every string that it has */
        return CORBEL_ERR_SCRATCH;
    }
    return CORBEL_OK;
}

/* Leaves e->at after the tags. Tag 61 has to be followed by the message's (RFC 8392, 6). */
static corbel_status read_tags(envelope *e)
{
    e->at = e->message->ptr;
    e->tagging = CORBEL_UNTAGGED;
    if (*e->at >> 5 != CORBEL_TYPE_TAG) {
        return CORBEL_OK;
    }
    unsigned tag = TAG_CWT;
    const uint8_t *next = e->at;
    for (; tag == TAG_CWT && e->tagging != CORBEL_CWT_TAGGED; e->tagging *= 2) {
        corbel_head head;
        e->at = next;
        next = corbel__head_decode(e->at, &head);
        tag = corbel__small_argument(e->at, CORBEL_TYPE_TAG);
    }
    if (tag == CORBEL_SIGN1 || tag == CORBEL_MAC0 || tag == CORBEL_SIGN) {
        e->type = (uint8_t)tag;
        e->at = next;
        return CORBEL_OK;
    }
    if (tag == TAG_ENCRYPT0 || tag == TAG_ENCRYPT) {
        return CORBEL_ERR_ENCRYPTED;
    }
    return tag == TAG_MAC ? CORBEL_ERR_COSE_MAC : CORBEL_ERR_MESSAGE_TAG;
}

/* The payload is read before the spare room is lent, since it has to outlive the call. Some
 * issuers attach one that should have been detached; it then has to be the one given. */
static corbel_status read_payload(envelope *e, const uint8_t *at)
{
    const corbel_bytes *given = &e->options->payload;
    corbel_bytes *payload = &e->trip.parts[PAYLOAD];
    e->trip.source = e->options->source;
    e->detached = *at == (CORBEL_TYPE_SIMPLE << 5 | CORBEL_NULL);
    if (e->detached) {
        *payload = *given;
        return CORBEL_OK;
    }
    corbel_status status = corbel__read_bytes(e, at, payload);
    if (status == CORBEL_OK && given->ptr &&
        (given->len != payload->len || memcmp(given->ptr, payload->ptr, given->len) != 0)) {
        return CORBEL_ERR_ATTACHED;
    }
    return status;
}

corbel_status corbel__open_envelope(envelope *e, const corbel_bytes *message,
                                    const corbel_verify_options *options, uint8_t *spare)
{
    options = options ? options : &corbel__default_options.verify;
    memset(e, 0, sizeof *e);
    e->options = options;
    e->message = message;
    e->trip.op.scratch = scratch_buffer(options->scratch);
    e->trip.parts[EXTERNAL_AAD] = options->aad;

    const uint8_t *items[5];
    corbel_status status = corbel__scan_whole(e, message);
    if (status != CORBEL_OK || (status = read_tags(e)) != CORBEL_OK) {
        return status;
    }
    if (options->tagging && !(options->tagging & e->tagging)) {
        return CORBEL_ERR_TAGGING;
    }
    if ((status = corbel__split(e, e->at, items, 4)) != CORBEL_OK ||
        (status = read_payload(e, items[2])) != CORBEL_OK) {
        return status;
    }
    if (spare && options->scratch.cap < SPARE_SIZE) {
        e->trip.op.scratch.ptr = spare;
        e->trip.op.scratch.cap = SPARE_SIZE;
    }
    e->last = items[3];
    status = corbel__read_layer(e, items, &e->body, &e->trip.parts[BODY_PROTECTED]);
    return status == CORBEL_OK ? check_profiles(e) : status;
}

/* A fault in a joined or detached string has no offset in the message. */
corbel_status corbel__envelope_error(const envelope *e, corbel_status status)
{
    corbel_error *error = e->options->error;
    if (status != CORBEL_OK && error) {
        uintptr_t offset = (uintptr_t)e->at - (uintptr_t)e->message->ptr;
        error->offset = offset <= e->message->len ? offset : 0;
        error->needed = e->trip.op.scratch.len;
    }
    return status;
}

void corbel__envelope_result(const envelope *e, corbel_verified *out)
{
    out->payload = e->trip.parts[PAYLOAD];
    out->headers = e->body.encoded;
    out->signer_headers = out->headers;
    out->key = e->trip.op.key;
    out->alg = e->trip.op.alg->id;
    out->signers = 1;
    out->type = (corbel_message_type)e->trip.kind->type;
    out->tagging = (corbel_tagging)e->tagging;
}
