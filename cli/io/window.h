/* The command's input, a part at a time, so that a sequence can be of any length. */
#ifndef CORBEL_CLI_WINDOW_H
#define CORBEL_CLI_WINDOW_H

#include "input.h"

enum { WINDOW_SIZE = 1 << 20 };

/* The unread part of the input is bytes[start, len). The owner frees bytes. */
typedef struct {
    const char *path;
    const char *name; /* for messages */
    int fd;
    uint8_t *bytes;
    size_t start, len, cap;
    uint64_t dropped; /* what came before bytes */
    bool ended;
} window;

/* A single item, and CBOR that is spelled as text, is read and decoded whole. */
window open_cbor_window(const arguments *args, expectation expected);
/* So is text that is not UTF-8. */
window open_text_window(const arguments *args);

static inline corbel_bytes unread(const window *in)
{
    return corbel_bytes_of(in->bytes + in->start, in->len - in->start);
}

static inline bool has_more(const window *in)
{
    return !in->ended || in->start < in->len;
}

/* Reads more, unless the input has ended or more than INPUT_LIMIT is unread. */
bool refill(window *in);
/* Reads to the end, or ends the program at INPUT_LIMIT. */
void read_whole(window *in);

/* Takes the next whole item, if it is at hand. */
corbel_status take_item(window *in, corbel_scratch scratch, corbel_bytes *item);

#endif
