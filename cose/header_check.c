/* Checking header buckets. Labels are compared by value, so 0x01 and 0x1801 are one label. */
#include "header_check.h"

#include "../src/inner/decode.h"

static bool is_label(const uint8_t *at)
{
    return major_of(at) <= CORBEL_TYPE_NINT || major_of(at) == CORBEL_TYPE_TEXT;
}

unsigned corbel__small_argument(const uint8_t *at, corbel_type major)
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

static void note_parameter(header_layer *layer, const uint8_t *label)
{
    unsigned number = corbel__small_argument(label, CORBEL_TYPE_UINT);
    const uint8_t *value = corbel__skip(label);
    if (number == CORBEL_HEADER_ALG) {
        layer->alg = value;
    } else if (number == CORBEL_HEADER_CRIT) {
        layer->crit = value;
    } else if (number == CORBEL_HEADER_KID) {
        layer->kid = value;
    } else if (number == CORBEL_HEADER_CWT_CLAIMS) {
        layer->has_claims = true;
    }
}

/* To keep all 128 labels would take too much stack, and to find each anew would pass over the
 * values 128 times. So each pass keeps one batch of labels, and compares them with all that follow.
 */
corbel_status corbel__read_bucket(const uint8_t *map, header_layer *layer, const uint8_t **fault)
{
    enum { BATCH_SIZE = 16 };
    const uint8_t *batch[BATCH_SIZE];
    size_t batch_start = 0;
    size_t count;
    do {
        corbel_head entries;
        corbel__head_decode(map, &entries);
        size_t kept = 0;
        const uint8_t *label;
        for (count = 0; (label = corbel__take(&entries)) != NULL; count++) {
            *fault = label;
            if (count == CORBEL_MAX_PARAMS) {
                return CORBEL_ERR_PARAM_COUNT;
            }
            if (!is_label(label)) {
                return CORBEL_ERR_LABEL;
            }
            note_parameter(layer, label);
            for (size_t i = 0; i < kept; i++) {
                if (same_label(batch[i], label)) {
                    return CORBEL_ERR_DUPLICATE_LABEL;
                }
            }
            if (count >= batch_start && kept < BATCH_SIZE) {
                batch[kept++] = label;
            }
        }
        batch_start += BATCH_SIZE;
    } while (batch_start < count);
    return CORBEL_OK;
}

static bool has_label(const uint8_t *map, const uint8_t *wanted)
{
    corbel_head entries;
    corbel__head_decode(map, &entries);
    for (const uint8_t *label; (label = corbel__take(&entries)) != NULL;) {
        if (same_label(label, wanted)) {
            return true;
        }
    }
    return false;
}

/* Every implementation is expected to understand the labels 1 to 7. */
static bool is_understood(const uint8_t *label, const corbel_labels *understood)
{
    unsigned number = corbel__small_argument(label, CORBEL_TYPE_UINT);
    return (number >= 1 && number <= 7) || (understood->has && understood->has(understood, label));
}

corbel_status corbel__check_crit(const header_layer *layer, const uint8_t *protected_map,
                                 const corbel_labels *understood, const uint8_t **fault)
{
    if (!layer->crit) {
        return CORBEL_OK;
    }
    *fault = layer->crit;
    corbel_head list;
    corbel__head_decode(layer->crit, &list);
    if (list.type != CORBEL_TYPE_ARRAY) {
        return CORBEL_ERR_CRIT;
    }
    size_t count = 0;
    for (const uint8_t *label; (label = corbel__take(&list)) != NULL; count++) {
        *fault = label;
        if (count == CORBEL_MAX_PARAMS || !is_label(label)) {
            return CORBEL_ERR_CRIT;
        }
        if (!has_label(protected_map, label)) {
            return CORBEL_ERR_CRIT_ABSENT;
        }
        if (!is_understood(label, understood)) {
            return CORBEL_ERR_CRIT_UNKNOWN;
        }
    }
    return count > 0 ? CORBEL_OK : CORBEL_ERR_CRIT;
}

corbel_alg corbel__layer_alg(const header_layer *layer)
{
    if (!layer->alg) {
        return CORBEL_ALG_NONE;
    }
    bool negative = major_of(layer->alg) == CORBEL_TYPE_NINT;
    corbel_alg argument = (corbel_alg)corbel__small_argument(
        layer->alg, negative ? CORBEL_TYPE_NINT : CORBEL_TYPE_UINT);
    if (argument == 0) {
        return CORBEL_ALG_OTHER; /* neither 0 nor -1 is an algorithm */
    }
    return negative ? -1 - argument : argument;
}
