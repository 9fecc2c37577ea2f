/* Reading under a profile. It stands apart because it alone needs the checker. */
#include "inner/item.h"
#include "rules.h"

static corbel_iter open_checked(corbel_reader *reader, corbel_bytes cbor, corbel_profile profile)
{
    if (reader->status == CORBEL_OK && !profile_is_default(profile)) {
        corbel_error error = {0};
        corbel_status status =
            corbel_check(cbor, profile, scratch_unused(&reader->scratch), &error);
        if (status != CORBEL_OK) {
            corbel_reject(item_at(reader, cbor.len ? cbor.ptr + error.offset : cbor.ptr), status);
            reader->error.needed = error.needed ? reader->scratch.len + error.needed : 0;
        } else if (!(profile & CORBEL_SEQUENCE)) {
            return (corbel_iter){reader, cbor.ptr, 1};
        }
    }
    if (profile & CORBEL_SEQUENCE) {
        return corbel__open_sequence(reader, cbor);
    }
    return items_from(reader, corbel__open_item(reader, cbor).at, 1);
}

static corbel_item only_item(corbel_iter items)
{
    corbel_item item;
    corbel_next(&items, &item);
    return item;
}

static corbel_profile for_one_item(corbel_profile profile)
{
    return profile & ~(corbel_profile)CORBEL_SEQUENCE;
}

corbel_item corbel__open_checked(corbel_reader *reader, corbel_bytes cbor, corbel_profile profile)
{
    return only_item(open_checked(reader, cbor, for_one_item(profile) | CORBEL_GENERAL));
}

corbel_item corbel_read_checked(corbel_reader *reader, corbel_bytes cbor, corbel_profile profile,
                                corbel_scratch scratch)
{
    corbel__reader_init(reader, cbor, scratch);
    return corbel__open_checked(reader, cbor, profile);
}

corbel_iter corbel_read_sequence(corbel_reader *reader, corbel_bytes cbor, corbel_profile profile,
                                 corbel_scratch scratch)
{
    corbel__reader_init(reader, cbor, scratch);
    return open_checked(reader, cbor, profile | CORBEL_SEQUENCE);
}

static corbel_iter enter(corbel_item bytes, corbel_profile profile)
{
    corbel_bytes content = corbel_get_bytes(corbel_untag(bytes, TAG_ENCODED_CBOR));
    if (!item_is_live(bytes)) {
        return (corbel_iter){bytes.reader, NULL, 0};
    }
    return open_checked(bytes.reader, content, profile);
}

corbel_item corbel_enter(corbel_item bytes, corbel_profile profile)
{
    return only_item(enter(bytes, for_one_item(profile)));
}

corbel_iter corbel_enter_sequence(corbel_item bytes, corbel_profile profile)
{
    return enter(bytes, profile | CORBEL_SEQUENCE);
}
