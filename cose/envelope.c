/* Taking a message apart.
 *
 * The message is first scanned as a whole, and so is each protected header, which is CBOR inside a
 * byte string. Nothing else here checks bounds: in well-formed CBOR every head is whole, and every
 * length is true. */
#include "envelope.h"

#include "../src/inner/bytes.h"
#include "../src/inner/decode.h"

enum { TAG_ENCRYPT0 = 16, TAG_ENCRYPT = 96, TAG_MAC = 97 };

corbel_status corbel__scan_one_item(envelope *e, const corbel_bytes *cbor)
{
    const uint8_t *end = end_of(*cbor);
    e->fault = cbor->ptr;
    corbel_status status = corbel__scan(&e->fault, end, &e->sig.op.scratch);
    if (status != CORBEL_OK) {
        return status;
    }
    return e->fault == end ? CORBEL_OK : CORBEL_ERR_TRAILING;
}

corbel_status corbel__split_array(envelope *e, const uint8_t *array, const uint8_t **items,
                                  size_t count)
{
    corbel_head head;
    corbel__head_decode(array, &head);
    e->fault = array;
    if (head.type != CORBEL_TYPE_ARRAY) {
        return CORBEL_ERR_ENVELOPE;
    }
    for (size_t i = 0; i <= count; i++) {
        items[i] = head.content;
        if (!corbel__take(&head)) {
            return i == count ? CORBEL_OK : CORBEL_ERR_ENVELOPE;
        }
    }
    return CORBEL_ERR_ENVELOPE;
}

corbel_status corbel__read_bytes(envelope *e, const uint8_t *at, corbel_bytes *content)
{
    e->fault = at;
    if (major_of(at) != CORBEL_TYPE_BYTES) {
        return CORBEL_ERR_ENVELOPE;
    }
    if (!corbel__join(at, &e->sig.op.scratch, content)) {
        e->sig.op.scratch.len = e->message->len; /* enough for every string that it has */
        return CORBEL_ERR_SCRATCH;
    }
    return CORBEL_OK;
}

/* The protected bucket is read last, so that its parameters win (RFC 9052, 3). */
corbel_status corbel__read_layer(envelope *e, const uint8_t *const *items, header_layer *layer,
                                 corbel_bytes *protected_bytes)
{
    *layer = (header_layer){.encoded = corbel_bytes_of(items[0], (size_t)(items[2] - items[0]))};
    e->fault = items[1];
    if (major_of(items[1]) != CORBEL_TYPE_MAP) {
        return CORBEL_ERR_ENVELOPE;
    }
    corbel_status status = corbel__read_bucket(items[1], layer, &e->fault);
    if (status != CORBEL_OK) {
        return status;
    }
    if (layer->crit) {
        e->fault = layer->crit;
        return CORBEL_ERR_UNPROTECTED;
    }

    status = corbel__read_bytes(e, items[0], protected_bytes);
    if (status != CORBEL_OK || protected_bytes->len == 0) {
        return status;
    }
    if (major_of(protected_bytes->ptr) != CORBEL_TYPE_MAP) {
        return CORBEL_ERR_HEADER;
    }
    status = corbel__scan_one_item(e, protected_bytes);
    if (status != CORBEL_OK) {
        return status;
    }
    const uint8_t *unprotected_alg = layer->alg;
    status = corbel__read_bucket(protected_bytes->ptr, layer, &e->fault);
    layer->alg_is_protected = layer->alg != unprotected_alg;
    return status;
}

static bool take_tag(const uint8_t **at, unsigned tag)
{
    if (corbel__small_argument(*at, CORBEL_TYPE_TAG) != tag) {
        return false;
    }
    *at += 1 + argument_size(info_of(*at));
    return true;
}

static corbel_status check_message_tag(unsigned tag)
{
    if (tag == CORBEL_SIGN1 || tag == CORBEL_MAC0 || tag == CORBEL_SIGN) {
        return CORBEL_OK;
    }
    if (tag == TAG_ENCRYPT0 || tag == TAG_ENCRYPT) {
        return CORBEL_ERR_ENCRYPTED;
    }
    return tag == TAG_MAC ? CORBEL_ERR_COSE_MAC : CORBEL_ERR_MESSAGE_TAG;
}

/* Takes a message's tags: none, its own, or tag 61 around its own (RFC 8392, 6). Tag 55799, which
 * means nothing (RFC 8949, 3.4.6), may come first. */
static corbel_status take_tags(envelope *e, const uint8_t **at)
{
    take_tag(at, TAG_SELF_DESCRIBED);
    bool is_cwt = take_tag(at, TAG_CWT);
    if (!is_cwt && major_of(*at) != CORBEL_TYPE_TAG) {
        e->tagging = CORBEL_UNTAGGED;
        return CORBEL_OK;
    }
    unsigned tag = corbel__small_argument(*at, CORBEL_TYPE_TAG);
    corbel_status status = check_message_tag(tag);
    if (status == CORBEL_OK) {
        take_tag(at, tag);
        e->type = (uint8_t)tag;
        e->tagging = is_cwt ? CORBEL_CWT_TAGGED : CORBEL_TAGGED;
    }
    return status;
}

/* Some issuers attach a payload that should have been detached. It then has to be the one given. */
static corbel_status read_payload(envelope *e, const uint8_t *at)
{
    const corbel_bytes *given = &e->options->payload;
    e->detached = *at == initial_byte(CORBEL_TYPE_SIMPLE, CORBEL_NULL);
    if (e->detached) {
        e->sig.payload = *given;
        return CORBEL_OK;
    }
    corbel_status status = corbel__read_bytes(e, at, &e->sig.payload);
    if (status != CORBEL_OK) {
        return status;
    }
    return !given->ptr || bytes_equal(*given, e->sig.payload) ? CORBEL_OK : CORBEL_ERR_ATTACHED;
}

static corbel_status find_elements(envelope *e, const uint8_t *items[5])
{
    corbel_status status = corbel__scan_one_item(e, e->message);
    if (status != CORBEL_OK) {
        return status;
    }
    e->fault = e->message->ptr;
    status = take_tags(e, &e->fault);
    if (status != CORBEL_OK) {
        return status;
    }
    if (e->options->tagging && !(e->options->tagging & e->tagging)) {
        return CORBEL_ERR_TAGGING;
    }
    return corbel__split_array(e, e->fault, items, 4);
}

corbel_status corbel__open_envelope(envelope *e, const corbel_bytes *message,
                                    const corbel_verify_options *options, uint8_t *join_room)
{
    memset(e, 0, sizeof *e);
    e->options = options;
    e->message = message;
    e->sig.op.scratch = scratch_buffer(options->scratch);
    e->sig.external_aad = options->aad;
    e->sig.source = options->source;

    const uint8_t *items[5];
    corbel_status status = find_elements(e, items);
    if (status != CORBEL_OK) {
        return status;
    }
    e->last = items[3];
    /* The payload has to outlive the call, and so is never joined in the join room. */
    status = read_payload(e, items[2]);
    if (status != CORBEL_OK) {
        return status;
    }
    if (join_room && options->scratch.cap < JOIN_ROOM_SIZE) {
        e->sig.op.scratch.ptr = join_room;
        e->sig.op.scratch.cap = JOIN_ROOM_SIZE;
    }
    status = corbel__read_layer(e, items, &e->body, &e->sig.body_protected);
    if (status != CORBEL_OK) {
        return status;
    }
    return check_profiles(e);
}

corbel_status corbel__envelope_error(const envelope *e, corbel_status status)
{
    corbel_error *error = e->options->error;
    if (status != CORBEL_OK && error) {
        error->offset = offset_in(*e->message, e->fault);
        error->needed = e->sig.op.scratch.len;
    }
    return status;
}
