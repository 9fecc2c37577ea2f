/* Decoding CBOR without a reader.
 *
 * Every item begins with a head (RFC 8949, 3): an initial byte, which holds the major type and five
 * bits of additional information, and then an argument of up to eight bytes.
 *
 * Input is first passed through corbel__scan. Unless it says otherwise, everything else here takes
 * only what has passed, and checks no bounds. */
#ifndef CORBEL_SRC_INNER_DECODE_H
#define CORBEL_SRC_INNER_DECODE_H

#include "corbel/walk.h"

#include "bytes.h"

enum { HEAD_MAX = 9, INFO_BITS = 5, INFO_MASK = 31, FIRST_LONG_SIMPLE = 32, BREAK = 0xff };
enum { TAG_DATE_TEXT, TAG_EPOCH_DATE, TAG_BIGNUM, TAG_NEGATIVE_BIGNUM, TAG_ENCODED_CBOR = 24 };
#define TAG_SELF_DESCRIBED 55799U

/* Moves *at past one well-formed item, or to the head at which the input stops being one. Deep
 * nesting borrows the unused part of scratch. */
corbel_status corbel__scan(const uint8_t **at, const uint8_t *end, const corbel_buffer *scratch);

/* These two take bytes that may be anything. */
bool corbel__take_leading_tag(corbel_bytes *bytes, uint64_t *tag);
/* What follows tag 55799, if bytes begin with it. */
corbel_bytes corbel__without_self_description(corbel_bytes bytes);

static inline corbel_type major_of(const uint8_t *at)
{
    return (corbel_type)(*at >> INFO_BITS);
}

static inline unsigned info_of(const uint8_t *at)
{
    return *at & INFO_MASK;
}

static inline uint8_t initial_byte(unsigned major, unsigned info)
{
    return (uint8_t)(major << INFO_BITS | info);
}

/* The major type, but with floats told from the simple values that share theirs. A break is no
 * item, and comes out as a float: a loop over heads has to test for it first. */
static inline corbel_type type_at(const uint8_t *at)
{
    bool is_float = *at >= initial_byte(CORBEL_TYPE_SIMPLE, CORBEL_WIDTH_2);
    return is_float ? CORBEL_TYPE_FLOAT : major_of(at);
}

static inline bool is_integer(corbel_type type)
{
    return type == CORBEL_TYPE_UINT || type == CORBEL_TYPE_NINT;
}

static inline bool is_string(corbel_type type)
{
    return type == CORBEL_TYPE_BYTES || type == CORBEL_TYPE_TEXT;
}

/* Whether other items are nested in one of this type. */
static inline bool is_container(corbel_type type)
{
    return type == CORBEL_TYPE_ARRAY || type == CORBEL_TYPE_MAP || type == CORBEL_TYPE_TAG;
}

static inline bool is_bignum_tag(uint64_t tag)
{
    return tag == TAG_BIGNUM || tag == TAG_NEGATIVE_BIGNUM;
}

/* The bytes that follow the initial one, for additional information of at most 27. */
static inline size_t argument_size(unsigned info)
{
    return info < CORBEL_WIDTH_1 ? 0 : (size_t)1 << (info - CORBEL_WIDTH_1);
}

/* The additional information of the shortest head for an argument. */
static inline unsigned shortest_info(uint64_t argument)
{
    if (argument > UINT32_MAX) {
        return CORBEL_WIDTH_8;
    }
    uint32_t low = (uint32_t)argument;
    if (low < CORBEL_WIDTH_1) {
        return (unsigned)low;
    }
    if (low <= UINT8_MAX) {
        return CORBEL_WIDTH_1;
    }
    return low <= UINT16_MAX ? CORBEL_WIDTH_2 : CORBEL_WIDTH_4;
}

/* Compilers turn this loop into one load where they know the size. */
static ALWAYS_INLINE uint64_t load_big_endian(const uint8_t *at, size_t size)
{
    uint64_t number = 0;
    UNROLLED
    for (size_t i = 0; i < size; i++) {
        number = number << 8 | at[i];
    }
    return number;
}

static ALWAYS_INLINE void take_argument(corbel_head *head, size_t size)
{
    head->argument = load_big_endian(head->content, size);
    head->content += size;
}

/* The one decoder of heads. The type is the major type, and an indefinite head's argument is 0.
 * Hot loops have it in line, through decode_head; all else calls corbel__head_decode. */
static ALWAYS_INLINE void decode_head_in_line(const uint8_t *at, corbel_head *head)
{
    unsigned info = info_of(at);
    *head = (corbel_head){info, at + 1, major_of(at), (uint8_t)info};
    if (info < CORBEL_WIDTH_1) {
        return;
    }
    if (!FOR_SPEED) {
        take_argument(head, info > CORBEL_WIDTH_8 ? 0 : argument_size(info));
    } else if (info == CORBEL_WIDTH_1) {
        take_argument(head, 1);
    } else if (info == CORBEL_WIDTH_2) {
        take_argument(head, 2);
    } else if (info == CORBEL_WIDTH_4) {
        take_argument(head, 4);
    } else if (info == CORBEL_WIDTH_8) {
        take_argument(head, 8);
    } else {
        take_argument(head, 0);
    }
}

/* Returns what follows the head. */
const uint8_t *corbel__head_decode(const uint8_t *at, corbel_head *head);

static ALWAYS_INLINE void decode_head(const uint8_t *at, corbel_head *head)
{
    if (FOR_SPEED) {
        decode_head_in_line(at, head);
    } else {
        corbel__head_decode(at, head);
    }
}

/* The next head: what follows this one and, if it is a definite string's, the content. */
static inline const uint8_t *after_head(const corbel_head *head)
{
    return is_string(head->type) ? head->content + (size_t)head->argument : head->content;
}

/* How many items a definite array, a definite map or a tag holds. */
static inline size_t items_in(const corbel_head *container)
{
    if (container->type == CORBEL_TYPE_TAG) {
        return 1;
    }
    size_t count = (size_t)container->argument;
    return container->type == CORBEL_TYPE_MAP ? 2 * count : count;
}

/* The end of an item. It needs no memory at any depth. */
const uint8_t *corbel__skip(const uint8_t *at);

/* Most items are an integer, a float or a short string, whose size the initial byte tells. This
 * table has that size, and 0 for every other initial byte. Only a build for speed links it. */
extern const uint8_t corbel__item_sizes[256];

/* corbel__skip for a hot loop. */
static ALWAYS_INLINE const uint8_t *skip_item(const uint8_t *at)
{
    size_t size = FOR_SPEED ? corbel__item_sizes[*at] : 0;
    return size > 0 ? at + size : corbel__skip(at);
}

/* Takes the next element or key off the decoded head of an array or a map, or returns NULL at its
 * end. */
const uint8_t *corbel__take(corbel_head *container);

/* Strings are read alike whether they are definite or come in chunks. This takes the next byte off
 * a string's decoded head, or returns -1 at its end. */
int corbel__string_next(corbel_head *string);
size_t corbel__string_size(const uint8_t *at);

/* The content of the string at `at`: where it is, or else appended to scratch. Returns false if
 * that overflows; scratch->len then counts what is needed. */
bool corbel__join(const uint8_t *at, corbel_buffer *scratch, corbel_bytes *content);

/* Whether two heads are of the same type and have the same argument or, as strings, content.
 * It uses both up. */
bool corbel__same(corbel_head *a, corbel_head *b);

/* Decodes an item's head, and returns whether the item is an integer. A bignum that fits one gets
 * the head that the integer would have. */
bool corbel__integer_head(const uint8_t *at, corbel_head *head);

/* corbel__integer_head, with a call only for a tag. */
static ALWAYS_INLINE void decode_reduced(const uint8_t *at, corbel_head *head)
{
    if (!FOR_SPEED) {
        corbel__integer_head(at, head);
    } else if (UNLIKELY(major_of(at) == CORBEL_TYPE_TAG)) {
        corbel_head reduced; /* a copy, so that *head can stay in registers */
        corbel__integer_head(at, &reduced);
        *head = reduced;
    } else {
        decode_head(at, head);
    }
}

/* The unsigned number in a bignum's byte string. */
typedef struct {
    corbel_head digits; /* for corbel__string_next: from the first byte that is not zero */
    size_t len;         /* of those */
    uint64_t low;       /* the number, if len is at most 8 */
    bool shortest;      /* no leading zero, and too large for a plain integer */
} magnitude;

magnitude corbel__magnitude(const uint8_t *at);

static inline corbel_value simple_value(unsigned simple)
{
    return (corbel_value){simple, NULL, CORBEL_TYPE_SIMPLE};
}

/* A value as the head of its encoding, so that it can be compared with one. */
static inline corbel_head head_of_value(corbel_value value)
{
    return (corbel_head){.argument = value.argument, .content = value.content, .type = value.type};
}

/* A float is handled as the 64 bits of the IEEE 754 double that equals it. */
#define DOUBLE_SIGN UINT64_C(0x8000000000000000)
#define DOUBLE_INFINITY UINT64_C(0x7ff0000000000000)
#define DOUBLE_QUIET_NAN UINT64_C(0x7ff8000000000000)

static inline bool is_finite(uint64_t bits)
{
    return (bits & ~DOUBLE_SIGN) < DOUBLE_INFINITY;
}

/* The least integer that is not below the float with that head, saturated to 64 bits. Returns false
 * for an infinity or a NaN. */
bool corbel__float_ceiling(const corbel_head *head, int64_t *ceiling);

#endif
