/* The lists of labels that crit is held against. */
#include "../src/inner/decode.h"
#include "envelope.h"

static bool array_has(const corbel_labels *list, const uint8_t *label)
{
    const corbel_value *labels = list->ptr;
    for (size_t i = 0; i < list->count; i++) {
        corbel_head declared = head_of_value(labels[i]);
        corbel_head listed;
        corbel__head_decode(label, &listed);
        if (corbel__same(&listed, &declared)) {
            return true;
        }
    }
    return false;
}

corbel_labels corbel_labels_of(const corbel_value *labels, size_t count)
{
    return (corbel_labels){array_has, labels, count};
}

static bool either_has(const corbel_labels *list, const uint8_t *label)
{
    const corbel_labels *pair = list->ptr;
    return (pair[0].has && pair[0].has(&pair[0], label)) ||
           (pair[1].has && pair[1].has(&pair[1], label));
}

corbel_labels corbel__labels_either(const corbel_labels pair[2])
{
    return (corbel_labels){either_has, pair, 2};
}
