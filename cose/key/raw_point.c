/* Public keys that are only a point, and the names of the curves that they need. */
#include "../../src/inner/text.h"
#include "parts.h"

static const named_curve *curve_numbered(unsigned curve)
{
    const named_curve *row = corbel__curves;
    while (row->name && row->curve != curve) {
        row++;
    }
    return row;
}

const char *corbel_curve_name(unsigned curve)
{
    return curve_numbered(curve)->name;
}

static const char *past_joiners(const char *name)
{
    while (*name == '-' || *name == '_') {
        name++;
    }
    return name;
}

/* But for case, hyphens and underscores. */
static bool is_same_name(const char *a, const char *b)
{
    for (;; a++, b++) {
        a = past_joiners(a);
        b = past_joiners(b);
        if (!*a || lower_case(*a) != lower_case(*b)) {
            return !*a && !*b;
        }
    }
}

unsigned corbel_curve_named(const char *name)
{
    static const struct {
        const char *name;
        corbel_curve curve;
    } others[] = {{"prime256v1", CORBEL_CURVE_P256},
                  {"secp256r1", CORBEL_CURVE_P256},
                  {"secp384r1", CORBEL_CURVE_P384},
                  {"secp521r1", CORBEL_CURVE_P521}};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        if (is_same_name(name, others[i].name)) {
            return others[i].curve;
        }
    }
    const named_curve *row = corbel__curves;
    while (row->name && !is_same_name(name, row->name)) {
        row++;
    }
    return row->curve;
}

corbel_status corbel_key_parse_point(unsigned curve, corbel_bytes point, corbel_key_data *data)
{
    const named_curve *row = curve_numbered(curve);
    *data = (corbel_key_data){.type = row->type, .curve = curve};
    if (!row->name) {
        return CORBEL_ERR_KEY_UNSUPPORTED;
    }
    if (row->type == CORBEL_KEY_EC2 && point.len == 2 * row->size) {
        data->x = corbel_bytes_of(point.ptr, row->size);
        data->y = bytes_from(point, row->size);
        return CORBEL_OK;
    }
    if (row->type == CORBEL_KEY_OKP && point.len != row->size) {
        return CORBEL_ERR_KEY_MALFORMED;
    }
    return corbel__set_point(data, point) ? CORBEL_OK : CORBEL_ERR_KEY_MALFORMED;
}
