/* From an offset in a text, or in the CBOR that it spells, to a line and a column. */
#include "../inner/text.h"

#include "parse.h"

void corbel__locate(corbel_bytes text, size_t offset, corbel_error *error)
{
    error->offset = offset;
    error->line = error->column = 1;
    for (size_t i = 0; i < offset; i++) {
        bool feed_follows = i + 1 < text.len && text.ptr[i + 1] == '\n';
        bool ends_line = text.ptr[i] == '\n' || (text.ptr[i] == '\r' && !feed_follows);
        error->line += ends_line;
        error->column = ends_line ? 1 : error->column + ((text.ptr[i] & 0xc0) != 0x80);
    }
}

/* Parses a sequence with a writer that only counts. */
static parser rehearse(corbel_writer *w, corbel_bytes text, corbel_scratch scratch, size_t stop)
{
    corbel_writer_init(w, NULL, 0, CORBEL_GENERAL | CORBEL_SEQUENCE);
    corbel_writer_set_scratch(w, scratch);
    return corbel__parse(w, text, stop);
}

/* The parser looks only a word ahead, and no token but a string or a comment spans a line; those
 * two are read to their end. */
size_t corbel__settled_text(corbel_bytes text, corbel_scratch scratch)
{
    corbel_writer w;
    parser p = rehearse(&w, text, scratch, SIZE_MAX);
    bool hopeless = w.status != CORBEL_OK && w.status != CORBEL_ERR_UNCLOSED &&
                    memchr(p.at, '\n', (size_t)(p.end - p.at));
    return hopeless ? text.len : (size_t)(p.item - text.ptr);
}

/* Where the writer stood when it came to that head: the arrays and maps around it were open, and
 * had one byte each for their own heads. */
static size_t position_when_written(corbel_bytes cbor, size_t offset, corbel_scratch scratch)
{
    uint16_t growth[CORBEL_MAX_DEPTH + 2] = {0}; /* of all that is open, by depth */
    corbel_walker walker;
    corbel_walker_init(&walker, cbor, scratch);
    corbel_head head;
    while (walker.at < cbor.ptr + offset || walker.level.left == 0) {
        size_t depth = walker.depth;
        if (!corbel_walk(&walker, &head)) {
            break;
        }
        if (walker.depth > depth) {
            bool late = head.type != CORBEL_TYPE_TAG && head.info != CORBEL_INDEFINITE;
            growth[depth + 1] = (uint16_t)(growth[depth] + (late ? argument_size(head.info) : 0));
        }
    }
    return offset - growth[walker.depth];
}

void corbel__trace_to_text(corbel_bytes text, corbel_bytes cbor, corbel_scratch scratch,
                           corbel_error *error)
{
    corbel_writer w;
    parser p = rehearse(&w, text, scratch, position_when_written(cbor, error->offset, scratch));
    corbel__locate(text, (size_t)(p.token - text.ptr), error);
}
