/* Dates in RFC 3339. */
#ifndef CORBEL_CLI_DATES_H
#define CORBEL_CLI_DATES_H

#include <stdbool.h>
#include <stdint.h>

#include "args.h"

typedef struct {
    char text[72];
} date_text;

/* In UTC; outside the years 0 to 9999, as plain seconds. */
date_text format_date(int64_t seconds);
/* Unix seconds, a day, or a date and time with its offset. A fraction of a second is dropped. */
bool parse_date(const char *text, int64_t *seconds);

/* The time that the value of an option spells, which may also be a distance from `now`. A number
 * that was probably not meant as seconds gets a note. Any other text ends the program. `others`
 * names what else the option takes, for that message. */
int64_t time_of_option(const char *name, const char *text, const char *others, int64_t now);
/* That of --now, or else the clock's. */
int64_t now_of(const arguments *args);

#endif
