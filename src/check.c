/* Well-formedness, validity and a profile's rules, in one pass.
 *
 * Keys that ascend and are each in the one form of their value are distinct, so comparing
 * neighbours settles most maps. Any other map is "in doubt", and is searched when it ends. */
#include "chunks.h"
#include "compiler.h"
#include "ieee754.h"
#include "map_keys.h"
#include "rules.h"
#include "scratch.h"
#include "utf8.h"

/* An indefinite level counts down from here: an even number too large to reach zero. */
#define ENDLESS (SIZE_MAX - 1)

/* An open array, map or tag. Its own head says which. */
typedef struct {
    const uint8_t *head;
    size_t outer_left;
    const uint8_t *key, *last_key;
    size_t last_key_len;
    const uint8_t *heavy_start;
    size_t heavy_len;
    bool is_map, in_key, in_doubt;
} level;

typedef struct {
    const uint8_t *end;
    corbel_profile profile;
    const uint8_t *irregular; /* just past the start of the last item that has another form */
    corbel_status status;
    const uint8_t *fault;
    level *levels, *last_level, *deepest;
    corbel_scratch scratch;
    bool levels_in_scratch;
    size_t needed;
} checker;

/* The functions that return a position return NULL once they have recorded a fault. */
static NOINLINE const uint8_t *fail(checker *c, corbel_status status, const uint8_t *at)
{
    c->status = status;
    c->fault = at;
    return NULL;
}

/* Meets a form that one rule forbids, and that otherwise makes a key hard to compare. */
static NOINLINE bool tolerate(checker *c, corbel_profile rule, corbel_status status,
                              const uint8_t *at)
{
    c->irregular = at + 1;
    return !(c->profile & rule) || fail(c, status, at);
}

/* Reads the argument of a head with additional information of 24 to 27. */
static inline const uint8_t *read_argument(checker *c, const uint8_t *head, uint64_t *argument)
{
    static const uint64_t least[] = {CORBEL_WIDTH_1, 1 << 8, 1 << 16, UINT64_C(1) << 32};
    unsigned info = *head & INFO_MASK;
    if (UNLIKELY(argument_size(info) >= (size_t)(c->end - head))) {
        return fail(c, CORBEL_ERR_TRUNCATED, head);
    }
    *argument = load_argument(head + 1, info);
    if (UNLIKELY(*argument < least[info - CORBEL_WIDTH_1]) && *head >> 5 != CORBEL_TYPE_SIMPLE &&
        !tolerate(c, CORBEL_RULE_SHORTEST_HEADS, CORBEL_ERR_LONG_HEAD, head)) {
        return NULL;
    }
    return head + 1 + argument_size(info);
}

static NOINLINE bool check_utf8(checker *c, const uint8_t *text, size_t len)
{
    size_t valid = corbel__utf8_prefix(corbel_bytes_of(text, len));
    return valid == len || fail(c, CORBEL_ERR_UTF8, text + valid);
}

/* Tests for ASCII a word at a time. The last word may reach past the text, though not past the
 * input, and is masked. */
static inline bool check_text(checker *c, const uint8_t *text, size_t len)
{
    static const uint8_t masks[16] = {0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80};
    if (UNLIKELY((size_t)(c->end - text) - len < 8)) {
        return check_utf8(c, text, len);
    }
    uint64_t high = 0;
    size_t i = 0;
    for (; len - i > 8; i += 8) {
        high |= load_word(text + i) & HIGH_BITS;
    }
    high |= load_word(text + i) & load_word(masks + 8 - (len - i));
    return high == 0 || check_utf8(c, text, len);
}

static inline const uint8_t *check_string(checker *c, const uint8_t *head, const uint8_t *content,
                                          uint64_t len)
{
    if (UNLIKELY(len > (size_t)(c->end - content))) {
        return fail(c, CORBEL_ERR_TRUNCATED, head);
    }
    if (*head >> 5 == CORBEL_TYPE_TEXT && !check_text(c, content, (size_t)len)) {
        return NULL;
    }
    return content + len;
}

static NOINLINE const uint8_t *check_chunks(checker *c, const uint8_t *head)
{
    if (!tolerate(c, CORBEL_RULE_DEFINITE_STRINGS, CORBEL_ERR_INDEFINITE, head)) {
        return NULL;
    }
    const uint8_t *at = head + 1;
    while (at && at != c->end && *at != BREAK) {
        uint64_t len = *at & INFO_MASK;
        if (*at >> 5 != *head >> 5 || len == CORBEL_INDEFINITE) {
            return fail(c, CORBEL_ERR_CHUNK, at);
        }
        if (len > CORBEL_WIDTH_8) {
            return fail(c, CORBEL_ERR_RESERVED, at);
        }
        const uint8_t *content = len < CORBEL_WIDTH_1 ? at + 1 : read_argument(c, at, &len);
        at = content ? check_string(c, at, content, len) : NULL;
    }
    if (at == c->end) {
        return fail(c, CORBEL_ERR_TRUNCATED, at);
    }
    return at ? at + 1 : NULL;
}

static NOINLINE bool check_float(checker *c, const uint8_t *head, uint64_t argument)
{
    unsigned width = *head & INFO_MASK;
    uint64_t bits = corbel__float_widen(argument, width);
    if (is_negative_zero(bits)) {
        c->irregular = head + 1;
    }
    bool one_nan = is_nan(bits) && c->profile & CORBEL_RULE_ONE_NAN;
    if (one_nan && bits != DOUBLE_QUIET_NAN) {
        return fail(c, CORBEL_ERR_NAN, head);
    }
    return width == CORBEL_WIDTH_2 || !corbel__float_narrow(bits, width - 1, &argument) ||
           tolerate(c, one_nan ? CORBEL_RULE_ONE_NAN : CORBEL_RULE_SHORTEST_FLOATS,
                    CORBEL_ERR_LONG_FLOAT, head);
}

/* Major type 7 with an argument. Most floats show at a glance that they are finite and shortest. */
static inline bool check_simple(checker *c, const uint8_t *head, uint64_t argument)
{
    switch (*head & INFO_MASK) {
    case CORBEL_WIDTH_1:
        return argument >= FIRST_LONG_SIMPLE || fail(c, CORBEL_ERR_SIMPLE, head);
    case CORBEL_WIDTH_2:
        return ((argument & 0x7c00) != 0x7c00 && argument != 0x8000) ||
               check_float(c, head, argument);
    case CORBEL_WIDTH_4:
        return ((argument & 0x1fff) != 0 && (argument & 0x7f800000) != 0x7f800000) ||
               check_float(c, head, argument);
    default:
        return (!may_be_single(argument) && !is_nan(argument)) || check_float(c, head, argument);
    }
}

/* RFC 8949, 3.4.1 to 3.4.3. */
static NOINLINE bool check_tag(checker *c, const uint8_t *head)
{
    corbel_head tag;
    corbel_type type = type_at(corbel__head_decode(head, &tag));
    if ((tag.argument == TAG_DATE_TEXT && type != CORBEL_TYPE_TEXT) ||
        (tag.argument == TAG_EPOCH_DATE && type > CORBEL_TYPE_NINT && type != CORBEL_TYPE_FLOAT) ||
        (is_bignum_tag(tag.argument) && type != CORBEL_TYPE_BYTES)) {
        return fail(c, CORBEL_ERR_TAG_CONTENT, head);
    }
    return !is_bignum_tag(tag.argument) || corbel__magnitude(tag.content).shortest ||
           tolerate(c, CORBEL_RULE_SHORTEST_BIGNUMS, CORBEL_ERR_LONG_BIGNUM, head);
}

/* A map inside a key is left to the search of that key's own map, so that no byte is searched
 * twice. If scratch is short, checking goes on, to learn how much the whole input needs. */
static NOINLINE bool settle_doubt(checker *c, const level *l, const uint8_t *end, size_t left)
{
    if (l->in_key) {
        c->irregular = end;
        return true;
    }
    corbel_head head;
    map_entries map = {.start = corbel__head_decode(l->head, &head), .end = end};
    map.unsorted = c->irregular <= l->head;
    map.count = (size_t)head.argument;
    if (head.info == CORBEL_INDEFINITE) {
        map.count = (ENDLESS - left) / 2;
        map.end--;
    }
    if (l->heavy_len > 0) {
        map.heavy_start = l->heavy_start;
        map.heavy_end = l->heavy_start + l->heavy_len;
    }
    size_t levels_size = (size_t)(l - c->levels + 2) * sizeof *l;
    corbel_scratch rest = scratch_after(c->scratch, c->levels_in_scratch ? levels_size : 0);
    const uint8_t *duplicate = NULL;
    size_t needed = 0;
    corbel_status status = corbel__find_duplicate(
        &map, c->profile, (size_t)(c->deepest - c->levels), rest, &duplicate, &needed);
    if (status == CORBEL_ERR_SCRATCH) {
        c->fault = c->needed ? c->fault : l->head;
        c->needed = levels_size + needed > c->needed ? levels_size + needed : c->needed;
        return true;
    }
    return status == CORBEL_OK || fail(c, status, duplicate);
}

static inline bool check_key(checker *c, level *l, const uint8_t *end)
{
    size_t len = (size_t)(end - l->key);
    if (UNLIKELY(c->irregular > l->key)) {
        l->in_doubt = true;
    }
    if (l->last_key) {
        int order = key_order(l->last_key, l->last_key_len, l->key, len,
                              c->profile & CORBEL_RULE_LENGTH_FIRST_ORDER);
        if (UNLIKELY(order >= 0)) {
            if (order == 0 || c->profile & CORBEL_ANY_ORDER) {
                return fail(c, order ? CORBEL_ERR_KEY_ORDER : CORBEL_ERR_DUPLICATE_KEY, l->key);
            }
            l->in_doubt = true;
        }
    }
    l->last_key = l->key;
    l->last_key_len = len;
    return true;
}

/* Opens the level after l, in which `left` items, this one included, were still to come. */
static inline bool open_level(checker *c, level *l, const uint8_t *head, size_t left)
{
    if (UNLIKELY(l == c->deepest)) {
        if (l == c->last_level) {
            return fail(c, CORBEL_ERR_DEPTH, head);
        }
        c->deepest++;
    }
    l[1].head = head;
    l[1].outer_left = left;
    l[1].last_key = NULL;
    l[1].heavy_len = 0;
    l[1].is_map = *head >> 5 == CORBEL_TYPE_MAP;
    l[1].in_key = l->in_key | (l->is_map & (left % 2 == 0));
    l[1].in_doubt = false;
    return true;
}

static inline bool close_level(checker *c, level *l, const uint8_t *end, size_t left)
{
    if (UNLIKELY(l->in_doubt) && !settle_doubt(c, l, end, left)) {
        return false;
    }
    if (*l->head >> 5 == CORBEL_TYPE_TAG && !check_tag(c, l->head)) {
        return false;
    }
    if ((size_t)(end - l->head) > l[-1].heavy_len) {
        l[-1].heavy_start = l->head;
        l[-1].heavy_len = (size_t)(end - l->head);
    }
    return true;
}

/* A head with additional information of 28 to 31 that is neither a break nor a string's. */
static NOINLINE bool check_indefinite(checker *c, const uint8_t *head)
{
    if ((*head | 1 << 5) != (CORBEL_TYPE_MAP << 5 | CORBEL_INDEFINITE)) {
        return fail(c, CORBEL_ERR_RESERVED, head);
    }
    return c->profile & CORBEL_RULE_INDEFINITE_CONTAINERS ||
           tolerate(c, CORBEL_RULE_DEFINITE_CONTAINERS, CORBEL_ERR_INDEFINITE, head);
}

static inline bool check_count(checker *c, const uint8_t *head, const uint8_t *content,
                               uint64_t count)
{
    if (UNLIKELY(count > (size_t)(c->end - content))) {
        return fail(c, CORBEL_ERR_TRUNCATED, head);
    }
    return !UNLIKELY(c->profile & CORBEL_RULE_INDEFINITE_CONTAINERS) ||
           fail(c, CORBEL_ERR_DEFINITE, head);
}

/* Checks one whole item. */
static const uint8_t *check_item(checker *c, const uint8_t *p)
{
    level *l = c->levels;
    size_t left = 1;
    for (;;) {
        const uint8_t *head = p;
        if (UNLIKELY(p == c->end)) {
            return fail(c, CORBEL_ERR_TRUNCATED, p);
        }
        unsigned major = *head >> 5;
        uint64_t argument = *head & INFO_MASK;
        size_t inner = 0; /* the items that this one opens */
        bool opens = false;
        p++;

        if (UNLIKELY(argument > CORBEL_WIDTH_8)) {
            if (*head == BREAK) {
                if (left <= SIZE_MAX / 2 || (l->is_map && left % 2 == 1)) {
                    return fail(c, CORBEL_ERR_BREAK, head);
                }
                p = close_level(c, l, p, left) ? p : NULL;
                left = l--->outer_left;
            } else if (argument == CORBEL_INDEFINITE && is_string((corbel_type)major)) {
                p = check_chunks(c, head);
            } else {
                p = check_indefinite(c, head) ? p : NULL;
                opens = true;
                inner = ENDLESS;
            }
        } else {
            if (argument >= CORBEL_WIDTH_1) {
                p = read_argument(c, head, &argument);
                if (!p || (major == CORBEL_TYPE_SIMPLE && !check_simple(c, head, argument))) {
                    return NULL;
                }
            }
            if (is_string((corbel_type)major)) {
                p = check_string(c, head, p, argument);
            } else if (major == CORBEL_TYPE_ARRAY || major == CORBEL_TYPE_MAP) {
                p = check_count(c, head, p, argument) ? p : NULL;
                opens = true;
                inner = (size_t)argument << (major - CORBEL_TYPE_ARRAY);
            } else if (major == CORBEL_TYPE_TAG) {
                opens = true;
                inner = 1;
            }
        }
        if (UNLIKELY(!p) || (opens && !open_level(c, l, head, left))) {
            return NULL;
        }

        if (opens) {
            l++;
            left = inner;
        } else {
            left--;
        }
        while (left == 0) {
            if (l == c->levels) {
                return p;
            }
            if (!close_level(c, l, p, 0)) {
                return NULL;
            }
            left = l--->outer_left - 1;
        }
        if (l->is_map) {
            if (left % 2 == 0) {
                l->key = p;
            } else if (!check_key(c, l, p)) {
                return NULL;
            }
        }
    }
}

corbel_status corbel_check(corbel_bytes cbor, corbel_profile profile, corbel_scratch scratch,
                           corbel_error *error)
{
    if (!profile_is_sound(profile)) {
        return CORBEL_ERR_ARGUMENT;
    }
    level local[1 + CORBEL_BUILTIN_DEPTH];
    size_t depth = scratch_depth(scratch);
    const uint8_t *start = cbor.len ? cbor.ptr : (const uint8_t *)"";
    checker c = {.end = start + cbor.len,
                 .profile = profile,
                 .irregular = start,
                 .scratch = scratch,
                 .levels_in_scratch = depth > CORBEL_BUILTIN_DEPTH};
    c.levels = c.deepest = c.levels_in_scratch ? align_word(scratch.ptr) : local;
    c.last_level = c.levels + (c.levels_in_scratch ? depth : CORBEL_BUILTIN_DEPTH);
    *c.levels = (level){0};

    const uint8_t *p = start;
    if (profile & CORBEL_SEQUENCE) {
        while (p && p != c.end) {
            p = check_item(&c, p);
        }
    } else if ((p = check_item(&c, p)) != NULL && p != c.end) {
        fail(&c, CORBEL_ERR_TRAILING, p);
    }
    if (c.status == CORBEL_OK && c.needed > 0) {
        c.status = CORBEL_ERR_SCRATCH;
        size_t for_depth = (size_t)(c.deepest - c.levels) * CORBEL_SCRATCH_PER_LEVEL;
        if (error) {
            error->needed = c.needed > for_depth ? c.needed : for_depth;
        }
    }
    if (c.status != CORBEL_OK && error) {
        error->offset = (size_t)(c.fault - start);
    }
    return c.status;
}
