/* What the tool does only for a person at a terminal: colour, and showing progress. */
#ifndef CORBEL_CLI_IO_TERMINAL_H
#define CORBEL_CLI_IO_TERMINAL_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __MINGW_PRINTF_FORMAT
#define PRINTF_LIKE(at) __attribute__((format(__MINGW_PRINTF_FORMAT, at, (at) + 1)))
#elif defined(__GNUC__)
#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))
#else
#define PRINTF_LIKE(at)
#endif

/* Whether the stream is a terminal that shows colours, and NO_COLOR does not forbid them. */
bool wants_colour(FILE *stream);

/* The status is a line on standard error, if that is a terminal. Each one replaces the last, and it
 * is cleared before anything else is printed. */
void show_status(const char *format, ...) PRINTF_LIKE(1);
void clear_status(void);
/* Ends the line, so that it stays. */
void keep_status(void);

/* How far the reading of a file has come. */
typedef struct {
    uint64_t total;   /* 0 if it is not known */
    uint64_t next_at; /* when to show it next, in milliseconds */
} progress;

progress start_progress(uint64_t total);
/* Shows that many bytes as the status, from a second after the start. */
void show_progress(progress *p, uint64_t done);

#endif
