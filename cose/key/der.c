/* Taking DER apart, and putting it together. */
#include "der.h"

#include "../../src/inner/bytes.h"

bool corbel__der_take(corbel_bytes *in, unsigned tag, corbel_bytes *content)
{
    if (in->len < 2 || in->ptr[0] != tag) {
        return false;
    }
    size_t len = in->ptr[1];
    size_t start = 2;
    if (len >= 0x80) {
        start += len - 0x80;
        if (start == 2 || start > 2 + sizeof(uint32_t) || start > in->len) {
            return false;
        }
        len = 0;
        for (size_t i = 2; i < start; i++) {
            len = len << 8 | in->ptr[i];
        }
    }
    if (len > in->len - start) {
        return false;
    }
    const uint8_t *ptr = in->ptr + start;
    *in = bytes_from(*in, start + len);
    *content = corbel_bytes_of(ptr, len);
    return true;
}

bool corbel__der_take_whole(corbel_bytes *in, unsigned tag, corbel_bytes *element)
{
    corbel_bytes before = *in;
    if (!corbel__der_take(in, tag, element)) {
        return false;
    }
    *element = corbel_bytes_of(before.ptr, before.len - in->len);
    return true;
}

bool corbel__der_take_any(corbel_bytes *in, unsigned *tag, corbel_bytes *content)
{
    if (in->len == 0) {
        return false;
    }
    *tag = in->ptr[0];
    return corbel__der_take(in, *tag, content);
}

bool corbel__der_unwrap(corbel_bytes der, unsigned tag, corbel_bytes *content)
{
    return corbel__der_take(&der, tag, content) && der.len == 0;
}

bool corbel__der_take_number(corbel_bytes *in, corbel_bytes *number)
{
    if (!corbel__der_take(in, DER_INTEGER, number)) {
        return false;
    }
    *number = without_zeros(*number);
    return true;
}

bool corbel__der_take_bits(corbel_bytes *in, unsigned tag, corbel_bytes *bytes)
{
    if (!corbel__der_take(in, tag, bytes) || bytes->len == 0 || bytes->ptr[0] != 0) {
        return false;
    }
    *bytes = bytes_from(*bytes, 1);
    return true;
}

size_t corbel__der_open(corbel_buffer *out, unsigned tag)
{
    corbel__append(out, (uint8_t[]){(uint8_t)tag, 0}, 2);
    return out->len;
}

void corbel__der_close(corbel_buffer *out, size_t start)
{
    size_t len = out->len - start;
    size_t extra = 0;
    for (size_t rest = len; len >= 0x80 && rest > 0; rest >>= 8) {
        extra++;
    }
    out->len += extra;
    if (out->len <= out->cap) {
        uint8_t *at = out->ptr + start;
        memmove(at + extra, at, len);
        at[-1] = (uint8_t)(extra ? 0x80 + extra : len);
        for (; extra > 0; len >>= 8) {
            at[--extra] = (uint8_t)len;
        }
    }
}

void corbel__der_put(corbel_buffer *out, unsigned tag, corbel_bytes content)
{
    size_t start = corbel__der_open(out, tag);
    corbel__append(out, content.ptr, content.len);
    corbel__der_close(out, start);
}

void corbel__der_put_number(corbel_buffer *out, corbel_bytes number)
{
    number = without_zeros(number);
    size_t start = corbel__der_open(out, DER_INTEGER);
    corbel__append(out, "", number.len == 0 || number.ptr[0] >= 0x80);
    corbel__append(out, number.ptr, number.len);
    corbel__der_close(out, start);
}

bool corbel__der_signed_object(corbel_bytes der, signed_object *object)
{
    corbel_bytes in;
    return corbel__der_unwrap(der, DER_SEQUENCE, &in) &&
           corbel__der_take_whole(&in, DER_SEQUENCE, &object->to_be_signed) &&
           corbel__der_take_whole(&in, DER_SEQUENCE, &object->algorithm) &&
           corbel__der_take_whole(&in, DER_BIT_STRING, &object->signature) && in.len == 0;
}

bool corbel__der_certificate_key(corbel_bytes der, corbel_bytes *public_key)
{
    /* The serial number, signature algorithm, issuer, validity and subject come first. */
    static const uint8_t tags[] = {DER_INTEGER, DER_SEQUENCE, DER_SEQUENCE, DER_SEQUENCE,
                                   DER_SEQUENCE};
    corbel_bytes in;
    corbel_bytes field;
    if (!corbel__der_unwrap(der, DER_SEQUENCE, &in) || !corbel__der_take(&in, DER_SEQUENCE, &in)) {
        return false;
    }
    corbel__der_take(&in, DER_EXPLICIT, &field); /* the version, if it is not 1 */
    for (size_t i = 0; i < COUNT_OF(tags); i++) {
        if (!corbel__der_take(&in, tags[i], &field)) {
            return false;
        }
    }
    return corbel__der_take_whole(&in, DER_SEQUENCE, public_key);
}
