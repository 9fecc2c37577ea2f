/* Colour, and the status line. */
#include "terminal.h"

#include <stdarg.h>
#include <stdlib.h>

#include "system.h"

enum { FIRST_SHOWN_AFTER = 1000, THEN_EVERY = 100 }; /* milliseconds */

static bool has_status;

bool wants_colour(FILE *stream)
{
    const char *no_color = getenv("NO_COLOR");
    return !(no_color && *no_color) && system_takes_escapes(stream);
}

void show_status(const char *format, ...)
{
    if (!system_takes_escapes(stderr)) {
        return;
    }
    clear_status();
    va_list values;
    va_start(values, format);
    vfprintf(stderr, format, values);
    va_end(values);
    has_status = true;
}

void clear_status(void)
{
    if (has_status) {
        fputs("\r\033[K", stderr);
    }
    has_status = false;
}

void keep_status(void)
{
    if (has_status) {
        fputc('\n', stderr);
    }
    has_status = false;
}

progress start_progress(uint64_t total)
{
    return (progress){total, system_milliseconds() + FIRST_SHOWN_AFTER};
}

void show_progress(progress *p, uint64_t done)
{
    uint64_t now = system_milliseconds();
    if (now < p->next_at) {
        return;
    }
    p->next_at = now + THEN_EVERY;
    double megabytes = (double)done / 1e6;
    if (p->total > 0) {
        show_status("%.1f of %.1f MB", megabytes, (double)p->total / 1e6);
    } else {
        show_status("%.1f MB", megabytes);
    }
}
