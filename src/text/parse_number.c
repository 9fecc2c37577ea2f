/* Integers of any size in four bases, floats in two, and tag numbers. */
#include "corbel/number.h"

#include "../ieee754.h"
#include "natural.h"
#include "parse.h"

static size_t take_digits(parser *p, unsigned base)
{
    const uint8_t *start = p->at;
    while (digit_value(peek(p)) < base) {
        p->at++;
    }
    return (size_t)(p->at - start);
}

static bool take_sign(parser *p)
{
    return !corbel__parse_take(p, "+") && corbel__parse_take(p, "-");
}

static unsigned take_base(parser *p)
{
    int letter = p->end - p->at > 1 && p->at[0] == '0' ? lower_case(p->at[1]) : 0;
    if (letter != 'x' && letter != 'o' && letter != 'b') {
        return 10;
    }
    p->at += 2;
    if (letter == 'x') {
        return 16;
    }
    return letter == 'o' ? 8 : 2;
}

/* An exponent stops growing far beyond what any text's digits could make up for. */
bool corbel__parse_exponent(parser *p, int64_t *exponent)
{
    bool negative = take_sign(p);
    const uint8_t *digits = p->at;
    size_t count = take_digits(p, 10);
    for (size_t i = 0; i < count && *exponent < INT64_MAX / 100; i++) {
        *exponent = *exponent * 10 + digit_value(digits[i]);
    }
    *exponent = negative ? -*exponent : *exponent;
    return count > 0;
}

void corbel__parse_put_float(parser *p, uint64_t bits)
{
    corbel_form form = corbel__parse_indicator(p);
    uint64_t narrow;
    if (form != CORBEL_SHORTEST && (form < CORBEL_WIDTH_2 || form > CORBEL_WIDTH_8 ||
                                    !corbel__float_narrow(bits, form, &narrow))) {
        corbel__parse_fail(p, CORBEL_ERR_INDICATOR, p->token);
    }
    corbel__put_float(p->w, bits, form);
}

/* Writes a bignum and returns false, or finds that the number is a plain integer after all. */
static NOINLINE bool read_large(parser *p, const numeral *n, bool negative, uint64_t *argument)
{
    enum { LIMBS = CORBEL_MAX_DECIMAL_BYTES / 4 };
    uint32_t limbs[LIMBS + 2];
    natural big = corbel__natural(limbs, 0);
    for (size_t i = 0; i < n->digits.len && big.len < COUNT_OF(limbs);) {
        uint32_t factor = 1;
        uint32_t group = 0;
        for (; i < n->digits.len && factor <= UINT32_MAX / 16; i++) {
            factor *= n->base;
            group = group * n->base + digit_value(n->digits.ptr[i]);
        }
        corbel__natural_scale(&big, factor, group);
    }
    corbel__natural_subtract(&big, &(natural){&(uint32_t){1}, negative});
    if (big.len > LIMBS) {
        return corbel__parse_fail(p, CORBEL_ERR_NUMBER_SIZE, p->token);
    }
    if (big.len <= 2) {
        *argument = (uint64_t)limbs[1] << 32 | limbs[0];
        return true;
    }
    if (p->depth >= p->w->max_depth) { /* its tag is a level */
        return corbel__parse_fail(p, CORBEL_ERR_DEPTH, p->token);
    }
    size_t len = (corbel__natural_bits(&big) + 7) / 8;
    p->w->count++;
    corbel__write_head(p->w, CORBEL_TYPE_TAG, negative ? TAG_NEGATIVE_BIGNUM : TAG_BIGNUM);
    corbel__write_head(p->w, CORBEL_TYPE_BYTES, len);
    while (len-- > 0) {
        corbel__write(p->w, &(uint8_t){(uint8_t)(limbs[len / 4] >> len % 4 * 8)}, 1);
    }
    return false;
}

static bool put_integer(parser *p, const numeral *n, bool negative)
{
    corbel_value value = {.type = CORBEL_TYPE_UINT};
    size_t i = 0;
    for (; i < n->digits.len && value.argument < UINT64_MAX / 16; i++) {
        value.argument = value.argument * n->base + digit_value(n->digits.ptr[i]);
    }
    if (negative && value.argument > 0) {
        value.type = CORBEL_TYPE_NINT;
        value.argument--;
    }
    if (i < n->digits.len && !read_large(p, n, negative, &value.argument)) {
        return false;
    }
    corbel_form form = corbel__parse_settle(p, corbel__parse_indicator(p), value.argument);
    if (!negative && corbel__parse_take(p, "(")) {
        value.type = CORBEL_TYPE_TAG;
    }
    if (value.type == CORBEL_TYPE_TAG && is_bignum_tag(value.argument) &&
        p->w->profile & CORBEL_RULE_SHORTEST_BIGNUMS) {
        bool is_shortest = corbel__parse_is_shortest_bignum(*p);
        corbel__write_head_as(p->w, value.type, value.argument, form);
        p->w->tag_end = writer_position(p->w);
        if (!is_shortest) {
            corbel__writer_fail(p->w, CORBEL_ERR_LONG_BIGNUM);
        }
    } else {
        corbel_put_value(p->w, value, form);
    }
    return value.type == CORBEL_TYPE_TAG;
}

bool corbel__parse_number(parser *p)
{
    if (corbel__parse_take(p, "NaN")) {
        corbel__parse_put_float(p, DOUBLE_QUIET_NAN);
        return false;
    }
    uint64_t sign = take_sign(p) ? DOUBLE_SIGN : 0;
    if (corbel__parse_take(p, "Infinity")) {
        corbel__parse_put_float(p, sign | DOUBLE_INFINITY);
        return false;
    }

    numeral n = {.base = take_base(p)};
    n.digits.ptr = p->at;
    size_t count = take_digits(p, n.base);
    bool point = n.base >= 10 && corbel__parse_take(p, ".");
    count += take_digits(p, n.base);
    n.digits.len = (size_t)(p->at - n.digits.ptr);
    if (p->at == p->token) {
        return corbel__parse_fail(p, CORBEL_ERR_SYNTAX, p->token);
    }
    bool scaled = n.base >= 10 && lower_case(peek(p)) == (n.base == 10 ? 'e' : 'p');
    p->at += scaled;
    if (count == 0 || (scaled && !corbel__parse_exponent(p, &n.exponent)) ||
        digit_value(peek(p)) < 36 || peek(p) == '.') {
        return corbel__parse_fail(p, CORBEL_ERR_NUMBER, p->token);
    }
    if (!point && !scaled) {
        return put_integer(p, &n, sign != 0);
    }
    uint64_t bits = corbel__nearest_double(&n);
    if (bits == DOUBLE_INFINITY) {
        return corbel__parse_fail(p, CORBEL_ERR_RANGE, p->token);
    }
    corbel__parse_put_float(p, sign | bits);
    return false;
}
