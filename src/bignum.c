/* One space of integers, across major types 0 and 1 and tags 2 and 3. */
#include "corbel/number.h"

#include "inner/decode.h"
#include "inner/item.h"
#include "writer.h"

static size_t last_nonzero(corbel_bytes digits)
{
    size_t i = digits.len - 1;
    while (digits.ptr[i] == 0) {
        i--;
    }
    return i;
}

/* There is room for any carry. */
static void add_one(uint8_t *digits, size_t len)
{
    for (size_t i = len; i > 0; i--) {
        digits[i - 1]++;
        if (digits[i - 1] != 0) {
            return;
        }
    }
}

/* A negative number is written as its magnitude less one: the last byte that is not zero goes
 * down by one, and the zeros after it turn to 0xff. */
void corbel_put_bignum(corbel_writer *w, corbel_bignum number)
{
    corbel_bytes digits = without_zeros(number.magnitude);
    bool negative = number.negative && digits.len > 0;
    size_t kept = negative ? last_nonzero(digits) : digits.len;
    bool first_turns_to_zero = negative && kept == 0 && digits.ptr[0] == 1;
    size_t first = first_turns_to_zero ? 1 : 0;

    if (digits.len - first <= sizeof(uint64_t)) {
        uint64_t low = 0;
        for (size_t i = 0; i < digits.len; i++) {
            low = low << 8 | digits.ptr[i];
        }
        corbel__write_head(w, negative ? CORBEL_TYPE_NINT : CORBEL_TYPE_UINT, low - negative);
    } else {
        corbel__write_head(w, CORBEL_TYPE_TAG, negative ? TAG_NEGATIVE_BIGNUM : TAG_BIGNUM);
        corbel__write_head(w, CORBEL_TYPE_BYTES, digits.len - first);
        corbel__write(w, digits.ptr, kept);
        for (size_t i = kept + first; i < digits.len; i++) {
            corbel__write(w, &(uint8_t){(uint8_t)(digits.ptr[i] - 1)}, 1);
        }
    }
    w->count++;
}

/* The digits of an integer's argument or a bignum's content. The former are first written
 * to `as_string`. */
static bool get_digits(corbel_item item, uint8_t as_string[1 + sizeof(uint64_t)], magnitude *m,
                       bool *negative)
{
    corbel_head head;
    if (!corbel__expect(item, TYPE_BIT(UINT) | TYPE_BIT(NINT) | TYPE_BIT(TAG), &head)) {
        return false;
    }
    if (head.type != CORBEL_TYPE_TAG) {
        as_string[0] = initial_byte(CORBEL_TYPE_BYTES, sizeof(uint64_t));
        store_64(as_string + 1, head.argument);
        *m = corbel__magnitude(as_string);
        *negative = head.type == CORBEL_TYPE_NINT;
        return true;
    }
    if (!is_bignum_tag(head.argument) || type_at(head.content) != CORBEL_TYPE_BYTES) {
        corbel_reject(item, CORBEL_ERR_TYPE);
        return false;
    }
    *m = corbel__magnitude(head.content);
    *negative = head.argument == TAG_NEGATIVE_BIGNUM;
    return true;
}

corbel_bignum corbel_get_bignum(corbel_item item, corbel_buffer *room)
{
    uint8_t as_string[1 + sizeof(uint64_t)];
    magnitude m;
    corbel_bignum number = {0};
    bool negative;
    room->len = 0;
    if (!get_digits(item, as_string, &m, &negative)) {
        return number;
    }
    bool grows = negative; /* adding one to nothing but 0xff takes another byte */
    corbel_head rest = m.digits;
    for (size_t i = 0; grows && i < m.len; i++) {
        grows = corbel__string_next(&rest) == 0xff;
    }
    room->len = m.len + grows;
    if (room->len > room->cap) {
        if (room->ptr) {
            corbel_reject(item, CORBEL_ERR_BUFFER);
        }
        return number;
    }
    for (size_t i = 0; i < room->len; i++) {
        room->ptr[i] = (uint8_t)(grows && i == 0 ? 0 : corbel__string_next(&m.digits));
    }
    if (negative) {
        add_one(room->ptr, room->len);
    }
    return (corbel_bignum){corbel_bytes_of(room->ptr, room->len), negative};
}

#ifdef __SIZEOF_INT128__

static void put_128(corbel_writer *w, corbel_uint128 size, bool negative)
{
    uint8_t digits[sizeof size];
    store_64(digits, (uint64_t)(size >> 64));
    store_64(digits + 8, (uint64_t)size);
    corbel_put_bignum(w, (corbel_bignum){corbel_bytes_of(digits, sizeof digits), negative});
}

void corbel_put_uint128(corbel_writer *w, corbel_uint128 number)
{
    put_128(w, number, false);
}

void corbel_put_int128(corbel_writer *w, corbel_int128 number)
{
    put_128(w, number < 0 ? 0 - (corbel_uint128)number : (corbel_uint128)number, number < 0);
}

/* Returns the argument, which for a negative number is one short of its magnitude. */
static corbel_uint128 get_128(corbel_item item, bool is_signed, bool *negative)
{
    uint8_t as_string[1 + sizeof(uint64_t)];
    magnitude m;
    corbel_uint128 argument = 0;
    if (get_digits(item, as_string, &m, negative)) {
        for (size_t i = 0; i < m.len && i < sizeof argument; i++) {
            argument = argument << 8 | (uint8_t)corbel__string_next(&m.digits);
        }
        bool sign_fits = is_signed ? argument >> 127 == 0 : !*negative;
        if (m.len <= sizeof argument && sign_fits) {
            return argument;
        }
        corbel_reject(item, CORBEL_ERR_RANGE);
    }
    *negative = false;
    return 0;
}

corbel_uint128 corbel_get_uint128(corbel_item item)
{
    bool negative;
    return get_128(item, false, &negative);
}

corbel_int128 corbel_get_int128(corbel_item item)
{
    bool negative;
    corbel_int128 argument = (corbel_int128)get_128(item, true, &negative);
    return negative ? -1 - argument : argument;
}

#endif
