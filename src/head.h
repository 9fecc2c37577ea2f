/* Heads (RFC 8949, 3): a first byte of major type and additional information, then an argument. */
#ifndef CORBEL_SRC_HEAD_H
#define CORBEL_SRC_HEAD_H

#include "corbel/walk.h"

#include "compiler.h"

enum { HEAD_MAX = 9, INFO_MASK = 31, FIRST_LONG_SIMPLE = 32, BREAK = 0xff };
enum { TAG_DATE_TEXT, TAG_EPOCH_DATE, TAG_BIGNUM, TAG_NEGATIVE_BIGNUM, TAG_ENCODED_CBOR = 24 };
#define TAG_SELF_DESCRIBED 55799U

static inline corbel_type major_of(const uint8_t *at)
{
    return (corbel_type)(*at >> 5);
}

static inline unsigned info_of(const uint8_t *at)
{
    return *at & INFO_MASK;
}

static inline uint8_t initial_byte(unsigned major, unsigned info)
{
    return (uint8_t)(major << 5 | info);
}

/* The bytes that follow the first, for additional information of at most 27. */
static inline size_t argument_size(unsigned info)
{
    return info < CORBEL_WIDTH_1 ? 0 : (size_t)1 << (info - CORBEL_WIDTH_1);
}

/* The additional information of the shortest head for an argument. */
static inline unsigned shortest_info(uint64_t argument)
{
    uint32_t low = (uint32_t)argument;
    if (argument != low) {
        return CORBEL_WIDTH_8;
    }
    return low < CORBEL_WIDTH_1 ? low
                                : CORBEL_WIDTH_1 + (unsigned)(low > UINT8_MAX) + (low > UINT16_MAX);
}

/* The size of a string of up to 65,535 bytes, with its head. */
static inline size_t string_size(size_t len)
{
    if (len < CORBEL_WIDTH_1) {
        return 1 + len;
    }
    return len <= UINT8_MAX ? 2 + len : 3 + len;
}

static inline bool is_string(corbel_type type)
{
    return type == CORBEL_TYPE_BYTES || type == CORBEL_TYPE_TEXT;
}

static inline bool is_bignum_tag(uint64_t tag)
{
    return tag == TAG_BIGNUM || tag == TAG_NEGATIVE_BIGNUM;
}

/* The type that a first byte announces. */
static inline corbel_type type_at(const uint8_t *at)
{
    return *at > (CORBEL_TYPE_SIMPLE << 5 | CORBEL_WIDTH_1) ? CORBEL_TYPE_FLOAT
                                                            : (corbel_type)(*at >> 5);
}

/* The big-endian argument after a first byte whose additional information is 24 to 27. */
static inline uint64_t load_argument(const uint8_t *p, unsigned info)
{
    if (info == CORBEL_WIDTH_1) {
        return p[0];
    }
    if (info == CORBEL_WIDTH_2) {
        return (uint16_t)(p[0] << 8 | p[1]);
    }
    if (info == CORBEL_WIDTH_4) {
        return (uint32_t)p[0] << 24 | (uint32_t)p[1] << 16 | (uint32_t)p[2] << 8 | p[3];
    }
    return (uint64_t)p[0] << 56 | (uint64_t)p[1] << 48 | (uint64_t)p[2] << 40 |
           (uint64_t)p[3] << 32 | (uint64_t)p[4] << 24 | (uint64_t)p[5] << 16 |
           (uint64_t)p[6] << 8 | p[7];
}

static inline void store_64(uint8_t *out, uint64_t number)
{
    const uint8_t bytes[] = {(uint8_t)(number >> 56), (uint8_t)(number >> 48),
                             (uint8_t)(number >> 40), (uint8_t)(number >> 32),
                             (uint8_t)(number >> 24), (uint8_t)(number >> 16),
                             (uint8_t)(number >> 8),  (uint8_t)number};
    memcpy(out, bytes, sizeof bytes);
}

/* Writes a head whose argument fits that additional information, and returns its size. */
static inline size_t store_head(uint8_t *out, unsigned major, unsigned info, uint64_t argument)
{
    for (size_t i = argument_size(info); i > 0; i--) {
        out[i] = (uint8_t)argument;
        argument >>= 8;
    }
    out[0] = (uint8_t)(major << 5 | info);
    return 1 + argument_size(info);
}

static inline corbel_value simple_value(unsigned simple)
{
    return (corbel_value){simple, NULL, CORBEL_TYPE_SIMPLE};
}

/* A value as the head of its encoding, so that it can be compared with one. */
static inline corbel_head head_of_value(corbel_value value)
{
    return (corbel_head){.argument = value.argument, .content = value.content, .type = value.type};
}

/* Appends the shortest head to a buffer if it fits, and counts it in any case. */
void corbel__append_head(corbel_buffer *out, unsigned major, uint64_t argument);

static ALWAYS_INLINE void append_head(corbel_buffer *out, unsigned major, uint64_t argument)
{
    if (!FOR_SPEED || argument >= CORBEL_WIDTH_1) {
        corbel__append_head(out, major, argument);
    } else if (out->len++ < out->cap) {
        out->ptr[out->len - 1] = (uint8_t)(major << 5 | argument);
    }
}

static inline void append_int32(corbel_buffer *out, int32_t number)
{
    bool negative = number < 0;
    append_head(out, negative ? CORBEL_TYPE_NINT : CORBEL_TYPE_UINT,
                (uint32_t)(negative ? -1 - number : number));
}

/* Decodes a head that is known to be whole, and returns what follows it. A float has
 * CORBEL_TYPE_SIMPLE here, as its major type is. */
const uint8_t *corbel__head_decode(const uint8_t *at, corbel_head *head);

/* The end of an item that is known to be well-formed. It needs no memory at any depth. */
const uint8_t *corbel__skip(const uint8_t *at);

/* Takes the next element or key off the decoded head of a well-formed array or map, or returns
 * NULL at its end. */
const uint8_t *corbel__take(corbel_head *container);

#endif
