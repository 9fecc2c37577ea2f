/* Dates in RFC 3339. */
#ifndef CORBEL_CLI_DATES_H
#define CORBEL_CLI_DATES_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    char text[72];
} date_text;

/* In UTC; outside the years 0 to 9999, as plain seconds. */
date_text format_date(int64_t seconds);
/* Unix seconds, or a date and time with its offset. A fraction of a second is dropped. */
bool parse_date(const char *text, int64_t *seconds);

#endif
