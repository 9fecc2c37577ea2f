/* Reading lines as they arrive, in bounded memory. */
#ifndef CORBEL_CLI_IO_LINES_H
#define CORBEL_CLI_IO_LINES_H

#include "window.h"

enum { LINE_LIMIT = 16 << 20 };

/* The unread part is bytes[start, len). The owner frees bytes. */
typedef struct {
    const char *path;
    int fd;
    uint8_t *bytes;
    size_t start, len;
    size_t searched;  /* up to here there is no line feed */
    bool is_overlong; /* the start of this line has been dropped */
    bool ended;
} line_reader;

typedef enum { LINE_WHOLE, LINE_TOO_LONG, LINE_INCOMPLETE } line_result;

line_reader open_lines(const char *path);
/* Takes the next line, without its line feed, if all of it is at hand. */
line_result take_line(line_reader *in, corbel_bytes *line);
/* Waits for more input, which may move the lines that were taken. Returns false after the end. */
bool read_more_lines(line_reader *in);

#endif
