#include "scan.h"

#include "head.h"
#include "scratch.h"

/* A level is the count of its items still to come. No count reaches the top of the range, so
 * that is where indefinite items are: at minus their major type. */
#define OPEN(major) (0 - (size_t)(major))
#define OPEN_MAP_AT_VALUE (OPEN(CORBEL_TYPE_MAP) ^ 1)

/* A header parameter has four levels of its message around it. */
enum { LOCAL_DEPTH = CORBEL_BUILTIN_DEPTH + 4 };

/* Turns additional information of 24 to 27 into the argument, which saturates. */
static bool read_size(const uint8_t **at, const uint8_t *end, size_t *size)
{
    size_t count = argument_size((unsigned)*size);
    for (*size = 0; count > 0; count--) {
        if (*at == end) {
            return false;
        }
        *size = (*size > SIZE_MAX >> 8 ? SIZE_MAX : *size << 8) | *(*at)++;
    }
    return true;
}

corbel_status corbel__scan(const uint8_t **at, const uint8_t *end, const corbel_buffer *scratch)
{
    size_t local[LOCAL_DEPTH + 1]; /* one more for a chunked string, which is not nesting */
    size_t *outermost = local;
    size_t max_depth = scratch_depth(scratch_unused(scratch));
    if (max_depth > LOCAL_DEPTH) {
        outermost = align_word(scratch->ptr + scratch->len);
    } else {
        max_depth = LOCAL_DEPTH;
    }

    size_t *level = outermost;
    const uint8_t *p = *at;
    for (size_t left = 1;;) {
        *at = p;
        for (; left == 0; left = *--level) {
            if (level == outermost) {
                return CORBEL_OK;
            }
        }
        if (p == end) {
            return CORBEL_ERR_TRUNCATED;
        }
        unsigned first = *p++;
        if (first == BREAK) {
            if (left < OPEN(CORBEL_TYPE_MAP)) {
                return CORBEL_ERR_BREAK;
            }
            left = 0;
            continue;
        }

        unsigned major = first >> 5;
        size_t size = first & INFO_MASK;
        bool indefinite = size == CORBEL_INDEFINITE;
        if (left < OPEN_MAP_AT_VALUE) {
            left--;
        } else if (left <= OPEN(CORBEL_TYPE_MAP)) {
            left ^= 1;
        } else if (left != OPEN(CORBEL_TYPE_ARRAY) && (left != OPEN(major) || indefinite)) {
            return CORBEL_ERR_CHUNK;
        }

        bool sized = major >= CORBEL_TYPE_BYTES && major <= CORBEL_TYPE_MAP;
        if (size > CORBEL_WIDTH_8) {
            if (!indefinite || !sized) {
                return CORBEL_ERR_RESERVED;
            }
            size = 0;
        } else if (size >= CORBEL_WIDTH_1 && !read_size(&p, end, &size)) {
            return CORBEL_ERR_TRUNCATED;
        }
        if (first == (CORBEL_TYPE_SIMPLE << 5 | CORBEL_WIDTH_1) && size < FIRST_LONG_SIMPLE) {
            return CORBEL_ERR_SIMPLE;
        }
        if (sized && size > (size_t)(end - p)) {
            return CORBEL_ERR_TRUNCATED;
        }

        if (major >= CORBEL_TYPE_ARRAY && major <= CORBEL_TYPE_TAG) {
            if (level == outermost + max_depth) {
                return CORBEL_ERR_DEPTH;
            }
        } else if (!indefinite) {
            p += sized ? size : 0;
            continue;
        }
        *level++ = left;
        left = indefinite ? OPEN(major) : sized ? size << (major - CORBEL_TYPE_ARRAY) : 1;
    }
}
