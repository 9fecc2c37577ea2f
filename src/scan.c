#include "scan.h"

#include "head.h"
#include "scratch.h"

/* A level is the count of its items still to come. No count reaches the top of the range, so
 * that is where indefinite items are: at minus their major type. */
#define OPEN(major) (0 - (size_t)(major))
#define OPEN_MAP_AT_VALUE (OPEN(CORBEL_TYPE_MAP) ^ 1)

/* A header parameter has four levels of its message around it. */
enum { LOCAL_DEPTH = CORBEL_BUILTIN_DEPTH + 4 };

corbel_status corbel__scan(const uint8_t **at, const uint8_t *end, const corbel_buffer *scratch)
{
    size_t local[LOCAL_DEPTH + 1]; /* one more for a chunked string, which is not nesting */
    size_t *levels = local;
    size_t max_depth = scratch_depth(scratch_unused(scratch));
    if (max_depth > LOCAL_DEPTH) {
        levels = align_word(scratch->ptr + scratch->len);
    } else {
        max_depth = LOCAL_DEPTH;
    }

    size_t depth = 0;
    for (size_t left = 1; left > 0 || depth > 0;) {
        if (left == 0) {
            left = levels[--depth];
            continue;
        }
        const uint8_t *p = *at;
        if (p == end) {
            return CORBEL_ERR_TRUNCATED;
        }
        if (*p == BREAK) {
            if (left < OPEN(CORBEL_TYPE_MAP)) {
                return CORBEL_ERR_BREAK;
            }
            left = 0;
            *at = p + 1;
            continue;
        }

        unsigned major = *p >> 5;
        unsigned info = *p & INFO_MASK;
        bool indefinite = info == CORBEL_INDEFINITE;
        if (left < OPEN_MAP_AT_VALUE) {
            left--;
        } else if (left <= OPEN(CORBEL_TYPE_MAP)) {
            left ^= 1;
        } else if (left != OPEN(CORBEL_TYPE_ARRAY) && (left != OPEN(major) || indefinite)) {
            return CORBEL_ERR_CHUNK;
        }

        bool sized = major >= CORBEL_TYPE_BYTES && major <= CORBEL_TYPE_MAP;
        if (info > CORBEL_WIDTH_8) {
            if (!indefinite || !sized) {
                return CORBEL_ERR_RESERVED;
            }
        } else if (argument_size(info) >= (size_t)(end - p)) {
            return CORBEL_ERR_TRUNCATED;
        }
        if (*p == (CORBEL_TYPE_SIMPLE << 5 | CORBEL_WIDTH_1) && p[1] < FIRST_LONG_SIMPLE) {
            return CORBEL_ERR_SIMPLE;
        }
        corbel_head head;
        p = corbel__head_decode(p, &head);
        if (sized && head.argument > (size_t)(end - p)) {
            return CORBEL_ERR_TRUNCATED;
        }

        size_t size = (size_t)head.argument;
        bool nests = major >= CORBEL_TYPE_ARRAY && major <= CORBEL_TYPE_TAG;
        if (nests && depth == max_depth) {
            return CORBEL_ERR_DEPTH;
        }
        if (nests || indefinite) {
            levels[depth++] = left;
            left = indefinite ? OPEN(major) : sized ? size << (major - CORBEL_TYPE_ARRAY) : 1;
        } else if (sized) {
            p += size;
        }
        *at = p;
    }
    return CORBEL_OK;
}
