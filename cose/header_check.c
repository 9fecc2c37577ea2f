/* The rules of header buckets (RFC 9052, 3). */
#include "../src/inner/decode.h"
#include "envelope.h"

static bool is_label(const uint8_t *at)
{
    return *at >> 5 <= CORBEL_TYPE_NINT || *at >> 5 == CORBEL_TYPE_TEXT;
}

unsigned corbel__small_argument(const uint8_t *at, unsigned major)
{
    corbel_head head;
    corbel__head_decode(at, &head);
    return head.type == major && head.argument <= UINT16_MAX ? (unsigned)head.argument : 0;
}

static NOINLINE bool same_label(const uint8_t *a, const uint8_t *b)
{
    corbel_head first;
    corbel_head second;
    corbel__head_decode(a, &first);
    corbel__head_decode(b, &second);
    return corbel__same(&first, &second);
}

/* Each pass compares one batch of labels with all that follow, which bounds both the stack and
 * the number of passes over the values. */
static corbel_status check_map(envelope *e, const uint8_t *at, layer *l)
{
    enum { BATCH = 16 };
    const uint8_t *seen[BATCH];
    size_t count = 1;
    for (size_t first = 0; first < count; first += BATCH) {
        corbel_head map;
        corbel__head_decode(at, &map);
        for (count = 0; (e->at = corbel__take(&map)) != NULL; count++) {
            if (count == CORBEL_MAX_PARAMS) {
                return CORBEL_ERR_PARAM_COUNT;
            }
            if (!is_label(e->at)) {
                return CORBEL_ERR_LABEL;
            }
            unsigned index = corbel__small_argument(e->at, CORBEL_TYPE_UINT) - 1;
            if (index < CORBEL_HEADER_KID) {
                l->params[index] = corbel__skip(e->at);
            }
            for (size_t i = first; i < count && i < first + BATCH; i++) {
                if (same_label(seen[i - first], e->at)) {
                    return CORBEL_ERR_DUPLICATE_LABEL;
                }
            }
            if (count - first < BATCH) {
                seen[count - first] = e->at;
            }
        }
    }
    return CORBEL_OK;
}

/* The protected bucket is read last, so that its parameters win. */
corbel_status corbel__read_layer(envelope *e, const uint8_t *const *items, layer *l,
                                 corbel_bytes *protected_bytes)
{
    *l = (layer){.encoded = corbel_bytes_of(items[0], (size_t)(items[2] - items[0]))};
    e->at = items[1];
    corbel_status status =
        *e->at >> 5 == CORBEL_TYPE_MAP ? check_map(e, e->at, l) : CORBEL_ERR_ENVELOPE;
    if (status != CORBEL_OK) {
        return status;
    }
    if ((e->at = layer_param(l, CORBEL_HEADER_CRIT)) != NULL) {
        return CORBEL_ERR_UNPROTECTED;
    }
    status = corbel__read_bytes(e, items[0], protected_bytes);
    if (status != CORBEL_OK || protected_bytes->len == 0) {
        return status;
    }
    if (*protected_bytes->ptr >> 5 != CORBEL_TYPE_MAP) {
        return CORBEL_ERR_HEADER;
    }
    const uint8_t *unprotected_alg = layer_param(l, CORBEL_HEADER_ALG);
    if ((status = corbel__scan_whole(e, protected_bytes)) == CORBEL_OK) {
        status = check_map(e, protected_bytes->ptr, l);
    }
    l->alg_is_protected = layer_param(l, CORBEL_HEADER_ALG) != unprotected_alg;
    return status;
}

static bool has_label(const uint8_t *at, const uint8_t *wanted)
{
    corbel_head map;
    corbel__head_decode(at, &map);
    while ((at = corbel__take(&map)) != NULL && !same_label(at, wanted)) {
    }
    return at != NULL;
}

corbel_status corbel__check_crit(envelope *e, const layer *l, const uint8_t *protected_map)
{
    enum { LAST_COMMON_LABEL = 7 };
    const corbel_labels *understood = &e->options->understood;
    if ((e->at = layer_param(l, CORBEL_HEADER_CRIT)) == NULL) {
        return CORBEL_OK;
    }
    corbel_head list;
    corbel__head_decode(e->at, &list);
    size_t count = 0;
    for (const uint8_t *at; list.type == CORBEL_TYPE_ARRAY && (at = corbel__take(&list)) != NULL;) {
        e->at = at;
        if (++count > CORBEL_MAX_PARAMS || !is_label(at)) {
            return CORBEL_ERR_CRIT;
        }
        if (!has_label(protected_map, at)) {
            return CORBEL_ERR_CRIT_ABSENT;
        }
        bool common = corbel__small_argument(at, CORBEL_TYPE_UINT) - 1 < LAST_COMMON_LABEL;
        if (!common && !(understood->has && understood->has(understood, at))) {
            return CORBEL_ERR_CRIT_UNKNOWN;
        }
    }
    return count > 0 ? CORBEL_OK : CORBEL_ERR_CRIT;
}
