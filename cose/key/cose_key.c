/* COSE_Key (RFC 9052, 7; RFC 9053, 7; RFC 8230, 4; RFC 9964, 3). */
#include "../../src/inner/item.h"
#include "formats.h"

enum { KTY = 1, KID = 2, ALG = 3, KEY_OPS = 4, CRV = -1, OTHER_PRIMES = -9 };

/* An integer that fits 32 bits, or CORBEL_ALG_OTHER for any other item. */
static int32_t small_number(corbel_item item)
{
    corbel_head head;
    if (!corbel_exists(item) || !corbel__integer_head(item.at, &head) ||
        head.argument >= INT32_MAX) {
        return CORBEL_ALG_OTHER;
    }
    return (int32_t)corbel_get_int(item);
}

/* In a JWK, a MAC is signed and verified. */
static int32_t number_of_op(corbel_item op, corbel_key_type type)
{
    enum { OP_VERIFY = 2 };
    for (int32_t i = 1; i <= LAST_NAMED_OP; i++) {
        if (corbel_equals(op, corbel_text_value(corbel__op_names[i]))) {
            bool is_mac = type == CORBEL_KEY_SYMMETRIC && i <= OP_VERIFY;
            return is_mac ? i + LAST_NAMED_OP : i;
        }
    }
    return small_number(op);
}

static void add_op(corbel_item op, corbel_key_data *data)
{
    int32_t number = number_of_op(op, data->type);
    if (number > 0 && number <= LAST_OP) {
        data->key_ops |= 1U << number;
    }
}

/* RFC 9052 wants an array, but some issuers send one integer. */
bool corbel__read_key_ops(corbel_item ops, corbel_key_data *data)
{
    if (corbel_type_of(ops) == CORBEL_TYPE_ARRAY) {
        corbel_item op;
        for (corbel_iter it = corbel_iterate(ops); corbel_next(&it, &op);) {
            add_op(op, data);
        }
    } else if (corbel_type_of(ops) <= CORBEL_TYPE_NINT) {
        add_op(ops, data);
    } else {
        return !corbel_exists(ops);
    }
    if (data->key_ops == 0) {
        data->key_ops = UNKNOWN_OP;
    }
    return true;
}

static corbel_status wrong_type(corbel_error *error, const char *name)
{
    return corbel__key_fault(error, CORBEL_ERR_KEY_MALFORMED, name, "has the wrong type");
}

static corbel_status read_parts(corbel_item map, corbel_key_data *data, corbel_error *error)
{
    for (const key_part *part = corbel__parts; part->name; part++) {
        if (part->type != data->type) {
            continue;
        }
        corbel_item value = corbel_find(map, part->label);
        bool is_y = part_in(data, part) == &data->y;
        if (corbel_type_of(value) == CORBEL_TYPE_BYTES) {
            *part_in(data, part) = corbel_get_bytes(value);
        } else if (is_y && (corbel_equals(value, simple_value(CORBEL_TRUE)) ||
                            corbel_equals(value, simple_value(CORBEL_FALSE)))) {
            data->y_odd = corbel_get_bool(value);
            continue;
        } else if (corbel_exists(value)) {
            return wrong_type(error, part->name);
        }
        if (is_y && data->x.len > 0 && data->y.len == 0) {
            return corbel__key_fault(error, CORBEL_ERR_KEY_MALFORMED, "y", "is missing");
        }
    }
    return corbel__require_pub(data, error);
}

corbel_status corbel__read_cose_key(corbel_item map, corbel_key_data *data, corbel_error *error)
{
    *data = (corbel_key_data){0};
    map = corbel_untag(map, TAG_SELF_DESCRIBED);
    if (corbel_type_of(map) != CORBEL_TYPE_MAP || !corbel_exists(corbel_find(map, KTY))) {
        return corbel__key_fault(error, CORBEL_ERR_KEY_FORMAT, "kty", "is missing");
    }
    int32_t type = small_number(corbel_find(map, KTY));
    data->type = (corbel_key_type)(is_key_type(type) ? type : 0);
    if (data->type <= CORBEL_KEY_EC2) {
        data->curve = (unsigned)small_number(corbel_find(map, CRV));
    }
    corbel_item kid = corbel_find(map, KID);
    if (is_string(corbel_type_of(kid))) {
        data->kid =
            corbel_type_of(kid) == CORBEL_TYPE_TEXT ? corbel_get_text(kid) : corbel_get_bytes(kid);
    } else if (corbel_exists(kid)) {
        return wrong_type(error, "kid");
    }
    corbel_item alg = corbel_find(map, ALG);
    if (corbel_type_of(alg) == CORBEL_TYPE_TEXT) {
        data->alg = CORBEL_ALG_OTHER;
        data->alg_name = corbel_get_text(alg);
    } else if (corbel_exists(alg)) {
        data->alg = small_number(alg);
        if (data->alg == CORBEL_ALG_OTHER || data->alg == CORBEL_ALG_NONE) {
            return wrong_type(error, "alg");
        }
    }
    if (!corbel__read_key_ops(corbel_find(map, KEY_OPS), data)) {
        return wrong_type(error, "key_ops");
    }
    if (data->type == CORBEL_KEY_RSA && corbel_exists(corbel_find(map, OTHER_PRIMES))) {
        return corbel__key_fault(error, CORBEL_ERR_KEY_UNSUPPORTED, "it",
                                 "has more than two primes");
    }
    return read_parts(map, data, error);
}

static void write_metadata(corbel_writer *w, const corbel_key_data *data)
{
    if (data->kid.ptr) {
        corbel_put_int(w, KID);
        corbel_put_bytes(w, data->kid);
    }
    if (data->alg != CORBEL_ALG_NONE) {
        corbel_put_int(w, ALG);
        if (data->alg == CORBEL_ALG_OTHER) {
            corbel_put_text(w, data->alg_name);
        } else {
            corbel_put_int(w, data->alg);
        }
    }
    if (data->key_ops) {
        corbel_put_int(w, KEY_OPS);
        corbel_begin_array(w);
        for (unsigned op = 0; op <= LAST_OP; op++) {
            if (data->key_ops >> op & 1) {
                corbel_put_uint(w, op);
            }
        }
        corbel_end(w);
    }
}

/* The labels come in sorted order, so the result is deterministic without a sorter. */
void corbel__write_cose_key(corbel_writer *w, const corbel_key_data *data, bool bare)
{
    corbel_begin_map(w);
    corbel_put_int(w, KTY);
    corbel_put_int(w, data->type);
    if (!bare) {
        write_metadata(w, data);
    } else if (data->type == CORBEL_KEY_AKP) { /* RFC 9964, 6 */
        corbel_put_int(w, ALG);
        corbel_put_int(w, data->alg);
    }
    if (data->type <= CORBEL_KEY_EC2) {
        corbel_put_int(w, CRV);
        corbel_put_uint(w, data->curve);
    }
    uint8_t room[COORDINATE_MAX];
    for (const key_part *part = corbel__parts; part->name; part++) {
        if (part->type == data->type && (!part->is_private || (!bare && is_private(data)))) {
            corbel_put_int(w, part->label);
            corbel_put_bytes(w, corbel__part_of(data, part, room));
        }
    }
    corbel_wipe(room, sizeof room);
    corbel_end(w);
}
