/* Dates as people write them, and as seconds. */
#include "dates.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "../src/inner/text.h"
#include "corbel/claims.h"
#include "numbers.h"
#include "report.h"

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

bool parse_date(const char *text, int64_t *seconds)
{
    return parse_integer(text, seconds) ||
           corbel_time_from_text(corbel_string(text), NULL, seconds) == CORBEL_OK;
}

static void note_odd_seconds(const char *name, const char *digits, int64_t seconds)
{
    enum { DAY_DIGITS = 8, DAY_AND_TIME_DIGITS = 14 };
    size_t len = strlen(digits);
    sentence day = {""};
    int64_t unused;
    if ((len == DAY_DIGITS || len == DAY_AND_TIME_DIGITS) && digits[0] != '0' && digits[0] < '3') {
        say(&day, "%.4s-%.2s-%.2s", digits, digits + 4, digits + 6);
    }
    if (parse_date(day.text, &unused)) {
        warn("note: %s %s is read as Unix seconds, which is %s; for the day, write %s", name,
             digits, len == DAY_DIGITS ? format_date(seconds).text : "after the year 9999",
             day.text);
    } else if (seconds >= calendar_seconds((calendar_time){.year = 10000, .month = 1, .day = 1})) {
        warn("note: %s %s is after the year 9999; it is read as seconds, not milliseconds", name,
             digits);
    }
}

int64_t time_of_option(const char *name, const char *text, const char *others, int64_t now)
{
    int64_t seconds;
    if (parse_integer(text, &seconds)) {
        note_odd_seconds(name, text, seconds);
    } else if (corbel_time_from_text(corbel_string(text), &now, &seconds) != CORBEL_OK) {
        fail(EXIT_USAGE,
             "%s takes %sUnix seconds, a time such as 2026-01-31T12:00:00Z, a day such as "
             "2026-01-31 or a distance such as +1h, not \"%s\"",
             name, others, text);
    }
    return seconds;
}

int64_t now_of(const arguments *args)
{
    int64_t now = time(NULL);
    return has(args, OPT_NOW) ? time_of_option("--now", value_of(args, OPT_NOW), "", now) : now;
}
