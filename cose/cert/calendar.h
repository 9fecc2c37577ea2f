/* The Gregorian calendar in UTC, with no leap seconds. */
#ifndef CORBEL_COSE_CALENDAR_H
#define CORBEL_COSE_CALENDAR_H

#include <stdint.h>

typedef struct {
    int year, month, day, hour, minute, second;
} calendar_time;

/* Seconds since 1970, for a year from 0 to 9999. Years are counted from March, which puts the leap
 * day last, and from one 400-year cycle early, which keeps them positive. */
static inline int64_t calendar_seconds(calendar_time t)
{
    int64_t year = t.year + 400 - (t.month <= 2);
    int64_t day_of_year = (153 * ((t.month + 9) % 12) + 2) / 5 + t.day - 1;
    int64_t days = year * 365 + year / 4 - year / 100 + year / 400 + day_of_year - 865565;
    return ((days * 24 + t.hour) * 60 + t.minute) * 60 + t.second;
}

#endif
