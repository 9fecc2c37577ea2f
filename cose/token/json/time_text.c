/* Times as people write them: RFC 3339, a day, or a distance from now. */
#include "corbel/claims.h"

#include "../../../src/inner/bytes.h"
#include "../../../src/inner/text.h"

/* Takes the next character if it is one of those, in either case. */
static bool take_one_of(corbel_bytes *in, const char *marks)
{
    while (in->len > 0 && *marks && *marks != lower_case(in->ptr[0])) {
        marks++;
    }
    if (in->len == 0 || !*marks) {
        return false;
    }
    *in = bytes_from(*in, 1);
    return true;
}

static size_t leading_digits(corbel_bytes in)
{
    size_t count = 0;
    while (count < in.len && digit_value(in.ptr[count]) < 10) {
        count++;
    }
    return count;
}

/* Takes that many digits, of which there have to be enough, and at most nine. */
static int32_t take_decimal(corbel_bytes *in, size_t digits)
{
    int32_t number = 0;
    for (size_t i = 0; i < digits; i++) {
        number = number * 10 + (int32_t)digit_value(in->ptr[i]);
    }
    *in = bytes_from(*in, digits);
    return number;
}

/* Takes one of the separators, if any are given, and then that many digits of at most `last`. */
static bool take_part(corbel_bytes *in, const char *separators, size_t digits, int last, int *part)
{
    if ((*separators && !take_one_of(in, separators)) || leading_digits(*in) < digits) {
        return false;
    }
    *part = (int)take_decimal(in, digits);
    return *part <= last;
}

static bool take_day(corbel_bytes *in, calendar_time *t)
{
    if (!take_part(in, "", 4, 9999, &t->year) || !take_part(in, "-", 2, 12, &t->month) ||
        !take_part(in, "-", 2, 31, &t->day) || t->month == 0 || t->day == 0) {
        return false;
    }
    calendar_time next_month = {.year = t->year, .month = t->month + 1, .day = 1};
    return t->month == 12 || calendar_seconds(*t) < calendar_seconds(next_month);
}

/* A fraction of a second is dropped. */
static bool take_time_of_day(corbel_bytes *in, calendar_time *t)
{
    if (!take_part(in, "t ", 2, 23, &t->hour) || !take_part(in, ":", 2, 59, &t->minute) ||
        !take_part(in, ":", 2, 60, &t->second)) {
        return false;
    }
    if (!take_one_of(in, ".")) {
        return true;
    }
    size_t fraction = leading_digits(*in);
    *in = bytes_from(*in, fraction);
    return fraction > 0;
}

/* Z, or the seconds east of it. The colon may be left out, as strftime does. */
static bool take_utc_offset(corbel_bytes *in, int32_t *east)
{
    int hours;
    int minutes;
    if (take_one_of(in, "z")) {
        return true;
    }
    bool is_west = take_one_of(in, "-");
    if (!take_part(in, is_west ? "" : "+", 2, 23, &hours)) {
        return false;
    }
    take_one_of(in, ":");
    if (!take_part(in, "", 2, 59, &minutes)) {
        return false;
    }
    *east = (int32_t)(hours * 60 + minutes) * (is_west ? -60 : 60);
    return true;
}

static bool read_calendar_time(corbel_bytes in, int64_t *seconds)
{
    calendar_time t = {0};
    int32_t east = 0;
    if (!take_day(&in, &t)) {
        return false;
    }
    if (in.len > 0 && (!take_time_of_day(&in, &t) || !take_utc_offset(&in, &east))) {
        return false;
    }
    *seconds = calendar_seconds(t) - east;
    return in.len == 0;
}

/* Numbers with units, from the largest unit down, as in 1h30m. A capital M could be a month. */
static bool read_duration(corbel_bytes in, int64_t *seconds)
{
    static const struct {
        char letter;
        int32_t seconds;
    } units[] = {{'w', 604800}, {'d', 86400}, {'h', 3600}, {'m', 60}, {'s', 1}};
    bool has_part = false;
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        size_t digits = leading_digits(in);
        if (digits > 0 && digits <= 9 && digits < in.len &&
            in.ptr[digits] == (uint8_t)units[i].letter) {
            *seconds += (int64_t)take_decimal(&in, digits) * units[i].seconds;
            in = bytes_from(in, 1);
            has_part = true;
        }
    }
    return has_part && in.len == 0;
}

/* "now", a signed duration, or both. */
static bool read_distance(corbel_bytes in, int64_t *distance)
{
    *distance = 0;
    if (in.len >= 3 && equals_without_case(corbel_bytes_of(in.ptr, 3), "now")) {
        in = bytes_from(in, 3);
        if (in.len == 0) {
            return true;
        }
    }
    bool is_past = take_one_of(&in, "-");
    if ((!is_past && !take_one_of(&in, "+")) || !read_duration(in, distance)) {
        return false;
    }
    *distance = is_past ? -*distance : *distance;
    return true;
}

corbel_status corbel_time_from_text(corbel_bytes text, const int64_t *now, int64_t *seconds)
{
    int64_t found;
    *seconds = 0;
    if (read_calendar_time(text, &found)) {
        *seconds = found;
        return CORBEL_OK;
    }
    if (!read_distance(text, &found)) {
        return CORBEL_ERR_DATE;
    }
    if (!now) {
        return CORBEL_ERR_NO_TIME;
    }
    if (found > 0 ? *now > INT64_MAX - found : *now < INT64_MIN - found) {
        return CORBEL_ERR_RANGE;
    }
    *seconds = *now + found;
    return CORBEL_OK;
}
