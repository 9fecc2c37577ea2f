/* Comparing claims by value. */
#include "agreement.h"

#include "../../src/inner/bytes.h"
#include "../../src/inner/encode.h"
#include "shape.h"

/* Appends an item in the one form that its value has. */
static corbel_status rewrite(corbel_item item, corbel_scratch levels, corbel_buffer *room)
{
    corbel_writer w;
    corbel_bytes written;
    corbel_scratch unused = scratch_unused(room);
    corbel_writer_start(&w, unused.ptr, unused.cap, CORBEL_CDE, &corbel__bytes_sorter);
    corbel_writer_set_scratch(&w, levels);
    corbel__transcode(&w, corbel_get_encoded(item), false);
    corbel_status status = corbel_writer_finish(&w, &written);
    room->len += written.len;
    return status;
}

static bool same_value(corbel_item a, corbel_item b)
{
    corbel_bytes first = corbel_get_encoded(a);
    corbel_bytes second = corbel_get_encoded(b);
    if (!corbel_exists(a) ||
        (first.len == second.len && memcmp(first.ptr, second.ptr, first.len) == 0)) {
        return true;
    }
    uint8_t local[256];
    corbel_scratch scratch = scratch_unused(&a.reader->scratch);
    scratch = scratch.cap / 2 > sizeof local ? scratch : CORBEL_NO_SCRATCH;
    corbel_scratch levels = scratch_after(scratch, scratch.cap / 2);
    corbel_buffer room = scratch.ptr ? (corbel_buffer){scratch.ptr, scratch.cap / 2, 0}
                                     : (corbel_buffer){local, sizeof local, 0};
    corbel_status status = rewrite(a, levels, &room);
    size_t len = room.len;
    corbel_status other = rewrite(b, levels, &room);
    if (room.len != 2 * len) {
        return false;
    }
    if (status != CORBEL_OK || other != CORBEL_OK) {
        a.reader->error.needed = a.reader->scratch.len + 2 * room.len + 2;
        corbel_reject(a, room.len > room.cap ? CORBEL_ERR_SCRATCH : CORBEL_ERR_DEPTH);
        return false;
    }
    return memcmp(room.ptr, room.ptr + len, len) == 0;
}

corbel_item corbel__same_claim(corbel_item claims, corbel_item key)
{
    corbel_head head;
    if (corbel_type_of(key) == CORBEL_TYPE_TEXT) {
        corbel_bytes name = corbel_get_text(key);
        return corbel_lookup(claims, (corbel_value){name.len, name.ptr, CORBEL_TYPE_TEXT});
    }
    if (corbel_type_of(key) == CORBEL_TYPE_SIMPLE) {
        return corbel_lookup(claims, simple_value(corbel_get_simple(key)));
    }
    if (!corbel_exists(key) || !corbel__integer_head(key.at, &head)) {
        return item_at(claims.reader, NULL);
    }
    return corbel_lookup(claims, (corbel_value){head.argument, NULL, head.type});
}

void corbel__check_same_value(corbel_item value, corbel_item twin, const char *name)
{
    if (!same_value(value, twin)) {
        corbel__refuse(value, CORBEL_ERR_CLAIM_CONFLICT, name, NULL);
    }
}

void corbel__check_agreement(corbel_item header_claims, corbel_item claims)
{
    corbel_item key;
    corbel_item value;
    for (corbel_iter it = corbel_iterate(header_claims); corbel_next_pair(&it, &key, &value);) {
        corbel_item twin = corbel__same_claim(claims, key);
        if (corbel_exists(twin)) {
            int64_t label = 0;
            corbel__saturated(key, &label);
            const field *f = corbel__field_labelled(&corbel__eat_claims, label);
            corbel__check_same_value(value, twin, f ? f->name : NULL);
        }
    }
}
