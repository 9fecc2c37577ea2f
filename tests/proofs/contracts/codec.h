/* The contracts of the codec's functions that others are built on.
 *
 * For a function f, f_requires says what a caller has to see to, and f_ensures what f then does.
 * The proof of f assumes the first and proves the second. In the proofs of its callers contract_f
 * stands in for it: that proves the first, changes what f may change, and assumes the second. Where
 * there is only one right result, contract_f computes it, and the proof of f compares. */
#ifndef PROOFS_CONTRACTS_CODEC_H
#define PROOFS_CONTRACTS_CODEC_H

#include "../model/lemmas.h"
#include "../model/libc.h"

#include "../../../src/inner/item.h"

static inline bool is_item(const uint8_t *at)
{
    turn_to(at);
    return IS_ITEM(at);
}

static inline bool is_item_of(const uint8_t *at, corbel_type major)
{
    return is_item(at) && major_at(OFFSET(at)) == major;
}

static inline const uint8_t *any_item(void)
{
    const uint8_t *at = any_place();
    ASSUME(IS_ITEM(at) && lemma_item_advances(OFFSET(at)));
    return at;
}

static inline bool same_bytes(corbel_bytes a, corbel_bytes b)
{
    return a.ptr == b.ptr && a.len == b.len;
}

static inline bool is_readable(corbel_bytes bytes)
{
    return bytes.len <= LARGEST_OBJECT && READABLE(bytes.ptr, bytes.len);
}

/* A buffer that is all of an object, or nothing. Its len may have counted past its end. */
static inline corbel_buffer any_buffer(void)
{
    size_t cap = any_size_to(LARGEST_OBJECT);
    uint8_t *ptr = NEW_OBJECT(cap);
    return (corbel_buffer){cap == 0 && any_bool() ? NULL : ptr, cap, nondet_size()};
}

static inline corbel_bytes any_bytes(void)
{
    corbel_buffer memory = any_buffer();
    return corbel_bytes_of(memory.ptr, memory.cap);
}

static inline bool is_buffer(const corbel_buffer *buffer)
{
    return buffer->cap <= LARGEST_OBJECT && OFFSET(buffer->ptr) == 0 &&
           WRITABLE(buffer->ptr, buffer->cap);
}

/* Decoding a head. */

static inline corbel_head expected_head(size_t p)
{
    spec_head h = head_at(p);
    return (corbel_head){h.argument, input + h.content, (corbel_type)h.major, h.info};
}

static inline bool same_head(corbel_head a, corbel_head b)
{
    return a.argument == b.argument && a.content == b.content && a.type == b.type &&
           a.info == b.info;
}

static inline bool decode_requires(const uint8_t *at)
{
    turn_to(at);
    return IN_INPUT(at) && head_at(OFFSET(at)).is_whole;
}

void contract_decode_head_in_line(const uint8_t *at, corbel_head *head)
{
    PROVE(decode_requires(at), "a head is decoded only if it is whole");
    *head = expected_head(OFFSET(at));
}

/* The same, for a proof that wants the item unfolded wherever a head is decoded. */
void decode_and_unfold(const uint8_t *at, corbel_head *head)
{
    turn_to(at);
    spec_head h = unfold_item(OFFSET(at));
    if (h.major == CORBEL_TYPE_TAG) {
        unfold_items(h.content, 1);
        ASSUME(lemma_item_advances(h.content));
    }
    contract_decode_head_in_line(at, head);
}

/* The scan. It writes to no scratch but what is unused. */

static inline bool scan_requires(const uint8_t *at, const uint8_t *end,
                                 const corbel_buffer *scratch)
{
    turn_to(at);
    return IN_INPUT(at) && IN_INPUT(end) && OFFSET(at) <= OFFSET(end) && is_buffer(scratch) &&
           IMPLIES(SAME_OBJECT(at, scratch->ptr), OFFSET(end) <= scratch->len);
}

static inline bool scan_ensures(const uint8_t *start, const uint8_t *end, const uint8_t *at,
                                corbel_status status)
{
    size_t item_end = ITEM_END(OFFSET(start));
    if (!IN_INPUT(at) || OFFSET(at) < OFFSET(start) || OFFSET(at) > OFFSET(end)) {
        return false;
    }
    if (status == CORBEL_OK) {
        return OFFSET(at) == item_end;
    }
    return status == CORBEL_ERR_DEPTH || OFFSET(end) < input_size || item_end == NOWHERE;
}

corbel_status contract_corbel__scan(const uint8_t **at, const uint8_t *end,
                                    const corbel_buffer *scratch)
{
    const uint8_t *start = *at;
    PROVE(scan_requires(start, end, scratch), "the scan is given bytes that exist");
    corbel_status status = (corbel_status)nondet_int();
    *at = any_place();
    ASSUME(scan_ensures(start, end, *at, status) && lemma_item_advances(OFFSET(start)));
    return status;
}

/* The skip. */

const uint8_t *contract_corbel__skip(const uint8_t *at)
{
    PROVE(is_item(at), "only an item is skipped");
    ASSUME(lemma_item_advances(OFFSET(at)));
    return input + ITEM_END(OFFSET(at));
}

const uint8_t *contract_skip_item(const uint8_t *at)
{
    return contract_corbel__skip(at);
}

/* Taking a child off the head of an array or a map. */

#define CHILDREN_END(c)                                                                            \
    LEVEL_END(OFFSET((c).content), (uint8_t)(c).type, (c).info == CORBEL_INDEFINITE,               \
              (size_t)((c).type == CORBEL_TYPE_MAP ? 2 * (c).argument : (c).argument))
#define HAS_CHILDREN(c)                                                                            \
    (((c).type == CORBEL_TYPE_ARRAY || (c).type == CORBEL_TYPE_MAP) && IN_INPUT((c).content) &&    \
     ((c).info == CORBEL_INDEFINITE || (c).argument <= input_size) && CHILDREN_END(c) != NOWHERE)

static inline bool take_ensures(corbel_head old, corbel_head now, const uint8_t *child)
{
    bool is_end = old.info == CORBEL_INDEFINITE ? *old.content == 0xff : old.argument == 0;
    if (is_end) {
        return !child && same_head(old, now);
    }
    size_t end = ITEM_END(OFFSET(old.content));
    if (child != old.content || end > input_size || end <= OFFSET(child)) {
        return false;
    }
    size_t next = old.type == CORBEL_TYPE_MAP ? ITEM_END(end) : end;
    return now.type == old.type && now.info == old.info && now.argument == old.argument - 1 &&
           HAS_CHILDREN(now) && OFFSET(now.content) == next && next >= end &&
           IMPLIES(old.type == CORBEL_TYPE_MAP, next > end);
}

const uint8_t *contract_corbel__take(corbel_head *container)
{
    corbel_head old = *container;
    PROVE(HAS_CHILDREN(old), "children are taken only from a well-formed array or map");
    old.content = input + OFFSET(old.content);
    if (old.info == CORBEL_INDEFINITE) {
        ASSUME(lemma_break_advances(OFFSET(old.content), (uint8_t)old.type, false));
    }
    const uint8_t *child = any_bool() ? old.content : NULL;
    container->content = any_place();
    container->argument = nondet_u64();
    ASSUME(take_ensures(old, *container, child));
    return child;
}

/* Taking a byte off the head of a string. A definite one may lie anywhere. */

#define HAS_BYTES(s)                                                                               \
    ((s).info != CORBEL_INDEFINITE                                                                 \
         ? (s).argument <= LARGEST_OBJECT && READABLE((s).content, (s).argument)                   \
         : ((s).type == CORBEL_TYPE_BYTES || (s).type == CORBEL_TYPE_TEXT) &&                      \
               IN_INPUT((s).content) && (s).argument <= input_size - OFFSET((s).content) &&        \
               BREAK_END(OFFSET((s).content) + (size_t)(s).argument, (uint8_t)(s).type, false) !=  \
                   NOWHERE)
/* At most this many are left. */
#define BYTES_LEFT(s)                                                                              \
    ((s).info != CORBEL_INDEFINITE ? (size_t)(s).argument : input_size - OFFSET((s).content))

static inline bool string_next_ensures(corbel_head old, corbel_head now, int byte)
{
    return byte >= -1 && byte <= UINT8_MAX && now.type == old.type && now.info == old.info &&
           SAME_OBJECT(now.content, old.content) && HAS_BYTES(now) &&
           IMPLIES(byte >= 0, BYTES_LEFT(now) < BYTES_LEFT(old));
}

int contract_corbel__string_next(corbel_head *string)
{
    corbel_head old = *string;
    PROVE(HAS_BYTES(old), "bytes are taken only from a well-formed string");
    const uint8_t *anywhere;
    string->content = anywhere;
    string->argument = nondet_u64();
    int byte = nondet_int();
    ASSUME(string_next_ensures(old, *string, byte));
    return byte;
}

/* Comparing two heads. It may change both, and return anything. */

static inline bool is_comparable_head(corbel_head head)
{
    return !is_string(head.type) || HAS_BYTES(head);
}

bool contract_corbel__same(corbel_head *a, corbel_head *b)
{
    PROVE(is_comparable_head(*a) && is_comparable_head(*b), "only whole strings are compared");
    corbel_head anything[2];
    *a = anything[0];
    *b = anything[1];
    return any_bool();
}

/* Decoding a head, with a bignum as an integer. */

static inline bool integer_head_ensures(size_t p, corbel_head head, bool result)
{
    corbel_head expected = expected_head(p);
    if (expected.type == CORBEL_TYPE_TAG && is_bignum_tag(expected.argument) &&
        head.type != CORBEL_TYPE_TAG) {
        expected.type = expected.argument == TAG_BIGNUM ? CORBEL_TYPE_UINT : CORBEL_TYPE_NINT;
        expected.argument = head.argument;
    }
    return same_head(head, expected) && result == is_integer(head.type);
}

bool contract_corbel__integer_head(const uint8_t *at, corbel_head *head)
{
    PROVE(is_item(at), "only an item is read as an integer");
    decode_and_unfold(at, head);
    head->type = (corbel_type)nondet_byte();
    head->argument = nondet_u64();
    bool result = any_bool();
    ASSUME(integer_head_ensures(OFFSET(at), *head, result));
    return result;
}

/* Joining a string. It writes to no scratch but what it counts as used. */

static inline bool join_requires(const uint8_t *at, const corbel_buffer *scratch)
{
    return (is_item_of(at, CORBEL_TYPE_BYTES) || is_item_of(at, CORBEL_TYPE_TEXT)) &&
           is_buffer(scratch) && !SAME_OBJECT(at, scratch->ptr);
}

static inline bool join_ensures(corbel_buffer old, corbel_buffer now, corbel_bytes content,
                                bool fits)
{
    if (now.ptr != old.ptr || now.cap != old.cap || now.len < old.len) {
        return false;
    }
    if (!fits) {
        return true;
    }
    if (now.len == old.len) {
        return IN_INPUT(content.ptr) && is_readable(content);
    }
    return now.len <= now.cap && SAME_OBJECT(content.ptr, now.ptr) && is_readable(content) &&
           OFFSET(content.ptr) == old.len && OFFSET(content.ptr) + content.len == now.len;
}

/* This leaves the bytes of the scratch as they are. That loses nothing, as long as they could be
 * anything and have not been read. */
bool contract_corbel__join(const uint8_t *at, corbel_buffer *scratch, corbel_bytes *content)
{
    PROVE(join_requires(at, scratch), "only a string is joined");
    corbel_buffer old = *scratch;
    scratch->len = nondet_size();
    bool fits = any_bool();
    content->ptr =
        fits && scratch->len > old.len && old.len < old.cap ? old.ptr + old.len : any_place();
    content->len = nondet_size();
    ASSUME(join_ensures(old, *scratch, *content, fits));
    return fits;
}

#endif
