/* A window that slides over an input of any length. */
#include "window.h"

#include <stdlib.h>

#include "../../src/inner/text.h"
#include "../memory.h"
#include "spelling/others.h"

/* A long item is left until there is twice as much, so that the scans for its end add up to no
 * more than twice its length. */
bool refill(window *in)
{
    size_t kept = in->len - in->start;
    if (in->ended || kept > INPUT_LIMIT) {
        return false;
    }
    size_t wanted = kept < WINDOW_SIZE / 16  ? kept + 1
                    : kept < INPUT_LIMIT / 2 ? 2 * kept
                                             : INPUT_LIMIT + 1;
    if (in->start > 0) {
        memmove(in->bytes, in->bytes + in->start, kept);
    }
    in->dropped += in->start;
    in->start = 0;
    in->len = kept;
    if (wanted > in->cap) {
        in->bytes = resize(in->bytes, in->cap = wanted);
    }
    while (!in->ended && in->len < wanted) {
        size_t count = read_some(in->fd, in->path, in->bytes + in->len, in->cap - in->len);
        in->len += count;
        in->ended = count == 0;
    }
    return true;
}

static window open_window(const char *path)
{
    return (window){.path = path,
                    .name = input_name(path),
                    .fd = open_input(path),
                    .bytes = resize(NULL, WINDOW_SIZE),
                    .cap = WINDOW_SIZE};
}

void read_whole(window *in)
{
    size_t size = in->len + expected_size(in->fd, in->path);
    if (size > INPUT_LIMIT) {
        refuse_size(in->path);
    }
    if (size >= in->cap) {
        in->bytes = resize(in->bytes, in->cap = size + 1);
    }
    while (refill(in)) {
    }
    if (in->len > INPUT_LIMIT) {
        refuse_size(in->path);
    }
}

static void replace_content(window *in, corbel_bytes all)
{
    uint8_t *bytes = resize(NULL, all.len);
    if (all.len > 0) {
        memcpy(bytes, all.ptr, all.len);
    }
    free(in->bytes);
    in->bytes = bytes;
    in->len = in->cap = all.len;
}

/* Only a sequence in binary can be read as it comes. */
static bool can_stream(window *in, spelling how, expectation expected)
{
    if (!is_sequence(expected)) {
        return false;
    }
    if (how != SPELLED_UNKNOWN) {
        return how == SPELLED_BINARY;
    }
    while (may_start_text(unread(in)) && refill(in)) {
    }
    return !may_start_text(unread(in)) && !name_by_signature(unread(in));
}

window open_cbor_window(const arguments *args, expectation expected)
{
    if (is_spelled_in_argument(args, expected)) {
        cbor_input input = read_cbor(args, expected);
        window in = {.name = input.name, .ended = true};
        replace_content(&in, input.cbor);
        return in;
    }
    window in = open_window(args->input);
    if (can_stream(&in, stated_spelling(args), expected)) {
        return in;
    }
    read_whole(&in);
    cbor_input input = cbor_in(args, unread(&in), expected);
    in.name = input.name;
    if (input.cbor.ptr != in.bytes) {
        replace_content(&in, input.cbor);
    }
    return in;
}

window open_text_window(const arguments *args)
{
    window in = open_window(args->input);
    while (in.len < TELLING_SIZE && refill(&in)) {
    }
    if (may_start_wide_text(unread(&in))) {
        uint8_t *owned;
        read_whole(&in);
        replace_content(&in, as_utf8(unread(&in), &owned));
        free(owned);
    } else if (begins_with(unread(&in), BYTE_ORDER_MARK)) {
        in.start = strlen(BYTE_ORDER_MARK); /* it takes no column */
    }
    return in;
}

corbel_status take_item(window *in, corbel_scratch scratch, corbel_bytes *item)
{
    const uint8_t *start = in->bytes + in->start;
    const uint8_t *at = start;
    corbel_buffer levels = scratch_buffer(scratch);
    corbel_status status = corbel__scan(&at, in->bytes + in->len, &levels);
    *item = corbel_bytes_of(start, status == CORBEL_OK ? (size_t)(at - start) : 0);
    in->start += item->len;
    return status;
}
