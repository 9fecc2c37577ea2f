/* Dates as people write them, and as seconds. */
#include "dates.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "../src/inner/text.h"
#include "numbers.h"

/* Counts a field up as far as it goes without passing the time. */
static void advance(calendar_time *t, int *field, int step, int last, int64_t seconds)
{
    do {
        *field += step;
    } while (*field <= last && calendar_seconds(*t) <= seconds);
    *field -= step;
}

static calendar_time calendar_of(int64_t seconds)
{
    calendar_time t = {.month = 1, .day = 1};
    advance(&t, &t.year, 100, 9999, seconds);
    advance(&t, &t.year, 1, 9999, seconds);
    advance(&t, &t.month, 1, 12, seconds);
    advance(&t, &t.day, 1, 31, seconds);
    advance(&t, &t.hour, 1, 23, seconds);
    advance(&t, &t.minute, 1, 59, seconds);
    advance(&t, &t.second, 1, 59, seconds);
    return t;
}

date_text format_date(int64_t seconds)
{
    date_text date;
    calendar_time t = calendar_of(seconds);
    if (calendar_seconds(t) == seconds) {
        snprintf(date.text, sizeof date.text, "%04d-%02d-%02dT%02d:%02d:%02dZ", t.year, t.month,
                 t.day, t.hour, t.minute, t.second);
    } else {
        snprintf(date.text, sizeof date.text, "%" PRId64, seconds);
    }
    return date;
}

/* Takes that many digits, of at most `last`, and then one of the separators if any are given. */
static bool take(const char **text, size_t digits, int last, const char *separators, int *number)
{
    if (strspn(*text, "0123456789") != digits) {
        return false;
    }
    for (*number = 0; digits > 0; digits--) {
        *number = *number * 10 + (*(*text)++ - '0');
    }
    return *number <= last && (!*separators || (**text && strchr(separators, *(*text)++)));
}

bool parse_date(const char *text, int64_t *seconds)
{
    calendar_time t;
    if (parse_integer(text, seconds)) {
        return true;
    }
    if (!take(&text, 4, 9999, "-", &t.year) || !take(&text, 2, 12, "-", &t.month) ||
        !take(&text, 2, 31, "Tt ", &t.day) || !take(&text, 2, 23, ":", &t.hour) ||
        !take(&text, 2, 59, ":", &t.minute) || !take(&text, 2, 60, "", &t.second) || t.month == 0 ||
        calendar_of(calendar_seconds(t) - t.second).day != t.day) {
        return false;
    }
    size_t fraction = *text == '.' ? strspn(text + 1, "0123456789") : 0;
    text += fraction > 0 ? 1 + fraction : 0;
    *seconds = calendar_seconds(t);
    if (*text == 'Z' || *text == 'z') {
        return !text[1];
    }
    int sign = *text == '+' ? 1 : -1;
    if (*text != '+' && *text != '-') {
        return false;
    }
    text++;
    if (!take(&text, 2, 23, ":", &t.hour) || !take(&text, 2, 59, "", &t.minute) || *text) {
        return false;
    }
    *seconds -= (int64_t)sign * (t.hour * 60 + t.minute) * 60;
    return true;
}
