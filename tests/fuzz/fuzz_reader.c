/* The reader, the walker and the checker agree on what is well-formed, and on what it holds.
 * Inputs in CI: 20000. */
#include "fuzz.h"

/* A twin of an item's reader, on which a getter may fail without ending the visit. */
static corbel_item trial(corbel_item item)
{
    static corbel_reader reader;
    reader = *item.reader;
    item.reader = &reader;
    return item;
}

static void require_integer_getters_agree(corbel_item item)
{
    corbel_buffer digits = room(corbel_get_encoded(item).len + sizeof(uint64_t) + 1);
    corbel_item t = trial(item);
    corbel_bignum big = corbel_get_bignum(t, &digits);
    bool is_integer = t.reader->status == CORBEL_OK;
    uint64_t magnitude = 0;
    for (size_t i = 0; i < big.magnitude.len; i++) {
        magnitude = magnitude << 8 | big.magnitude.ptr[i];
    }
    bool fits = is_integer && big.magnitude.len <= sizeof magnitude;
    REQUIRE(big.magnitude.len == 0 || big.magnitude.ptr[0] != 0);

    uint64_t natural = corbel_get_uint(trial(item));
    REQUIRE((t.reader->status == CORBEL_OK) == (fits && !big.negative));
    REQUIRE(natural == (t.reader->status == CORBEL_OK ? magnitude : 0));

    int64_t number = corbel_get_int(trial(item));
    fits = fits && magnitude - big.negative <= INT64_MAX;
    REQUIRE((t.reader->status == CORBEL_OK) == fits);
    REQUIRE((uint64_t)number == (!fits ? 0 : big.negative ? -magnitude : magnitude));
    REQUIRE(!fits || corbel_equals(item, corbel_int_value(number)));
}

static void require_zero_unless_read(corbel_item t, bool is_zero)
{
    REQUIRE(t.reader->status == CORBEL_OK || is_zero);
}

static void try_other_getters(corbel_item item)
{
    int64_t exponent;
    corbel_item t = trial(item);
    require_zero_unless_read(t, corbel_get_nint(trial(item)) == 0);
    require_zero_unless_read(t, corbel_get_int128(trial(item)) == 0);
    require_zero_unless_read(t, corbel_get_uint128(trial(item)) == 0);
    require_zero_unless_read(t, corbel_get_number(trial(item)) == 0);
    require_zero_unless_read(t, corbel_get_date(trial(item)) == 0);
    require_zero_unless_read(t, !corbel_get_bool(trial(item)));
    require_zero_unless_read(t, !corbel_exists(corbel_enter(trial(item), CORBEL_GENERAL)));
    require_zero_unless_read(
        t, !corbel_exists(corbel_get_scaled(trial(item), CORBEL_DECIMAL_FRACTION, &exponent)));
}

static corbel_head next_head(corbel_walker *walker)
{
    corbel_head head;
    REQUIRE(corbel_walk(walker, &head));
    return head;
}

static void visit_string(corbel_item item, corbel_head head, corbel_walker *walker)
{
    corbel_buffer content = room(corbel_get_size(item));
    if (head.info != CORBEL_INDEFINITE) {
        append(&content, corbel_bytes_of(head.content, head.argument));
    } else {
        for (corbel_head chunk; (chunk = next_head(walker)).type != CORBEL_TYPE_END;) {
            append(&content, corbel_bytes_of(chunk.content, chunk.argument));
        }
    }
    REQUIRE(content.len == content.cap);
    REQUIRE(corbel_equals(item, (corbel_value){content.len, content.ptr, head.type}));
    corbel_item t = trial(item);
    corbel_bytes got = head.type == CORBEL_TYPE_TEXT ? corbel_get_text(t) : corbel_get_bytes(t);
    REQUIRE(t.reader->status == CORBEL_ERR_UTF8 || same(got, written(content)));
}

/* A lookup finds the value of a key that occurs once, and refuses one that occurs twice. */
static void look_up(corbel_item map, corbel_value wanted)
{
    size_t count = 0;
    corbel_item key;
    corbel_item value;
    corbel_item found = corbel_lookup(trial(map), wanted);
    for (corbel_iter it = corbel_iterate(map); corbel_next_pair(&it, &key, &value);) {
        if (corbel_equals(key, wanted)) {
            REQUIRE(!corbel_exists(found) || found.at == value.at);
            count++;
        }
    }
    REQUIRE(corbel_exists(found) == (count == 1));
    REQUIRE_STATUS(found.reader->status, count > 1 ? CORBEL_ERR_DUPLICATE_KEY : CORBEL_OK);
}

static void visit(corbel_item item, corbel_walker *walker);

static void visit_container(corbel_item item, corbel_type type, corbel_walker *walker)
{
    size_t count = 0;
    corbel_item child;
    for (corbel_iter it = corbel_iterate(item); corbel_next(&it, &child); count++) {
        REQUIRE(corbel_walker_parent(walker) == type);
        REQUIRE(corbel_walker_at_value(walker) == (type == CORBEL_TYPE_MAP && count % 2));
        REQUIRE(type == CORBEL_TYPE_MAP || count > 4 || corbel_at(item, count).at == child.at);
        visit(child, walker);
    }
    REQUIRE(next_head(walker).type == CORBEL_TYPE_END);
    REQUIRE(count == corbel_get_size(item) << (type == CORBEL_TYPE_MAP));
    if (type == CORBEL_TYPE_ARRAY) {
        REQUIRE(!corbel_exists(corbel_at(item, count)));
        return;
    }
    const corbel_value keys[] = {corbel_int_value(1), corbel_int_value(-300),
                                 corbel_text_value("a"), corbel_bytes_value(corbel_string("ab"))};
    for (size_t i = 0; i < COUNT(keys); i++) {
        look_up(item, keys[i]);
    }
}

static void visit(corbel_item item, corbel_walker *walker)
{
    const uint8_t *start = walker->at;
    corbel_head head = next_head(walker);
    REQUIRE(corbel_type_of(item) == head.type);
    require_integer_getters_agree(item);
    try_other_getters(item);
    switch (head.type) {
    case CORBEL_TYPE_BYTES:
    case CORBEL_TYPE_TEXT:
        visit_string(item, head, walker);
        break;
    case CORBEL_TYPE_ARRAY:
    case CORBEL_TYPE_MAP:
        visit_container(item, head.type, walker);
        break;
    case CORBEL_TYPE_TAG:
        REQUIRE(corbel_get_tag(item) == head.argument);
        visit(corbel_untag(item, head.argument), walker);
        REQUIRE(next_head(walker).type == CORBEL_TYPE_END);
        break;
    case CORBEL_TYPE_FLOAT:
        REQUIRE(corbel_get_float_bits(item) == corbel_head_float_bits(&head));
        break;
    default:
        REQUIRE(corbel_equals(item, (corbel_value){head.argument, NULL, head.type}));
    }
    corbel_bytes encoded = corbel_get_encoded(item);
    REQUIRE(encoded.ptr == start && start + encoded.len == walker->at);
}

void fuzz(corbel_bytes data)
{
    corbel_walker walker;
    corbel_head head;
    size_t count = 0;
    corbel_walker_init(&walker, data, spare_scratch());
    while (corbel_walk(&walker, &head)) {
        count += walker.depth == 0;
    }
    bool well_formed = walker.status == CORBEL_OK;

    corbel_reader reader;
    corbel_item item = corbel_read(&reader, data, ample_scratch());
    REQUIRE(corbel_exists(item) == (well_formed && count == 1));
    REQUIRE(corbel_exists(item) == (reader.status == CORBEL_OK));

    corbel_status checked = corbel_check(data, CORBEL_SEQUENCE, ample_scratch(), NULL);
    REQUIRE(well_formed ? checked == CORBEL_OK || checked >= CORBEL_ERR_UTF8
                        : checked != CORBEL_OK);

    corbel_iter items = corbel_read_sequence(&reader, data, 0, ample_scratch());
    REQUIRE((reader.status == CORBEL_OK) == well_formed && reader.error.offset <= data.len);
    corbel_walker_init(&walker, data, spare_scratch());
    while (corbel_next(&items, &item)) {
        visit(item, &walker);
    }
    REQUIRE(!well_formed || (reader.status == CORBEL_OK && walker.at == data.ptr + data.len));
}
