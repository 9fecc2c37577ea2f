/* JSON Web Keys (RFC 7517; RFC 7518, 6; RFC 8037; RFC 9964, 3). */
#include "../../src/inner/text.h"
#include "../alg.h"
#include "formats.h"

enum { OP_ENCRYPT = 3, OP_DECRYPT = 4 };

static bool says(corbel_item member, const char *text)
{
    return corbel_equals(member, corbel_text_value(text));
}

/* Leaves text absent if the member is. */
static corbel_status read_text(corbel_item map, const char *name, corbel_bytes *text,
                               corbel_error *error)
{
    corbel_item member = corbel_find_text(map, name);
    if (corbel_type_of(member) == CORBEL_TYPE_TEXT) {
        *text = corbel_get_text(member);
    } else if (corbel_exists(member)) {
        return corbel__key_fault(error, CORBEL_ERR_KEY_MALFORMED, name, "is not a string");
    }
    return CORBEL_OK;
}

static corbel_status read_part(corbel_item map, const key_part *part, corbel_buffer *room,
                               corbel_key_data *data, corbel_error *error)
{
    corbel_bytes text = {0};
    corbel_status status = read_text(map, part->name, &text, error);
    size_t start = room->len;
    if (status != CORBEL_OK || text.len == 0) {
        return status;
    }
    if (!corbel__digits_decode(text, 6, room)) {
        return corbel__key_fault(error, CORBEL_ERR_KEY_MALFORMED, part->name, "is not base64url");
    }
    if (room->len > room->cap) {
        return CORBEL_ERR_SCRATCH;
    }
    *part_in(data, part) = corbel_bytes_of(room->ptr + start, room->len - start);
    return CORBEL_OK;
}

corbel_status corbel__read_jwk(corbel_item map, corbel_buffer *room, corbel_key_data *data,
                               corbel_error *error)
{
    *data = (corbel_key_data){0};
    bool is_map = corbel_type_of(map) == CORBEL_TYPE_MAP;
    corbel_item kty = is_map ? corbel_find_text(map, "kty") : map;
    if (!is_map || !corbel_exists(kty)) {
        return corbel__key_fault(error, CORBEL_ERR_KEY_FORMAT, "kty", "is missing");
    }
    for (unsigned type = CORBEL_KEY_OKP; type <= CORBEL_KEY_AKP; type++) {
        if (is_key_type(type) && says(kty, corbel__type_names[type])) {
            data->type = (corbel_key_type)type;
        }
    }
    corbel_item crv = corbel_find_text(map, "crv");
    for (const named_curve *row = corbel__curves; row->name; row++) {
        if (row->type == data->type && says(crv, row->name)) {
            data->curve = row->curve;
        }
    }
    corbel_item ops = corbel_find_text(map, "key_ops");
    if (corbel_type_of(ops) <= CORBEL_TYPE_NINT || !corbel__read_key_ops(ops, data)) {
        return corbel__key_fault(error, CORBEL_ERR_KEY_MALFORMED, "key_ops", "is not an array");
    }
    if (data->key_ops == 0 && says(corbel_find_text(map, "use"), "enc")) {
        data->key_ops = 1 << OP_ENCRYPT | 1 << OP_DECRYPT;
    }
    if (corbel_exists(corbel_find_text(map, "oth"))) {
        return corbel__key_fault(error, CORBEL_ERR_KEY_UNSUPPORTED, "it",
                                 "has more than two primes");
    }
    corbel_status status = read_text(map, "kid", &data->kid, error);
    if (status == CORBEL_OK) {
        status = read_text(map, "alg", &data->alg_name, error);
    }
    if (data->alg_name.ptr) {
        corbel_alg known = corbel__alg_spelled(data->alg_name);
        data->alg = known != CORBEL_ALG_NONE ? known : CORBEL_ALG_OTHER;
    }
    for (const key_part *part = corbel__parts; part->name && status == CORBEL_OK; part++) {
        status = part->type == data->type ? read_part(map, part, room, data, error) : CORBEL_OK;
    }
    if (status == CORBEL_OK && data->type == CORBEL_KEY_EC2 && data->x.len > 0 &&
        data->y.len == 0) {
        return corbel__key_fault(error, CORBEL_ERR_KEY_MALFORMED, "y", "is missing");
    }
    return status == CORBEL_OK ? corbel__require_pub(data, error) : status;
}

/* Ends the string before it, and opens that of a member. */
static void next_member(printer *out, const char *name)
{
    corbel__print(out, "\",\"");
    corbel__print(out, name);
    corbel__print(out, "\":\"");
}

static void print_alg(printer *out, const corbel_key_data *data)
{
    const char *name = corbel__alg_name_in(data->alg, true);
    corbel_value number = corbel_int_value(data->alg);
    next_member(out, "alg");
    if (name || data->alg == CORBEL_ALG_OTHER) {
        corbel__print_escaped(out, name ? corbel_string(name) : data->alg_name);
    } else {
        corbel__print_integer(out, number.argument, number.type == CORBEL_TYPE_NINT);
    }
}

static void print_key_ops(printer *out, const corbel_key_data *data)
{
    /* In a JWK, a MAC is signed and verified. */
    unsigned ops = data->key_ops;
    if (data->type == CORBEL_KEY_SYMMETRIC) {
        ops = (ops & ~(unsigned)(CORBEL_OP_SIGN | CORBEL_OP_VERIFY)) | ops >> LAST_NAMED_OP;
    }
    const char *separator = "\"";
    corbel__print(out, ",\"key_ops\":[");
    for (unsigned op = 1; op <= LAST_NAMED_OP; op++) {
        if (ops >> op & 1) {
            corbel__print(out, separator);
            corbel__print(out, corbel__op_names[op]);
            corbel__print(out, "\"");
            separator = ",\"";
        }
    }
    corbel__print(out, "]");
}

void corbel__write_jwk(printer *out, const corbel_key_data *data)
{
    corbel__print(out, "{\"kty\":\"");
    corbel__print(out, corbel__type_names[data->type]);
    if (data->type <= CORBEL_KEY_EC2) {
        next_member(out, "crv");
        corbel__print(out, corbel__curve_of(data)->name);
    }
    uint8_t room[COORDINATE_MAX];
    for (const key_part *part = corbel__parts; part->name; part++) {
        if (part->type == data->type && (!part->is_private || is_private(data))) {
            next_member(out, part->name);
            corbel__print_base64(out, corbel__part_of(data, part, room), true);
        }
    }
    corbel_wipe(room, sizeof room);
    if (data->kid.ptr) {
        next_member(out, "kid");
        if (corbel__utf8_prefix(data->kid) == data->kid.len) {
            corbel__print_escaped(out, data->kid);
        } else {
            corbel__print_base64(out, data->kid, true);
        }
    }
    if (data->alg != CORBEL_ALG_NONE) {
        print_alg(out, data);
    }
    corbel__print(out, "\"");
    if (data->key_ops) {
        print_key_ops(out, data);
    }
    corbel__print(out, "}");
}
