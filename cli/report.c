/* Printing messages, and ending the program. */
#include "report.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define YELLOW(text) "\033[33m" text "\033[0m"
#define RED(text) "\033[31m" text "\033[0m"

static void print_message(const char *coloured_name, const char *format, va_list values)
{
    clear_status();
    fputs(wants_colour(stderr) ? coloured_name : "corbel: ", stderr);
    vfprintf(stderr, format, values);
    fputc('\n', stderr);
}

void warn(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    print_message(YELLOW("corbel:") " ", format, values);
    va_end(values);
}

void fail(int exit_status, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    print_message(RED("corbel:") " ", format, values);
    va_end(values);
    exit(exit_status);
}

void say(sentence *s, const char *format, ...)
{
    size_t len = strlen(s->text);
    va_list values;
    va_start(values, format);
    vsnprintf(s->text + len, sizeof s->text - len, format, values);
    va_end(values);
}

void add_note(notes *n, const char *format, ...)
{
    sentence line;
    va_list values;
    va_start(values, format);
    vsnprintf(line.text, sizeof line.text, format, values);
    va_end(values);
    size_t len = strlen(line.text);
    if (len < sizeof n->text - n->len) {
        memcpy(n->text + n->len, line.text, len);
        n->len += len;
        n->text[n->len++] = '\n';
    }
}

void print_notes(const char *lines, size_t len, const char *where)
{
    for (size_t start = 0, end = 0; end < len; end++) {
        if (lines[end] == '\n') {
            warn("note: %s%.*s", where, (int)(end - start), lines + start);
            start = end + 1;
        }
    }
}
