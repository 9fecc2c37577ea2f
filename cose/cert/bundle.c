/* Splitting a bundle into its objects.
 *
 * Text may stand between them, as tools put a description before each PEM block. A damaged CRL
 * must never pass for such text, so whatever could be the remains of an object garbles the bundle:
 * a stray PEM boundary, a byte that DER has and text has not, or anything after the last DER. */
#include "bundle.h"

#include "../../src/inner/text.h"
#include "../key/pem.h"

static bool take_der(corbel_bytes *rest, corbel_bytes *der)
{
    corbel_bytes after = *rest;
    signed_object parts;
    if (!corbel__der_take_whole(&after, DER_SEQUENCE, der) ||
        !corbel__der_signed_object(*der, &parts)) {
        return false;
    }
    *rest = after;
    return true;
}

static bool is_damage(corbel_bytes rest)
{
    enum { LONG_LENGTH = 0x80 };
    bool small_tag = rest.ptr[0] >= DER_BOOLEAN && rest.ptr[0] <= DER_OID;
    bool long_sequence = rest.len > 1 && rest.ptr[0] == DER_SEQUENCE &&
                         rest.ptr[1] >= LONG_LENGTH &&
                         rest.ptr[1] <= LONG_LENGTH + sizeof(uint32_t);
    return small_tag || long_sequence || begins_with(rest, "-----END ");
}

static bool has_boundary(corbel_bytes text)
{
    while (text.len > 0 && !begins_with(text, "-----")) {
        text = bytes_from(text, 1);
    }
    return text.len > 0;
}

static bundle_part take_pem(corbel_bytes *rest, const char *label_end, corbel_buffer *room)
{
    pem_block block;
    if (!corbel__pem_next(rest, &block) || !block.body.ptr || has_boundary(block.body)) {
        return BUNDLE_GARBLED;
    }
    if (!corbel__pem_is(&block, label_end)) {
        return BUNDLE_OTHER_BLOCK;
    }
    return corbel__pem_decode(&block, room) ? BUNDLE_OBJECT : BUNDLE_GARBLED;
}

/* Moves on to the next object or the end. Returns false at damage. */
static bool skip_text(corbel_bytes *rest)
{
    for (; rest->len > 0; *rest = bytes_from(*rest, 1)) {
        corbel_bytes ahead = *rest;
        corbel_bytes der;
        if (begins_with(*rest, "-----BEGIN ") || take_der(&ahead, &der)) {
            return true;
        }
        if (is_damage(*rest)) {
            return false;
        }
    }
    return true;
}

static bool may_follow_der(corbel_bytes rest)
{
    rest = without_leading_space(rest);
    return rest.len == 0 || (skip_text(&rest) && rest.len > 0);
}

bundle_part corbel__bundle_next(corbel_bytes *rest, const char *label_end, corbel_buffer *room)
{
    if (!skip_text(rest)) {
        return BUNDLE_GARBLED;
    }
    if (rest->len == 0) {
        return BUNDLE_END;
    }
    corbel_bytes der;
    if (!take_der(rest, &der)) {
        return take_pem(rest, label_end, room);
    }
    corbel__append(room, der.ptr, der.len);
    return may_follow_der(*rest) ? BUNDLE_OBJECT : BUNDLE_GARBLED;
}
