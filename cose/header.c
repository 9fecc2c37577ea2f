/* Headers as the caller reads and describes them. */
#include "corbel/header.h"

#include "../src/inner/item.h"
#include "envelope.h"

corbel_value corbel_encoded_value(corbel_bytes item, corbel_scratch scratch)
{
    corbel_status status = corbel_check(item, CORBEL_DETERMINISTIC, scratch, NULL);
    if (status != CORBEL_OK) {
        return (corbel_value){(uint64_t)status, NULL, CORBEL_TYPE_NONE};
    }
    return (corbel_value){item.len, item.ptr, CORBEL_TYPE_ENCODED};
}

corbel_headers corbel__open_headers(corbel_reader *reader, corbel_bytes headers)
{
    static const uint8_t empty_map = CORBEL_TYPE_MAP << 5;
    corbel_iter buckets = corbel__reader_open(reader, headers, true);
    corbel_item wrapped;
    corbel_headers maps;
    corbel_next_pair(&buckets, &wrapped, &maps.unprotected_map);
    corbel_bytes content = corbel_get_bytes(wrapped);
    buckets =
        corbel__reader_open(reader, content.len ? content : corbel_bytes_of(&empty_map, 1), false);
    corbel_next(&buckets, &maps.protected_map);
    return maps;
}

corbel_headers corbel_read_headers(corbel_reader *reader, corbel_bytes headers,
                                   corbel_scratch scratch)
{
    corbel__reader_init(reader, headers, scratch);
    return corbel__open_headers(reader, headers);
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
