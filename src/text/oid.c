/* Object identifiers: between dotted decimal and their arcs in base 128 (X.690, 8.19). */
#include "../inner/text.h"
#include "natural.h"

enum { ARC_BITS = 128, ARC_LIMBS = ARC_BITS / 32 + 1 };

static void print_arc(printer *out, natural *arc)
{
    char digits[ARC_BITS / 3];
    size_t len = 0;
    do {
        digits[sizeof digits - ++len] = (char)('0' + corbel__natural_divide(arc, 10));
    } while (arc->len > 0);
    corbel__print_bytes(out, digits + sizeof digits - len, len);
}

/* The first two arcs share one number: 40 times the first, plus the second. */
static bool print_arcs(printer *out, corbel_bytes oid)
{
    uint32_t limbs[ARC_LIMBS];
    natural arc = corbel__natural(limbs, 0);
    bool first = true;
    for (size_t i = 0; i < oid.len; i++) {
        corbel__natural_scale(&arc, 128, oid.ptr[i] & 0x7fU);
        if (corbel__natural_bits(&arc) > ARC_BITS || (oid.ptr[i] == 0x80 && arc.len == 0)) {
            return false;
        }
        if (oid.ptr[i] >= 0x80) {
            continue;
        }
        if (first) {
            /* The first number is 40 times the first arc, which is at most 2, plus the second. */
            uint32_t low = arc.len == 0 ? 0 : limbs[0];
            uint32_t root = arc.len > 1 || low >= 80 ? 2 : low / 40;
            corbel__natural_subtract(&arc, &(natural){&(uint32_t){40 * root}, 1});
            corbel__print_integer(out, root, false);
            first = false;
        }
        corbel__print(out, ".");
        print_arc(out, &arc);
    }
    return !first && arc.len == 0;
}

bool corbel__print_oid(printer *out, corbel_bytes oid)
{
    corbel_buffer nowhere = {0};
    return print_arcs(&(printer){.buffer = &nowhere}, oid) && print_arcs(out, oid);
}

static void append_arc(corbel_buffer *out, natural *arc)
{
    uint8_t digits[ARC_BITS / 7 + 2];
    size_t len = 0;
    do {
        digits[sizeof digits - 1 - len] =
            (uint8_t)(corbel__natural_divide(arc, 128) | (len ? 0x80 : 0));
        len++;
    } while (arc->len > 0);
    corbel__append(out, digits + sizeof digits - len, len);
}

bool corbel__parse_oid(corbel_bytes text, corbel_buffer *out)
{
    if (text.len < 3 || digit_value(text.ptr[0]) > 2 || text.ptr[1] != '.') {
        return false;
    }
    size_t start = out->len;
    uint32_t root = digit_value(text.ptr[0]);
    for (size_t i = 2; i <= text.len; i++) {
        uint32_t limbs[ARC_LIMBS];
        natural arc = corbel__natural(limbs, 0);
        size_t from = i;
        for (; i < text.len && digit_value(text.ptr[i]) < 10 && arc.len < ARC_LIMBS; i++) {
            corbel__natural_scale(&arc, 10, digit_value(text.ptr[i]));
        }
        bool overflows_root = from == 2 && root < 2 && (arc.len > 1 || limbs[0] >= 40);
        if (i == from || arc.len == ARC_LIMBS || overflows_root ||
            (i < text.len && text.ptr[i] != '.')) {
            out->len = start;
            return false;
        }
        corbel__natural_scale(&arc, 1, from == 2 ? 40 * root : 0);
        append_arc(out, &arc);
    }
    return true;
}
