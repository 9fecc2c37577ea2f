/* Reading header parameters with a corbel_reader. */
#include "header_read.h"

#include "corbel/message.h"

#include "../src/inner/bytes.h"
#include "../src/inner/decode.h"
#include "../src/inner/item.h"

corbel_item corbel__open_protected(corbel_item wrapped)
{
    static const uint8_t empty_map[] = {0xa0};
    corbel_bytes content = corbel_get_bytes(wrapped);
    if (content.len == 0) {
        content = corbel_bytes_of(empty_map, sizeof empty_map);
    }
    return corbel__open_item(wrapped.reader, content);
}

corbel_headers corbel__open_headers(corbel_reader *reader, corbel_bytes headers)
{
    corbel_iter buckets = corbel__open_sequence(reader, headers);
    corbel_item wrapped;
    corbel_headers maps;
    corbel_next_pair(&buckets, &wrapped, &maps.unprotected_map);
    maps.protected_map = corbel__open_protected(wrapped);
    return maps;
}

corbel_headers corbel_read_headers(corbel_reader *reader, corbel_bytes headers,
                                   corbel_scratch scratch)
{
    corbel__reader_init(reader, headers, scratch);
    return corbel__open_headers(reader, headers);
}

/* Makes the reader leave alone its scratch up to the end of `kept`, if that lies in it. */
static void keep(corbel_reader *reader, corbel_bytes kept)
{
    corbel_buffer *scratch = &reader->scratch;
    if (overlap(kept.ptr, kept.len, scratch->ptr, scratch->cap)) {
        size_t end = (size_t)((uintptr_t)kept.ptr + kept.len - (uintptr_t)scratch->ptr);
        scratch->len = end > scratch->len ? end : scratch->len;
    }
}

/* The headers lie in scratch themselves if the message was the chunked payload of another. */
static corbel_headers read_beside(corbel_reader *reader, const corbel_verified *message,
                                  corbel_bytes headers, corbel_scratch scratch)
{
    corbel__reader_init(reader, headers, scratch);
    keep(reader, message->payload);
    keep(reader, message->headers);
    keep(reader, message->signer_headers);
    return corbel__open_headers(reader, headers);
}

corbel_headers corbel_verified_headers(corbel_reader *reader, const corbel_verified *message,
                                       corbel_scratch scratch)
{
    return read_beside(reader, message, message->headers, scratch);
}

corbel_headers corbel_verified_signer_headers(corbel_reader *reader, const corbel_verified *message,
                                              corbel_scratch scratch)
{
    return read_beside(reader, message, message->signer_headers, scratch);
}

corbel_item corbel_header_lookup(corbel_headers headers, corbel_value label)
{
    corbel_item item = corbel_lookup(headers.protected_map, label);
    return corbel_exists(item) ? item : corbel_lookup(headers.unprotected_map, label);
}

corbel_item corbel_header(corbel_headers headers, int64_t label)
{
    return corbel_header_lookup(headers, corbel_int_value(label));
}

static bool array_has(const corbel_labels *list, const uint8_t *label)
{
    const corbel_value *labels = list->ptr;
    for (size_t i = 0; i < list->count; i++) {
        corbel_head declared = head_of_value(labels[i]);
        corbel_head listed;
        corbel__head_decode(label, &listed);
        if (corbel__same(&listed, &declared)) {
            return true;
        }
    }
    return false;
}

corbel_labels corbel_labels_of(const corbel_value *labels, size_t count)
{
    return (corbel_labels){array_has, labels, count};
}

static bool any_has(const corbel_labels *list, const uint8_t *label)
{
    const corbel_labels *lists = list->ptr;
    for (size_t i = 0; i < list->count; i++) {
        if (array_has(&lists[i], label)) {
            return true;
        }
    }
    return false;
}

corbel_labels corbel__labels_in_any(const corbel_labels *lists, size_t count)
{
    return (corbel_labels){any_has, lists, count};
}
