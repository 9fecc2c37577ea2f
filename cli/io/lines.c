/* The buffer has room for the longest line, but only as much of it is touched as lines need. */
#include "lines.h"

#include "../../src/inner/bytes.h"
#include "../memory.h"

line_reader open_lines(const char *path)
{
    return (line_reader){
        .path = path, .fd = open_input(path), .bytes = resize(NULL, LINE_LIMIT + 1)};
}

line_result take_line(line_reader *in, corbel_bytes *line)
{
    const uint8_t *feed = memchr(in->bytes + in->searched, '\n', in->len - in->searched);
    bool is_last = !feed && in->ended && (in->start < in->len || in->is_overlong);
    if (!feed && !is_last) {
        in->searched = in->len;
        return LINE_INCOMPLETE;
    }
    size_t end = feed ? (size_t)(feed - in->bytes) : in->len;
    line_result result = in->is_overlong ? LINE_TOO_LONG : LINE_WHOLE;
    *line = corbel_bytes_of(in->bytes + in->start, end - in->start);
    in->start = feed ? end + 1 : end;
    in->searched = in->start;
    in->is_overlong = false;
    return result;
}

bool read_more_lines(line_reader *in)
{
    if (in->ended) {
        return false;
    }
    if (in->len - in->start > LINE_LIMIT) {
        in->is_overlong = true;
        in->start = in->len;
    }
    if (in->start > 0) {
        in->len -= in->start;
        memmove(in->bytes, in->bytes + in->start, in->len);
        in->start = 0;
    }
    in->searched = in->len;
    size_t count = read_some(in->fd, in->path, in->bytes + in->len,
                             min_size(LINE_LIMIT + 1 - in->len, WINDOW_SIZE));
    in->len += count;
    in->ended = count == 0;
    return true;
}
