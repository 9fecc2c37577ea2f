/* Matching the types that have no parts: values, ranges and representation types. All go by the
 * value of an item, never by how it is serialized (RFC 8610, 2.2.3). */
#include "../ieee754.h"
#include "matcher.h"
#include "numbers.h"

corbel_value corbel__match_number_at(const uint8_t *at)
{
    corbel_head head;
    decode_head(at, &head);
    if (type_at(at) == CORBEL_TYPE_FLOAT) {
        head.argument = corbel__float_widen(head.argument, head.info);
    }
    return (corbel_value){head.argument, NULL, type_at(at)};
}

bool corbel__match_simple(const uint8_t *at, uint64_t number)
{
    corbel_value item = corbel__match_number_at(at);
    if (item.type == CORBEL_TYPE_SIMPLE) {
        return number == item.argument ||
               (number == CORBEL_WIDTH_1 && item.argument >= FIRST_LONG_SIMPLE);
    }
    uint64_t narrow;
    if (number == CORBEL_WIDTH_2 || number == CORBEL_WIDTH_4) {
        return corbel__float_narrow(item.argument, (unsigned)number, &narrow);
    }
    return number == CORBEL_WIDTH_8;
}

/* The argument that an item has, or would have with a definite length. */
static uint64_t definite_argument(const uint8_t *at)
{
    corbel_head head;
    corbel__head_decode(at, &head);
    if (head.info != CORBEL_INDEFINITE) {
        return head.argument;
    }
    if (is_string(head.type)) {
        return corbel__string_size(at);
    }
    size_t items = 0;
    for (at = head.content; *at != BREAK; at = corbel__skip(at)) {
        items++;
    }
    return head.type == CORBEL_TYPE_MAP ? items / 2 : items;
}

static bool matches_major(corbel_value major, const uint8_t *at)
{
    uint64_t info = major.argument;
    if (major_of(at) != major.type) {
        return false;
    }
    if (info == ANY_INFO) {
        return true;
    }
    if (major.type == CORBEL_TYPE_SIMPLE) {
        return corbel__match_simple(at, info);
    }
    if (info > CORBEL_WIDTH_8) {
        return info == CORBEL_INDEFINITE && !is_integer(major.type);
    }
    unsigned shortest = shortest_info(definite_argument(at));
    return info < CORBEL_WIDTH_1 ? shortest == info : shortest <= info;
}

static bool matches_value(corbel_value value, const uint8_t *at)
{
    if (type_at(at) != value.type) {
        return false;
    }
    if (!is_string(value.type)) {
        return corbel__match_number_at(at).argument == value.argument;
    }
    corbel_head item;
    decode_head(at, &item);
    if (item.info != CORBEL_INDEFINITE) {
        return bytes_equal(corbel_bytes_of(item.content, (size_t)item.argument), content_of(value));
    }
    corbel_head wanted = head_of_value(value);
    return corbel__same(&item, &wanted);
}

static bool matches_range(const schema_node *range, const uint8_t *at)
{
    corbel_value low = range->left->meaning->as.value;
    corbel_value item = corbel__match_number_at(at);
    if (!is_numeric(item.type) || is_integer(item.type) != is_integer(low.type)) {
        return false;
    }
    number_order to_low = corbel__order_numbers(item, low);
    number_order to_high = corbel__order_numbers(item, range->right->meaning->as.value);
    return to_low != ORDER_LESS &&
           (to_high == ORDER_LESS || (to_high == ORDER_EQUAL && !range->is_exclusive));
}

bool corbel__match_leaf(const schema_node *leaf, const uint8_t *at)
{
    switch (leaf->kind) {
    case NODE_MAJOR:
        return matches_major(leaf->as.value, at);
    case NODE_VALUE:
        return matches_value(leaf->as.value, at);
    case NODE_RANGE:
        return matches_range(leaf, at);
    default:
        return true;
    }
}
