/* Adding a countersignature.
 *
 * The message is copied with two edits: the head of one map or array is replaced by one that counts
 * one more, and the new entry is put in further on. Nothing else is encoded anew. The signature
 * is made last, in the room left for it, and only if everything fitted. */
#include "../src/inner/encode.h"
#include "countersign_list.h"
#include "header_write.h"

typedef struct {
    const uint8_t *head, *head_end; /* what the new head replaces */
    corbel_type type;               /* of the new head; CORBEL_TYPE_NONE if there is none */
    uint64_t count;
    const uint8_t *insert_at;
    bool needs_label;
} message_edit;

/* An indefinite container keeps its head. */
static message_edit edit_to_grow(const uint8_t *container, const uint8_t *insert_at)
{
    corbel_head head;
    corbel__head_decode(container, &head);
    if (info_of(container) == CORBEL_INDEFINITE) {
        return (message_edit){container, container, CORBEL_TYPE_NONE, 0, insert_at, false};
    }
    return (message_edit){container, head.content, head.type, head.argument + 1, insert_at, false};
}

static const uint8_t *end_of_entries(const uint8_t *container)
{
    const uint8_t *end = corbel__skip(container);
    return info_of(container) == CORBEL_INDEFINITE ? end - 1 : end;
}

static message_edit edit_to_join(const uint8_t *value)
{
    if (corbel__is_one_countersignature(value)) {
        return (message_edit){value, value, CORBEL_TYPE_ARRAY, 2, corbel__skip(value), false};
    }
    return edit_to_grow(value, end_of_entries(value));
}

/* A new label goes before the first that sorts after it, so that a sorted map stays sorted. */
static corbel_status plan_edit(envelope *e, const uint8_t *map, unsigned label, message_edit *edit)
{
    const uint8_t *first_later = NULL;
    size_t count = 0;
    corbel_head entries;
    corbel__head_decode(map, &entries);
    for (const uint8_t *at; (at = corbel__take(&entries)) != NULL; count++) {
        corbel_head key;
        corbel__head_decode(at, &key);
        if (key.type == CORBEL_TYPE_UINT && key.argument == label) {
            e->fault = at;
            if (is_abbreviated(label)) {
                return CORBEL_ERR_DUPLICATE_LABEL;
            }
            *edit = edit_to_join(corbel__skip(at));
            return CORBEL_OK;
        }
        if (!first_later && (key.type != CORBEL_TYPE_UINT || key.argument > label)) {
            first_later = at;
        }
    }
    e->fault = map;
    *edit = edit_to_grow(map, first_later ? first_later : end_of_entries(map));
    edit->needs_label = true;
    return count < CORBEL_MAX_PARAMS ? CORBEL_OK : CORBEL_ERR_PARAM_COUNT;
}

static const uint8_t *nth_element(const uint8_t *array, size_t index)
{
    corbel_head elements;
    corbel__head_decode(array, &elements);
    const uint8_t *at = corbel__take(&elements);
    for (; at && index > 0; index--) {
        at = corbel__take(&elements);
    }
    return at;
}

static corbel_status find_target(const envelope *e, const countersign_list *list,
                                 const corbel_countersign_options *options,
                                 countersign_place *place)
{
    size_t index = options->target_index;
    if (options->target == CORBEL_ON_MESSAGE) {
        return CORBEL_OK;
    }
    if (options->target == CORBEL_ON_SIGNER) {
        place->target_at = list->is_cose_sign ? nth_element(e->last, index) : NULL;
        return place->target_at ? CORBEL_OK : CORBEL_ERR_NOT_FOUND;
    }
    if (index >= list->count || is_abbreviated(list->places[index].label)) {
        return CORBEL_ERR_NOT_FOUND;
    }
    place->target_at = list->places[index].at;
    bool has_room = list->places[index].depth < CORBEL_MAX_COUNTERSIGNATURE_DEPTH;
    return has_room ? CORBEL_OK : CORBEL_ERR_COUNTERSIGNATURE_DEPTH;
}

static void append_between(corbel_buffer *out, const uint8_t *start, const uint8_t *end)
{
    corbel__append(out, start, (size_t)(end - start));
}

/* Writes all but the bytes of the signature, and tells e->sig where the new parts are. */
static corbel_status write_edited(envelope *e, const message_edit *edit, unsigned label,
                                  const corbel_sign_options *headers, corbel_buffer *out)
{
    sig_structure *s = &e->sig;
    header_plan plan = {.options = headers, .alg = s->op.alg->id};
    out->len = 0;
    append_between(out, e->message->ptr, edit->head);
    if (edit->type != CORBEL_TYPE_NONE) {
        append_head(out, edit->type, edit->count);
    }
    append_between(out, edit->head_end, edit->insert_at);
    if (edit->needs_label) {
        append_head(out, CORBEL_TYPE_UINT, label);
    }
    if (!is_abbreviated(label)) {
        append_head(out, CORBEL_TYPE_ARRAY, 3);
        corbel_status status = corbel__append_headers(out, &plan);
        if (status != CORBEL_OK) {
            return status;
        }
    }
    s->signer_protected = plan.protected_bytes;
    append_head(out, CORBEL_TYPE_BYTES, s->signature.len);
    size_t signature_offset = out->len;
    out->len += s->signature.len;
    append_between(out, edit->insert_at, end_of(*e->message));
    if (out->len > out->cap) {
        return CORBEL_ERR_BUFFER;
    }
    s->signature.ptr = out->ptr + signature_offset;
    return CORBEL_OK;
}

static corbel_status use_countersigner(sig_structure *s, const corbel_key *key)
{
    s->op.key = key;
    s->op.signing = true;
    s->kind = &corbel__sign;
    s->signature.len = key->signature_size;
    return corbel__use_alg(s, corbel_key_alg(key));
}

static corbel_status add_countersignature(envelope *e, const corbel_key *key,
                                          const corbel_countersign_options *options,
                                          corbel_buffer *out)
{
    countersign_list list;
    corbel_status status = corbel__list_countersignatures(e, &list);
    if (status != CORBEL_OK) {
        return status;
    }
    if (list.count == CORBEL_MAX_COUNTERSIGNATURES) {
        return CORBEL_ERR_COUNTERSIGNATURE_COUNT;
    }
    countersign_place place = {.label = options->abbreviated ? CORBEL_HEADER_COUNTERSIGNATURE0
                                                             : CORBEL_HEADER_COUNTERSIGNATURE};
    status = find_target(e, &list, options, &place);
    if (status != CORBEL_OK) {
        return status;
    }
    const uint8_t *map =
        place.target_at ? nth_element(place.target_at, 1) : corbel__skip(e->body.encoded.ptr);
    message_edit edit;
    status = plan_edit(e, map, place.label, &edit);
    if (status != CORBEL_OK) {
        return status;
    }
    status = use_countersigner(&e->sig, key);
    if (status != CORBEL_OK) {
        return status;
    }
    corbel_sign_options headers = {.kid = options->kid, .params = options->params};
    status = write_edited(e, &edit, place.label, &headers, out);
    if (status != CORBEL_OK) {
        return status;
    }
    return corbel__run_on_target(e, &list, &place);
}

corbel_status corbel_countersign(const corbel_key *key, corbel_bytes message,
                                 const corbel_countersign_options *options, corbel_buffer *out)
{
    static const corbel_countersign_options defaults;
    options = options ? options : &defaults;
    out->len = 0;
    bool has_headers = options->kid.ptr || options->params.count > 0;
    if (!key || !key->ops || (options->abbreviated && has_headers) ||
        overlap(message.ptr, message.len, out->ptr, out->cap)) {
        return CORBEL_ERR_ARGUMENT;
    }
    corbel_verify_options reading = {.aad = options->aad,
                                     .payload = options->payload,
                                     .source = options->source,
                                     .scratch = options->scratch,
                                     .error = options->error};
    envelope e;
    uint8_t join_room[JOIN_ROOM_SIZE];
    corbel_status status = corbel__open_envelope(&e, &message, &reading, join_room);
    if (status == CORBEL_OK) {
        status = add_countersignature(&e, key, options, out);
    }
    if (status != CORBEL_OK && status != CORBEL_ERR_BUFFER) {
        out->len = 0;
    }
    return corbel__envelope_error(&e, status);
}
