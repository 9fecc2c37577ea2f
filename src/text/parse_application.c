/* The literals for dates and for IP addresses (draft-ietf-cbor-edn-literals): dt'' and ip'', and
 * DT'' and IP'', which add a tag. Their text is gathered first, and then parsed on its own. */
#include "parse_literal.h"

enum { LONGEST_LITERAL = 128, WHOLE_SECONDS_DIGITS = 12 };
enum { TAG_IPV4 = 52, TAG_IPV6 = 54, IPV4_SIZE = 4, IPV6_SIZE = 16 };

/* Takes exactly that many digits and then the separator. Leaves -1 if they are not there. */
static int take_date_field(parser *in, size_t digits, const char *separator)
{
    int number = 0;
    for (size_t i = 0; i < digits; i++) {
        if (digit_value(peek(in)) >= 10) {
            return -1;
        }
        number = number * 10 + (int)digit_value(*in->at++);
    }
    return corbel__parse_take(in, separator) ? number : -1;
}

static bool is_time_of_day(int hour, int minute)
{
    return hour >= 0 && hour < 24 && minute >= 0 && minute < 60;
}

static bool is_calendar_day(calendar_time t)
{
    static const uint8_t lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    if (t.year < 0 || t.month < 1 || t.month > 12 || t.day < 1) {
        return false;
    }
    bool is_leap = t.year % 4 == 0 && (t.year % 100 != 0 || t.year % 400 == 0);
    return t.day <= lengths[t.month - 1] + (t.month == 2 && is_leap ? 1 : 0);
}

/* Takes Z or an offset such as +02:00 off the seconds. */
static bool take_time_zone(parser *in, int64_t *seconds)
{
    if (corbel__parse_take(in, "z")) {
        return true;
    }
    bool is_east = corbel__parse_take(in, "+");
    if (!is_east && !corbel__parse_take(in, "-")) {
        return false;
    }
    int hour = take_date_field(in, 2, ":");
    int minute = take_date_field(in, 2, "");
    int64_t offset = ((int64_t)hour * 60 + minute) * 60;
    *seconds += is_east ? -offset : offset;
    return is_time_of_day(hour, minute);
}

/* Spells the sum in decimal, so that it is rounded only once. Before 1970 its size is the next
 * whole second's, plus what the fraction lacks to 1. */
static uint64_t seconds_with_fraction(int64_t seconds, corbel_bytes fraction)
{
    while (fraction.len > 0 && fraction.ptr[fraction.len - 1] == '0') {
        fraction.len--;
    }
    bool negative = seconds < 0;
    uint64_t whole = (uint64_t)(negative ? -seconds : seconds);
    if (negative && fraction.len > 0) {
        whole--;
    }
    uint8_t digits[WHOLE_SECONDS_DIGITS + LONGEST_LITERAL];
    for (size_t i = WHOLE_SECONDS_DIGITS; i > 0; i--, whole /= 10) {
        digits[i - 1] = (uint8_t)('0' + whole % 10);
    }
    for (size_t i = 0; i < fraction.len; i++) {
        unsigned digit = digit_value(fraction.ptr[i]);
        unsigned complement = (i + 1 == fraction.len ? 10 : 9) - digit;
        digits[WHOLE_SECONDS_DIGITS + i] = (uint8_t)('0' + (negative ? complement : digit));
    }
    numeral n = {{digits, WHOLE_SECONDS_DIGITS + fraction.len}, 10, -(int64_t)fraction.len};
    return corbel__nearest_double(&n) | (negative ? DOUBLE_SIGN : 0);
}

/* RFC 3339, 5.6. */
static bool put_date_literal(parser *p, parser *in, bool is_tagged)
{
    calendar_time t;
    t.year = take_date_field(in, 4, "-");
    t.month = take_date_field(in, 2, "-");
    t.day = take_date_field(in, 2, "t");
    t.hour = take_date_field(in, 2, ":");
    t.minute = take_date_field(in, 2, ":");
    t.second = take_date_field(in, 2, "");
    if (!is_calendar_day(t) || !is_time_of_day(t.hour, t.minute) || t.second < 0 || t.second > 60) {
        return false;
    }
    bool has_fraction = corbel__parse_take(in, ".");
    corbel_bytes fraction = {in->at, 0};
    for (; has_fraction && digit_value(peek(in)) < 10; in->at++) {
        fraction.len++;
    }
    int64_t seconds = calendar_seconds(t);
    if ((has_fraction && fraction.len == 0) || !take_time_zone(in, &seconds) || in->at != in->end) {
        return false;
    }
    if (is_tagged) {
        corbel_put_tag(p->w, TAG_EPOCH_DATE);
    }
    if (has_fraction) {
        corbel__parse_put_float(p, seconds_with_fraction(seconds, fraction));
    } else {
        corbel_value value = corbel_int_value(seconds);
        corbel_form form = corbel__parse_settle(p, corbel__parse_indicator(p), value.argument);
        corbel_put_value(p->w, value, form);
    }
    return true;
}

/* A decimal number with no leading zero, or -1 if none up to `most` comes next. */
static int take_small_decimal(parser *in, int most)
{
    const uint8_t *start = in->at;
    int number = 0;
    while (digit_value(peek(in)) < 10 && number <= most) {
        number = number * 10 + (int)digit_value(*in->at++);
    }
    bool is_plain = in->at > start && (*start != '0' || in->at == start + 1);
    return is_plain && number <= most ? number : -1;
}

static bool take_ipv4(parser *in, uint8_t address[IPV4_SIZE])
{
    for (size_t i = 0; i < IPV4_SIZE; i++) {
        int octet = i == 0 || corbel__parse_take(in, ".") ? take_small_decimal(in, UINT8_MAX) : -1;
        if (octet < 0) {
            return false;
        }
        address[i] = (uint8_t)octet;
    }
    return true;
}

/* Groups of hex digits between single colons, of which the last two may be an IPv4 address. */
static void take_ipv6_groups(parser *in, corbel_buffer *out)
{
    for (parser ahead = *in; digit_value(peek(&ahead)) < 16;) {
        parser dotted = ahead;
        uint8_t bytes[IPV4_SIZE];
        if (take_ipv4(&dotted, bytes)) {
            corbel__append(out, bytes, IPV4_SIZE);
            *in = dotted;
            return;
        }
        uint32_t group = 0;
        for (size_t i = 0; i < 4 && digit_value(peek(&ahead)) < 16; i++) {
            group = group << 4 | digit_value(*ahead.at++);
        }
        bytes[0] = (uint8_t)(group >> 8);
        bytes[1] = (uint8_t)group;
        corbel__append(out, bytes, 2);
        *in = ahead;
        if (!corbel__parse_take(&ahead, ":")) {
            return;
        }
    }
}

/* RFC 3986, 3.2.2. The address starts out as zeros. */
static bool take_ipv6(parser *in, uint8_t address[IPV6_SIZE])
{
    const uint8_t *start = in->at;
    corbel_buffer front = {address, IPV6_SIZE, 0};
    take_ipv6_groups(in, &front);
    bool ends_in_ipv4 = memchr(start, '.', (size_t)(in->at - start)) != NULL;
    if (ends_in_ipv4 || !corbel__parse_take(in, "::")) {
        return front.len == IPV6_SIZE;
    }
    uint8_t bytes[IPV6_SIZE];
    corbel_buffer back = {bytes, sizeof bytes, 0};
    take_ipv6_groups(in, &back);
    if (front.len + back.len >= IPV6_SIZE) {
        return false;
    }
    memcpy(address + IPV6_SIZE - back.len, bytes, back.len);
    return true;
}

/* RFC 9164, 4.2: a prefix loses the bits beyond its length, and then its trailing zero bytes. */
static void put_address_prefix(corbel_writer *w, uint8_t *address, unsigned length)
{
    size_t size = (length + 7) / 8;
    if (length % 8 != 0) {
        address[size - 1] = (uint8_t)(address[size - 1] & 0xff00U >> length % 8);
    }
    while (size > 0 && address[size - 1] == 0) {
        size--;
    }
    corbel_begin_array(w);
    corbel_put_uint(w, length);
    corbel_put_bytes(w, corbel_bytes_of(address, size));
    corbel_end(w);
}

static bool put_address_literal(parser *p, parser *in, bool is_tagged)
{
    uint8_t address[IPV6_SIZE] = {0};
    bool is_ipv6 = memchr(in->at, ':', (size_t)(in->end - in->at)) != NULL;
    size_t size = is_ipv6 ? IPV6_SIZE : IPV4_SIZE;
    if (!(is_ipv6 ? take_ipv6(in, address) : take_ipv4(in, address))) {
        return false;
    }
    bool is_prefix = corbel__parse_take(in, "/");
    int length = is_prefix ? take_small_decimal(in, 8 * (int)size) : 0;
    if (length < 0 || in->at != in->end) {
        return false;
    }
    if (is_tagged) {
        corbel_put_tag(p->w, is_ipv6 ? TAG_IPV6 : TAG_IPV4);
    }
    if (is_prefix) {
        put_address_prefix(p->w, address, (unsigned)length);
    } else {
        corbel_form form = corbel__parse_settle(p, corbel__parse_indicator(p), size);
        corbel_put_value(p->w, corbel_bytes_value(corbel_bytes_of(address, size)), form);
    }
    return true;
}

bool corbel__parse_application(parser *p, corbel_bytes prefix)
{
    bool is_date = equals_without_case(prefix, "dt");
    if (!is_date && !equals_without_case(prefix, "ip")) {
        return false;
    }
    bool is_tagged = prefix.ptr[0] < 'a';
    if (is_tagged != (prefix.ptr[1] < 'a')) {
        return false;
    }
    uint8_t characters[LONGEST_LITERAL] = {0};
    corbel_buffer gathered = {characters, sizeof characters, 0};
    quoted_text text;
    if (corbel__literal_open(p, &text)) {
        for (uint32_t c; (c = corbel__literal_next(&text)) != LITERAL_END;) {
            uint8_t ascii = (uint8_t)(c < 0x80 ? lower_case((int)c) : 0);
            corbel__append(&gathered, &ascii, 1);
        }
    }
    if (is_tagged && p->depth >= p->w->max_depth) {
        corbel__parse_fail(p, CORBEL_ERR_DEPTH, p->token);
    }
    parser in = {.at = characters, .end = characters + corbel_written(gathered).len};
    if (parsing(p) && !(is_date ? put_date_literal : put_address_literal)(p, &in, is_tagged)) {
        corbel__parse_fail(p, is_date ? CORBEL_ERR_DATE : CORBEL_ERR_ADDRESS, p->token);
    }
    return true;
}
